import * as tf from "@tensorflow/tfjs-core";
import { context } from "./context.js";
import type { Kernels } from "./kernels.js";

/** What shares a scale: each column of a product's right operand, or each row of an embedding table. */
export type ScaleAxis = "columns" | "rows";

/** A matrix of values in [−127, 127], with their scales. */
export class Int8Matrix {
  private readonly packings = new WeakMap<Kernels, Int32Array[]>();
  private floats: tf.Tensor | undefined;

  constructor(
    readonly shape: readonly [rows: number, columns: number],
    readonly values: Int8Array,
    readonly scales: Float32Array,
    readonly axis: ScaleAxis,
  ) {}

  static quantize(shape: readonly [number, number], floats: Float32Array, axis: ScaleAxis): Int8Matrix {
    const scales = new Float32Array(shape[axis === "rows" ? 0 : 1]);
    const values = new Int8Array(floats.length);
    forEachValue(shape, axis, (at, scale) => {
      scales[scale] = Math.max(scales[scale], Math.abs(floats[at]) / 127);
    });
    forEachValue(shape, axis, (at, scale) => {
      values[at] = Math.round(floats[at] / scales[scale]);
    });
    return new Int8Matrix(shape, values, scales, axis);
  }

  dequantize(): Float32Array {
    const floats = new Float32Array(this.values.length);
    forEachValue(this.shape, this.axis, (at, scale) => {
      floats[at] = this.values[at] * this.scales[scale];
    });
    return floats;
  }

  /** For the stock backends, which have no int8 products. It lasts until `dispose`. */
  toTensor(): tf.Tensor {
    this.floats ??= tf.keep(tf.tensor(this.dequantize(), [...this.shape]));
    return this.floats;
  }

  dispose(): void {
    this.floats?.dispose();
    this.floats = undefined;
  }

  /** The columns in `parts` equal ranges, each packed for the running kernels. A matrix is always split the same way. */
  packed(parts = 1): Int32Array[] {
    const { kernels } = context();
    const known = this.packings.get(kernels);
    if (known) return known;
    const [rows, columns] = this.shape;
    const width = columns / parts;
    const packing = Array.from({ length: parts }, (_, part) => {
      const values = parts === 1 ? this.values : new Int8Array(rows * width);
      for (let row = 0; parts > 1 && row < rows; row++) {
        const from = row * columns + part * width;
        values.set(this.values.subarray(from, from + width), row * width);
      }
      const args = [rows, width, values, this.scales.subarray(part * width, (part + 1) * width)];
      const size = kernels.run("packInt8", ...args, undefined);
      const buffer = new ArrayBuffer(4 * size + 64);
      const packed = new Int32Array(buffer, kernels.prepare(buffer), size);
      kernels.run("packInt8", ...args, packed);
      return packed;
    });
    this.packings.set(kernels, packing);
    return packing;
  }
}

/** A weight as the ops take it. */
export type Matrix = tf.Tensor | Int8Matrix;

export function asTensor(matrix: Matrix): tf.Tensor {
  return matrix instanceof Int8Matrix ? matrix.toTensor() : matrix;
}

function forEachValue(
  [rows, columns]: readonly number[],
  axis: ScaleAxis,
  visit: (at: number, scale: number) => void,
): void {
  const byRow = axis === "rows";
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) visit(row * columns + column, byRow ? row : column);
  }
}
