import * as tf from "@tensorflow/tfjs-core";
import { describe, expect, it } from "vitest";
import { multiply } from "../../src/engine/calls/product.js";
import { valuesOf } from "../../src/engine/context.js";
import { Int8Matrix } from "../../src/engine/int8.js";
import { linear } from "../../src/engine/ops/linear.js";
import { Random } from "../../src/io/random.js";
import { expectClose, fusedEngines, randomValues } from "./engines.js";
import { int8Cases, plainProduct, plainRounding } from "./plain-int8.js";

const cases = int8Cases().map((product) => ({ ...product, expected: plainProduct(product) }));

const floatCases = cases.map((product) => {
  const { columns, weights, scales } = product;
  const b = Float32Array.from(weights, (weight, at) => weight * scales[at % columns]);
  return { ...product, b, expected: plainProduct({ ...product, ...plainRounding(b, columns) }) };
});

const transposed = (values, rows) => {
  const columns = values.length / rows;
  return values.map((_, at) => values[(at % rows) * columns + Math.floor(at / rows)]);
};

describe.each(fusedEngines)("the int8 product of %s", (_, engine) => {
  const run = ({ rows, inner, columns, a, weights, scales, bias }) => {
    const matrix = new Int8Matrix([inner, columns], weights, scales, "columns");
    return engine.run(() => valuesOf(linear(tf.tensor(a, [rows, inner]), matrix, tf.tensor(bias))).slice());
  };

  it("has the bits of the plain version, at the extremes too", () => {
    for (const product of cases) {
      const wrong = run(product).findIndex((value, at) => value !== product.expected[at]);
      expect(wrong, product.name).toBe(-1);
    }
  });

  it("has the same bits when it rounds both operands, in each transpose", () => {
    for (const { name, rows, inner, columns, a, b, bias, expected } of floatCases) {
      for (const operands of [
        { a, b },
        { a: transposed(a, rows), b, transposeA: true },
        { a, b: transposed(b, inner), transposeB: true },
      ]) {
        const out = new Float32Array(rows * columns).fill(Number.NaN);
        multiply(engine.kernels, { ...operands, bias, out, rows, inner, columns, precision: "int8" });
        const wrong = out.findIndex((value, at) => value !== expected[at]);
        expect(wrong, name).toBe(-1);
      }
    }
  });

  it("keeps seven bits of a row's lone outlier for the other values", () => {
    const a = randomValues(new Random(1), 80).fill(50, 20, 21);
    const weights = new Int8Array(80 * 80).map((_, at) => +(at % 81 === 0));
    const [scales, bias] = [new Float32Array(80).fill(1), new Float32Array(80)];
    expectClose(run({ rows: 1, inner: 80, columns: 80, a, weights, scales, bias }), a, (0.5 * 51) / 127);
  });
});

describe("an int8 matrix", () => {
  const floats = randomValues(new Random(2), 19 * 35);

  it.each(["rows", "columns"])("with scales on its %s is within half a step of its floats", (axis) => {
    const matrix = Int8Matrix.quantize([19, 35], floats, axis);
    expectClose(matrix.dequantize(), floats, 0.5 / 127);
    expect(Math.max(...matrix.values.map(Math.abs))).toBe(127);
  });

  it("has a transpose, which is made once", () => {
    const matrix = Int8Matrix.quantize([19, 35], floats, "columns");
    const expected = floats.map((_, at) => floats[(at % 19) * 35 + Math.floor(at / 19)]);
    expectClose(matrix.transposed().dequantize(), expected, 1 / 127);
    expect(matrix.transposed()).toBe(matrix.transposed());
  });
});
