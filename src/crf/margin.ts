// The softmax margin (Gimpel and Smith 2010). In training, each tree's score is raised in step with its errors, so the gold
// tree must beat a worse tree by more.
import type * as tf from "@tensorflow/tfjs-core";
import { produce } from "../engine/context.js";
import { add } from "../engine/ops/pointwise.js";
import type { ChartGrammar } from "./grammar.js";
import { chainOf, endOf, isWordItem, spanRow, startOf } from "./items.js";
import type { Potentials } from "./potentials.js";

type Labels = readonly string[];

/** Against the gold tree, every tree gains `margin` for each label or tag that it has wrong, and for each that it lacks. */
export function withMargin(
  potentials: Potentials,
  grammar: ChartGrammar,
  gold: readonly Int32Array[],
  margin: number,
): Potentials {
  const { layout, spans, words } = potentials;
  const goldSpans = new Map<number, number>();
  const goldWords = new Map<number, number>();
  for (const [sentence, items] of gold.entries()) {
    const length = layout.lengths[sentence];
    for (const item of items) {
      if (isWordItem(item)) goldWords.set(layout.words[sentence] + startOf(item), chainOf(item));
      else goldSpans.set(layout.spans[sentence] + spanRow(length, startOf(item), endOf(item)), chainOf(item));
    }
  }
  // The root's chain is no bracket.
  const spanLabels = [[], ...grammar.spanLabels.slice(1)];
  return {
    ...potentials,
    spans: add(spans, costsOf(spans.shape[0], spanLabels, goldSpans), margin),
    words: add(words, costsOf(words.shape[0], grammar.wordLabels, goldWords), margin),
  };
}

/** [rows, chains]. `gold` has the gold chain of each row that has one. */
function costsOf(rows: number, chains: readonly Labels[], gold: ReadonlyMap<number, number>): tf.Tensor {
  const costsAgainst = (right: Labels): Float32Array => Float32Array.from(chains, (labels) => costOf(labels, right));
  const againstNothing = costsAgainst([]);
  const againstChain = new Map([...new Set(gold.values())].map((chain) => [chain, costsAgainst(chains[chain])]));
  return produce([rows, chains.length], (out) => {
    for (let row = 0; row < rows; row++) {
      out.set(againstChain.get(gold.get(row) ?? -1) ?? againstNothing, row * chains.length);
    }
  });
}

/** Wrong labels less right ones. Over a tree this is wrong plus missing ones, less a constant: the gold tree's count. */
function costOf(labels: Labels, right: Labels): number {
  const unmatched = [...labels];
  for (const label of right) {
    const at = unmatched.indexOf(label);
    if (at >= 0) unmatched.splice(at, 1);
  }
  return 2 * unmatched.length - labels.length;
}
