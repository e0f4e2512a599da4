import * as tf from "@tensorflow/tfjs-core";
import { multiply, multiplyInt8, type ProductPrecision } from "../calls/product.js";
import { sumColumns } from "../calls/rows.js";
import { context, currentKernels, differentiable, needsGradient, precisionFor, produce, valuesOf } from "../context.js";
import { asTensor, Int8Matrix, type Matrix } from "../int8.js";

/** x[rows, inner] × weight[inner, columns] + bias[columns]. An int8 weight is a constant. */
export function linear(x: tf.Tensor, weight: Matrix, bias?: tf.Tensor): tf.Tensor {
  if (!context().fused) {
    const product = tf.matMul(x, asTensor(weight));
    return bias ? tf.add(product, bias) : product;
  }
  const layer = new Layer(x, weight, bias);
  return differentiable([x, ...layer.parameters], () => ({
    value: layer.forward(),
    gradient: (dValue) => {
      const d = valuesOf(dValue);
      return [needsGradient(x) ? layer.inputGradient(d) : undefined, ...layer.parameterGradients(d)];
    },
  }));
}

/**
 * A linear layer with a low-rank adapter: x × weight + bias + scale × (x × down[inner, rank]) × up[rank, columns].
 * The weight and the bias are usually constants, and then cost no gradient.
 */
export function adaptedLinear(
  x: tf.Tensor,
  weight: Matrix,
  bias: tf.Tensor | undefined,
  down: tf.Tensor,
  up: tf.Tensor,
  scale: number,
): tf.Tensor {
  if (!context().fused) return tf.add(linear(x, weight, bias), linear(tf.mul(linear(x, down), scale), up));
  const base = new Layer(x, weight, bias);
  const lower = new Layer(x, down);
  return differentiable([x, ...base.parameters, down, up], () => {
    const narrow = scaleInPlace(lower.forward(), scale);
    const upper = new Layer(narrow, up);
    const value = base.forward();
    upper.addForward(valuesOf(value));
    const gradient = (dValue: tf.Tensor): (tf.Tensor | undefined)[] => {
      const d = valuesOf(dValue);
      const dNarrow = scaleInPlace(upper.inputGradient(d), scale);
      const dInput = needsGradient(x) ? base.inputGradient(d) : undefined;
      if (dInput) lower.addInputGradient(valuesOf(dNarrow), valuesOf(dInput));
      const dAdapter = [...lower.parameterGradients(valuesOf(dNarrow)), ...upper.parameterGradients(d)];
      dNarrow.dispose();
      return [dInput, ...base.parameterGradients(d), ...dAdapter];
    };
    return { value, saved: [narrow], gradient };
  });
}

function scaleInPlace(tensor: tf.Tensor, scale: number): tf.Tensor {
  const values = valuesOf(tensor);
  for (let at = 0; at < values.length; at++) values[at] *= scale;
  return tensor;
}

/** The products of one linear layer on one input. `d` is always the gradient of its output, [rows, columns]. */
class Layer {
  /** Those of the weight and the bias that are tensors. */
  readonly parameters: tf.Tensor[];
  private readonly rows: number;
  private readonly inner: number;
  private readonly columns: number;
  private readonly input: Float32Array;
  private readonly weights: Float32Array | Int8Matrix;
  private readonly precision: ProductPrecision;

  constructor(
    x: tf.Tensor,
    private readonly weight: Matrix,
    private readonly bias?: tf.Tensor,
  ) {
    this.parameters = [weight, bias].filter((parameter) => parameter instanceof tf.Tensor);
    [this.rows, this.inner] = x.shape as [number, number];
    this.columns = weight.shape[1] as number;
    this.precision = precisionFor(weight.shape);
    this.input = valuesOf(x);
    this.weights = weight instanceof Int8Matrix ? weight : valuesOf(weight);
  }

  forward(): tf.Tensor {
    return produce([this.rows, this.columns], (out) => this.writeForward(out, false));
  }

  /** For float weights with no bias. */
  addForward(out: Float32Array): void {
    this.writeForward(out, true);
  }

  inputGradient(d: Float32Array): tf.Tensor {
    return produce([this.rows, this.inner], (out) => this.writeInputGradient(d, out, false));
  }

  /** For float weights. */
  addInputGradient(d: Float32Array, out: Float32Array): void {
    this.writeInputGradient(d, out, true);
  }

  /** One for each of `parameters`. */
  parameterGradients(d: Float32Array): (tf.Tensor | undefined)[] {
    const { rows, inner, columns, input, precision } = this;
    return this.parameters.map((parameter) => {
      if (!needsGradient(parameter)) return undefined;
      if (parameter !== this.weight)
        return produce([columns], (out) => sumColumns(currentKernels(), { rows, width: columns, x: d, out }));
      return produce([inner, columns], (out) =>
        multiply(currentKernels(), {
          a: input,
          transposeA: true,
          b: d,
          out,
          rows: inner,
          inner: rows,
          columns,
          precision,
        }),
      );
    });
  }

  private writeForward(out: Float32Array, accumulate: boolean): void {
    const { rows, inner, columns, input, weights, precision } = this;
    const bias = this.bias && valuesOf(this.bias);
    if (weights instanceof Int8Matrix) {
      multiplyInt8(currentKernels(), { a: input, b: weights.packed()[0], bias, out, rows, inner, columns });
    } else {
      multiply(currentKernels(), { a: input, b: weights, bias, out, rows, inner, columns, precision, accumulate });
    }
  }

  private writeInputGradient(d: Float32Array, out: Float32Array, accumulate: boolean): void {
    const { rows, inner: columns, columns: inner, weights, precision } = this;
    if (weights instanceof Int8Matrix) {
      multiplyInt8(currentKernels(), { a: d, b: weights.transposed().packed()[0], out, rows, inner, columns });
    } else {
      multiply(currentKernels(), {
        a: d,
        b: weights,
        transposeB: true,
        out,
        rows,
        inner,
        columns,
        precision,
        accumulate,
      });
    }
  }
}
