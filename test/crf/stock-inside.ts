import * as tf from "@tensorflow/tfjs-core";
import { endOf, startOf } from "../../src/crf/items.js";
import { DEPTH, placeOf, ruleOver } from "./enumeration.js";

/** The chart kernels' twin: the inside algorithm in stock ops, a cell at a time, which autograd can differentiate. */
export function stockLogPartition(scores, tensors, sentence, items) {
  const pick = (tensor, places) => tf.gather(tensor, tf.tensor1d(places, "int32"));
  const length = scores.layout.lengths[sentence];
  const cells = new Map();
  for (let width = 1; width <= length; width++) {
    for (let start = 0, end = width; end <= length; start++, end++) {
      const own = [...items].filter((item) => startOf(item) === start && endOf(item) === end);
      if (own.length === 0) continue;
      const places = own.map((item) => placeOf(scores, sentence, item));
      const itemScores = pick(
        tf.reshape(tensors[places[0][0]], [-1]),
        places.map(([, at]) => at),
      );
      const terms = [];
      for (let split = start + 1; split < end; split++) {
        const [left, right] = [cells.get(`${start} ${split}`), cells.get(`${split} ${end}`)];
        if (!left || !right) continue;
        const anchors = [start, split, end].map((fencepost, part) =>
          tf.slice(tensors.anchors, [scores.layout.fenceposts[sentence] + fencepost, part * DEPTH], [1, DEPTH]),
        );
        const ruleScores = tf.add(tensors.ruleBiases, tf.sum(tf.mul(tensors.ruleVectors, tf.concat(anchors, 1)), 1));
        const rules = own.flatMap((parent) =>
          left.items.flatMap((first) => right.items.map((second) => ruleOver(parent, first, second))),
        );
        const allowed = tf.add(
          pick(
            ruleScores,
            rules.map((rule) => Math.max(rule, 0)),
          ),
          rules.map((rule) => (rule < 0 ? -1e4 : 0)),
        );
        const children = tf.add(tf.expandDims(left.inside, 1), right.inside);
        terms.push(tf.add(tf.reshape(allowed, [own.length, -1]), tf.reshape(children, [-1])));
      }
      if (width > 1 && terms.length === 0) continue;
      cells.set(`${start} ${end}`, {
        items: own,
        inside: width === 1 ? itemScores : tf.add(itemScores, tf.logSumExp(tf.concat(terms, 1), 1)),
      });
    }
  }
  return tf.logSumExp(cells.get(`0 ${length}`).inside);
}
