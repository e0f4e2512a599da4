import type * as tf from "@tensorflow/tfjs-core";
import { add, scale, sum } from "../engine/ops/pointwise.js";
import { Chart } from "./chart.js";
import { coarsePass } from "./fast/coarse.js";
import type { ChartGrammar } from "./grammar.js";
import { mergeItems } from "./items.js";
import { withMargin } from "./margin.js";
import { type Potentials, scoreItems } from "./potentials.js";
import { allItems, TRAINING } from "./pruning.js";

/** Negative log likelihoods, summed over the batch. */
export interface Losses {
  readonly fine: tf.Tensor;
  readonly coarse: tf.Tensor;
}

export interface LossOptions {
  /** Sums over the whole chart. */
  readonly exact?: boolean;
  readonly margin?: number;
}

/** Log Z minus the gold trees' scores, in both CRFs. `gold` has each tree's sorted items, which join the pruned chart. */
export function crfLosses(
  potentials: Potentials,
  grammar: ChartGrammar,
  gold: readonly Int32Array[],
  { exact, margin }: LossOptions = {},
): Losses {
  // A margin widens the gaps between close rivals, so the model will need a high temperature, at which hopeless items
  // would fill the chart. The coarse CRF sees all of those, so it is trained warm, which pushes them down in step.
  const coarse = margin ? atTemperature(potentials, 1 + margin) : potentials;
  const fine = margin ? withMargin(potentials, grammar, gold, margin) : potentials;
  const { logPartition, survivors } = coarsePass(coarse, grammar, TRAINING);
  const searched = gold.map((items, at) =>
    mergeItems(items, exact ? allItems(potentials.layout.lengths[at], grammar) : survivors[at]),
  );
  const chart = new Chart(fine, grammar, searched);
  const goldChart = chart.subchart(gold);
  return {
    fine: sum(add(chart.logPartition(), goldChart.logPartition(), -1)),
    coarse: add(sum(logPartition), sum(margin ? scoreItems(coarse, gold) : goldChart.itemScores), -1),
  };
}

/** For the coarse CRF, which reads only the items' scores. */
function atTemperature(potentials: Potentials, temperature: number): Potentials {
  const { spans, words } = potentials;
  return { ...potentials, spans: scale(spans, 1 / temperature), words: scale(words, 1 / temperature) };
}
