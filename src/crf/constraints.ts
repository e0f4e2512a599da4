import { produceAll, valuesOf } from "../engine/context.js";
import type { Span } from "../tree/tree.js";
import type { ChartGrammar } from "./grammar.js";
import { itemOf, spanRow } from "./items.js";
import type { Potentials } from "./potentials.js";

/** A phrase over these words: with this label, or with any. */
export interface SpanConstraint extends Span {
  readonly label?: string;
}

export interface Constraints {
  /** A tag for each word, or none to leave it to the parser. A tag that the model does not know constrains nothing. */
  readonly tags?: readonly (string | null | undefined)[];
  readonly require?: readonly SpanConstraint[];
  readonly forbid?: readonly SpanConstraint[];
}

/** The potentials with −∞ on each item that breaks its sentence's constraints, so all that follows is conditioned on them. */
export function constrain(potentials: Potentials, grammar: ChartGrammar, batch: readonly Constraints[]): Potentials {
  if (!batch.some(({ tags, require, forbid }) => tags || require?.length || forbid?.length)) return potentials;
  const { layout } = potentials;
  const [spans, words] = produceAll([potentials.spans.shape, potentials.words.shape], (spanScores, wordScores) => {
    spanScores.set(valuesOf(potentials.spans));
    wordScores.set(valuesOf(potentials.words));
    for (const [sentence, constraints] of batch.entries()) {
      const length = layout.lengths[sentence];
      mask(constraints, length, grammar, (start, end) =>
        end === start + 1
          ? rowOf(wordScores, layout.words[sentence] + start, grammar.wordChains.length)
          : rowOf(spanScores, layout.spans[sentence] + spanRow(length, start, end), grammar.spanChains.length),
      );
    }
  });
  return { ...potentials, spans, words };
}

const rowOf = (scores: Float32Array, row: number, width: number): Float32Array =>
  scores.subarray(row * width, (row + 1) * width);

function mask(
  { tags = [], require = [], forbid = [] }: Constraints,
  length: number,
  grammar: ChartGrammar,
  scoresOf: (start: number, end: number) => Float32Array,
): void {
  const keepOnly = (start: number, end: number, allowed: (chain: number) => boolean): void => {
    const scores = scoresOf(start, end);
    for (let chain = 0; chain < scores.length; chain++) if (!allowed(chain)) scores[chain] = -Infinity;
  };
  const matches = ({ start, end, label }: SpanConstraint, chain: number): boolean =>
    grammar.phrasesOf(itemOf(start, end, chain)).some((phrase) => label === undefined || phrase === label);

  const chainTags = grammar.wordLabels.map((labels) => labels[labels.length - 1]);
  for (const [word, tag] of tags.entries()) {
    if (tag && chainTags.includes(tag)) keepOnly(word, word + 1, (chain) => chainTags[chain] === tag);
  }
  for (const span of forbid) keepOnly(span.start, span.end, (chain) => !matches(span, chain));
  for (const span of require) {
    keepOnly(span.start, span.end, (chain) => matches(span, chain));
    // A tree has the span if and only if none of its nodes crosses it.
    for (let inner = span.start + 1; inner < span.end; inner++) {
      for (let start = 0; start < span.start; start++) scoresOf(start, inner).fill(-Infinity);
      for (let end = span.end + 1; end <= length; end++) scoresOf(inner, end).fill(-Infinity);
    }
  }
}
