import { eastAsianWidth } from "get-east-asian-width";

let graphemes: Intl.Segmenter | undefined;

/** The terminal columns that text takes: two for a CJK character or an emoji, none for a combining mark. */
export function columnsOf(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  graphemes ??= new Intl.Segmenter();
  let columns = 0;
  for (const { segment } of graphemes.segment(text)) {
    if (/\p{Emoji_Presentation}|\p{Emoji}\ufe0f/u.test(segment)) columns += 2;
    else for (const letter of segment.match(/[^\p{Mn}\p{Me}\p{Cf}\u1160-\u11ff]/gu) ?? []) columns += widthOf(letter);
  }
  return columns;
}

const widthOf = (letter: string): number => eastAsianWidth(letter.codePointAt(0) as number);

/** A generous estimate of the width of text in a sans-serif face, in ems. */
export function emsOf(text: string): number {
  const count = (letters: RegExp): number => text.match(letters)?.length ?? 0;
  const columns = columnsOf(text);
  return 0.6 * columns + 0.12 * count(/\p{Lu}/gu) + 0.32 * count(/[mwMW@%—…]/g) - 0.24 * count(/[fijlrtI.,:;'!]/g);
}
