import * as tf from "@tensorflow/tfjs-core";
import { context, differentiable, produce, runKernel, valuesOf } from "../context.js";
import { asTensor, Int8Matrix, type Matrix } from "../int8.js";
import { multiply } from "../product.js";

/** x[rows, inner] × weight[inner, columns] + bias[columns]. */
export function linear(x: tf.Tensor, weight: Matrix, bias: tf.Tensor): tf.Tensor {
  const { fused, kernels, bfloat16 } = context();
  if (!fused) return tf.add(tf.matMul(x, asTensor(weight)), bias);
  const [rows, inner] = x.shape;
  const columns = weight.shape[1] as number;
  const input = valuesOf(x);
  if (weight instanceof Int8Matrix) {
    return produce([rows, columns], (out) =>
      runKernel("productInt8", rows, inner, columns, input, weight.packed()[0], valuesOf(bias), out),
    );
  }
  const weights = valuesOf(weight);
  return differentiable([x, weight, bias], () => ({
    value: produce([rows, columns], (out) =>
      multiply(kernels, { a: input, b: weights, bias: valuesOf(bias), out, rows, inner, columns, bfloat16 }),
    ),
    gradient: (dValue) => {
      const d = valuesOf(dValue);
      return [
        produce([rows, inner], (out) =>
          multiply(kernels, {
            a: d,
            b: weights,
            transposeB: true,
            out,
            rows,
            inner: columns,
            columns: inner,
            bfloat16,
          }),
        ),
        produce([inner, columns], (out) =>
          multiply(kernels, { a: input, transposeA: true, b: d, out, rows: inner, inner: rows, columns, bfloat16 }),
        ),
        produce([columns], (out) => runKernel("sumColumns", rows, columns, d, out)),
      ];
    },
  }));
}
