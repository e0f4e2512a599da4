import * as tf from "@tensorflow/tfjs-core";
import { describe, expect, it } from "vitest";
import { valuesOf } from "../../src/engine/context.js";
import "../../src/engine/gradients.js";
import { hiddenScores, scoreLabel, scoreLabels, sumRows } from "../../src/engine/ops/sparse.js";
import { Random } from "../../src/io/random.js";
import { expectClose, fusedEngines, randomValues, stockEngine } from "./engines.js";

const ints = (...values) => Int32Array.from(values);
/** Feature 0 has the labels 0, 2, 3, 5 and 6; feature 1 has none; feature 2 has label 2. */
const pairs = { width: 7, offsets: ints(0, 5, 5, 6), labels: ints(0, 2, 3, 5, 6, 2) };
const bags = { arity: 2, ids: ints(0, 2, 1, -1, 2, 2) };

const OPS = {
  sumRows: [(table) => sumRows(table, bags), [3, 70]],
  "sumRows of one column": [(table) => sumRows(table, bags), [3, 1]],
  scoreLabel: [(weights) => scoreLabel(weights, pairs, bags, ints(2, 0, 2)), [6, 1]],
  scoreLabels: [(weights) => scoreLabels(weights, pairs, bags), [6, 1]],
  hiddenScores: [
    (parts, vectors) => hiddenScores(parts, ints(0, 1, 2, 3, 3, 0, 4, 1, 2), vectors, ints(1, 0, 1)),
    [5, 70],
    [2, 70],
  ],
};

function differentiate(engine, [op, ...shapes]) {
  const random = new Random(7);
  const randomTensor = (shape) => tf.tensor(randomValues(random, tf.util.sizeFromShape(shape)), shape);
  return engine.run(() => {
    const inputs = shapes.map(randomTensor);
    const { value, grads } = tf.engine().gradients(() => op(...inputs), inputs, randomTensor(op(...inputs).shape));
    return [value, ...grads].map((tensor) => valuesOf(tensor).slice());
  });
}

describe.each(fusedEngines)("the %s sparse kernels", (_, engine) => {
  it.each(Object.entries(OPS))("%s has the value and gradients of its stock twin", (_, op) => {
    const expected = differentiate(stockEngine, op);
    for (const [at, values] of differentiate(engine, op).entries()) expectClose(values, expected[at]);
  });

  it("sums the weights of the pairs that exist", () => {
    const scores = engine.run(() =>
      [...valuesOf(scoreLabels(tf.tensor2d([1, 2, 3, 4, 5, 10], [6, 1]), pairs, bags))].join(" "),
    );
    expect(scores).toBe("1 0 12 3 0 4 5 0 0 0 0 0 0 0 0 0 20 0 0 0 0");
  });

  it.each(
    Object.entries({
      "a row past the table": () => sumRows(tf.zeros([2, 4]), bags),
      "a feature past the offsets": () => scoreLabels(tf.zeros([6, 1]), pairs, { arity: 1, ids: ints(3) }),
      "an offset past the pairs": () => scoreLabels(tf.zeros([6, 1]), { ...pairs, offsets: ints(0, 5, 5, 7) }, bags),
      "a label past the width": () => scoreLabels(tf.zeros([6, 1]), { ...pairs, width: 6 }, bags),
      "too few weights": () => scoreLabels(tf.zeros([5, 1]), pairs, bags),
      "too few labels": () => scoreLabel(tf.zeros([6, 1]), pairs, bags, ints(0)),
      "a part past the table": () => hiddenScores(tf.zeros([2, 4]), ints(0, 1, 2), tf.zeros([1, 4]), ints(0)),
      "vectors of another width": () => hiddenScores(tf.zeros([3, 4]), ints(0, 1, 2), tf.zeros([1, 5]), ints(0)),
    }),
  )("refuses %s", (_, call) => {
    expect(() => engine.run(call)).toThrow("refused its arguments");
  });
});
