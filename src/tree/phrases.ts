import { findHeads, type HeadedNode, type HeadRules } from "./heads.js";
import { isWrapperLabel, splitLabel } from "./labels.js";
import type { Span, Tree } from "./tree.js";

export interface ExtractedPhrase extends HeadedNode {
  readonly label: string;
  /** As typed, if the sentence's `text` and `tokens` were given; else the words with spaces between. */
  readonly text: string;
}

export interface PhraseOptions {
  /** The labels to keep. `NP` keeps any NP, `NP-SBJ` those with that function tag, and `-TMP` any phrase with it. */
  readonly labels?: readonly string[];
  /** Keeps only the phrases that lie in no other kept one, or that hold no other. Default: `all`. */
  readonly nesting?: "all" | "outermost" | "innermost";
  readonly text?: string;
  /** Each word's offsets in `text`. */
  readonly tokens?: readonly Span[];
  readonly rules?: HeadRules;
}

/** A tree's phrases in pre-order, without its tags or its `TOP`. */
export function extractPhrases(tree: Tree, options: PhraseOptions = {}): ExtractedPhrase[] {
  const { labels, nesting = "all", text, tokens, rules } = options;
  const words = tree.words();
  const phrases = findHeads(tree, rules).filter(({ node, parent, start, end }) => {
    if (node.isPreterminal || start === end || (!parent && isWrapperLabel(node.label))) return false;
    return labels?.some((wanted) => matchesLabel(node.label, wanted)) ?? true;
  });
  let covered = 0;
  const kept = phrases.filter(({ start, end }, index) => {
    if (nesting === "innermost") return (phrases[index + 1]?.start ?? end) >= end;
    const isOutermost = start >= covered;
    covered = Math.max(covered, end);
    return nesting === "all" || isOutermost;
  });
  const textOf = ({ start, end }: Span): string =>
    text !== undefined && tokens
      ? text.slice(tokens[start].start, tokens[end - 1].end)
      : words.slice(start, end).join(" ");
  return kept.map((phrase) => ({ ...phrase, label: phrase.node.label, text: textOf(phrase) }));
}

function matchesLabel(label: string, wanted: string): boolean {
  const { category, functionTags } = splitLabel(label);
  const [wantedCategory, ...wantedTags] = wanted.split("-");
  if (wantedCategory !== "" && wantedCategory !== category) return label === wanted;
  return wantedTags.every((tag) => functionTags.includes(tag));
}
