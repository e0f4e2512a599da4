import * as tf from "@tensorflow/tfjs-core";
import * as lstmKernels from "../calls/lstm.js";
import {
  context,
  currentKernels,
  differentiable,
  isRecording,
  precisionFor,
  produce,
  produceAll,
  valuesOf,
} from "../context.js";
import { asTensor, Int8Matrix, type Matrix } from "../int8.js";
import { offsetsOf } from "../offsets.js";
import { gather } from "./rows.js";

/**
 * Both directions of an LSTM over sequences that lie end to end: [rows, 2 × hidden], the forward half first.
 * The columns of inputs[rows, 8 × hidden] and of recurrent[hidden, 8 × hidden] are [direction][gate][hidden],
 * with the gates in the order input, forget, candidate, output.
 * With `sources`, each step reads the row of `inputs` that it names, so that equal rows need be there only once.
 */
export function bidirectionalLstm(
  inputs: tf.Tensor,
  recurrent: Matrix,
  lengths: Int32Array,
  sources?: Int32Array,
): tf.Tensor {
  const { fused } = context();
  if (fused && recurrent instanceof Int8Matrix) return int8Lstm(inputs, recurrent, lengths, sources);
  return (fused ? floatLstm : stockLstm)(sources ? gather(inputs, sources) : inputs, asTensor(recurrent), lengths);
}

function int8Lstm(
  inputs: tf.Tensor,
  recurrent: Int8Matrix,
  lengths: Int32Array,
  sources: Int32Array = new Int32Array(inputs.shape[0]).map((_, row) => row),
): tf.Tensor {
  const hidden = recurrent.shape[0];
  const [forward, backward] = recurrent.packed(2);
  const args = { lengths, hidden, inputRows: inputs.shape[0], inputs: valuesOf(inputs), sources, forward, backward };
  return produce([sources.length, 2 * hidden], (out) => lstmKernels.lstmInt8(currentKernels(), { ...args, out }));
}

function floatLstm(inputs: tf.Tensor, recurrent: tf.Tensor, lengths: Int32Array): tf.Tensor {
  const hidden = recurrent.shape[0];
  const shape = [inputs.shape[0], 2 * hidden];
  const args = { lengths, hidden, precision: precisionFor(recurrent.shape), recurrent: valuesOf(recurrent) };
  const shapes = isRecording() ? [shape, inputs.shape, shape] : [shape];
  return differentiable([inputs, recurrent], () => {
    const results = produceAll(shapes, (out, gates, cells) =>
      lstmKernels.lstm(currentKernels(), { ...args, inputs: valuesOf(inputs), out, gates, cells }),
    );
    const [outputs, gates, cells] = results.map(valuesOf);
    return {
      value: results[0],
      saved: results.slice(1),
      gradient: (d) =>
        produceAll([inputs.shape, recurrent.shape], (dInputs, dRecurrent) =>
          lstmKernels.lstmGradient(currentKernels(), {
            ...args,
            dOut: valuesOf(d),
            outputs,
            gates,
            cells,
            dInputs,
            dRecurrent,
          }),
        ),
    };
  });
}

function stockLstm(inputs: tf.Tensor, recurrent: tf.Tensor, lengths: Int32Array): tf.Tensor {
  const hidden = recurrent.shape[0];
  const batch = lengths.length;
  const offsets = offsetsOf(lengths);
  const longest = lengths.reduce((a, b) => Math.max(a, b));
  const halves = tf.reshape(inputs, [-1, 4 * hidden]);
  const directions = tf.split(recurrent, 2, 1).map((weights, direction) => {
    // The word that each step reads in each sequence, and the reverse. A finished sequence runs on, unread.
    const reads = new Int32Array(longest * batch);
    const writes = new Int32Array(inputs.shape[0]);
    for (const [sequence, length] of lengths.entries()) {
      for (let step = 0; step < length; step++) {
        const row = offsets[sequence] + (direction ? length - 1 - step : step);
        reads[step * batch + sequence] = 2 * row + direction;
        writes[row] = step * batch + sequence;
      }
    }
    let state: tf.Tensor = tf.zeros([batch, hidden]);
    let cell = state;
    const states = tf.split(gather(halves, reads), longest, 0).map((step) => {
      const [input, forget, candidate, output] = tf.split(tf.add(step, tf.matMul(state, weights)), 4, 1);
      cell = tf.add(tf.mul(tf.sigmoid(forget), cell), tf.mul(tf.sigmoid(input), tf.tanh(candidate)));
      state = tf.mul(tf.sigmoid(output), tf.tanh(cell));
      return state;
    });
    return gather(tf.concat(states, 0), writes);
  });
  return tf.concat(directions, 1);
}
