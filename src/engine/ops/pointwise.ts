import * as tf from "@tensorflow/tfjs-core";
import * as normalizeKernels from "../calls/normalize.js";
import * as pointwiseKernels from "../calls/pointwise.js";
import { context, currentKernels, differentiable, produce, produceAll, valuesOf } from "../context.js";

/** weight × x + base. */
function weighted(shape: number[], weight: number, x: Float32Array, base?: Float32Array): tf.Tensor {
  return produce(shape, (out) => pointwiseKernels.addWeighted(currentKernels(), { weight, x, base, out }));
}

/** a + weight × b, for tensors of one shape. */
export function add(a: tf.Tensor, b: tf.Tensor, weight = 1): tf.Tensor {
  if (!context().fused) return tf.add(a, weight === 1 ? b : tf.mul(b, weight));
  return differentiable([a, b], () => ({
    value: weighted(a.shape, weight, valuesOf(b), valuesOf(a)),
    gradient: (d) => [tf.clone(d), weight === 1 ? tf.clone(d) : weighted(d.shape, weight, valuesOf(d))],
  }));
}

export function scale(x: tf.Tensor, factor: number): tf.Tensor {
  if (!context().fused) return tf.mul(x, factor);
  return differentiable([x], () => ({
    value: weighted(x.shape, factor, valuesOf(x)),
    gradient: (d) => [weighted(d.shape, factor, valuesOf(d))],
  }));
}

/** The sum of all values, as a scalar. */
export function sum(x: tf.Tensor): tf.Tensor {
  if (!context().fused) return tf.sum(x);
  return differentiable([x], () => ({
    value: produce([], (out) => out.fill(valuesOf(x).reduce((total, value) => total + value, 0))),
    gradient: (d) => [produce(x.shape, (out) => out.fill(valuesOf(d)[0]))],
  }));
}

function activate(x: tf.Tensor, isGelu: boolean): tf.Tensor {
  const args = { gelu: isGelu, x: valuesOf(x) };
  return differentiable([x], () => ({
    value: produce(x.shape, (out) => pointwiseKernels.activate(currentKernels(), { ...args, out })),
    gradient: (d) => [
      produce(x.shape, (out) => pointwiseKernels.activate(currentKernels(), { ...args, dOut: valuesOf(d), out })),
    ],
  }));
}

export function relu(x: tf.Tensor): tf.Tensor {
  return context().fused ? activate(x, false) : tf.relu(x);
}

/** The exact form, x Φ(x). */
export function gelu(x: tf.Tensor): tf.Tensor {
  return context().fused ? activate(x, true) : tf.mul(tf.mul(x, 0.5), tf.add(tf.erf(tf.mul(x, Math.SQRT1_2)), 1));
}

export interface Dropout {
  readonly rate: number;
  readonly seed: number;
  /** A number for each row. Rows with the same number share a mask. */
  readonly groups?: Int32Array;
}

/** Zeroes a share of x[rows, width] and scales up the rest. The mask depends only on the seed, on every backend. */
export function dropout(x: tf.Tensor, { rate, seed, groups }: Dropout): tf.Tensor {
  if (rate === 0) return x;
  const [rows, width] = x.shape;
  const mask = (input: Float32Array): tf.Tensor =>
    produce(x.shape, (out) =>
      pointwiseKernels.dropout(currentKernels(), { rows, width, seed, rate, groups, x: input, out }),
    );
  if (!context().fused) return tf.mul(x, mask(new Float32Array(x.size).fill(1)));
  return differentiable([x], () => ({ value: mask(valuesOf(x)), gradient: (d) => [mask(valuesOf(d))] }));
}

/** Normalises each row of x[rows, width]. */
export function layerNorm(x: tf.Tensor, gain: tf.Tensor, bias: tf.Tensor, epsilon: number): tf.Tensor {
  if (!context().fused) {
    const centred = tf.sub(x, tf.mean(x, 1, true));
    const normal = tf.mul(centred, tf.rsqrt(tf.add(tf.mean(tf.square(centred), 1, true), epsilon)));
    return tf.add(tf.mul(normal, gain), bias);
  }
  const [rows, width] = x.shape;
  const args = { rows, width, epsilon, x: valuesOf(x), gain: valuesOf(gain) };
  return differentiable([x, gain, bias], () => ({
    value: produce(x.shape, (out) =>
      normalizeKernels.layerNorm(currentKernels(), { ...args, bias: valuesOf(bias), out }),
    ),
    gradient: (d) =>
      produceAll([x.shape, [width], [width]], (dX, dGain, dBias) =>
        normalizeKernels.layerNormGradient(currentKernels(), { ...args, dOut: valuesOf(d), dX, dGain, dBias }),
      ),
  }));
}

/** The summed negative log softmax of each row of scores[rows, classes] at its target, as a scalar. */
export function crossEntropy(scores: tf.Tensor, targets: Int32Array): tf.Tensor {
  const [rows, classes] = scores.shape;
  if (!context().fused) {
    const chosen = new Float32Array(rows * classes).map(
      (_, at) => +(targets[Math.floor(at / classes)] === at % classes),
    );
    return tf.neg(tf.sum(tf.mul(tf.logSoftmax(scores), tf.tensor(chosen, scores.shape))));
  }
  return differentiable([scores], () => {
    const [losses, slopes] = produceAll([[rows], scores.shape], (losses, dScores) =>
      normalizeKernels.crossEntropy(currentKernels(), {
        rows,
        classes,
        targets,
        scores: valuesOf(scores),
        losses,
        dScores,
      }),
    );
    const slope = valuesOf(slopes);
    return {
      value: sum(losses),
      saved: [slopes],
      gradient: (d) => [weighted(scores.shape, valuesOf(d)[0], slope)],
    };
  });
}
