import * as tf from "@tensorflow/tfjs-core";
import { heap } from "./backend.js";
import type { ProductPrecision } from "./calls/product.js";
import type { KernelArgument, KernelName, Kernels } from "./kernels.js";

/** What products of float operands may round them to. */
export interface Rounding {
  readonly bfloat16?: boolean;
  readonly int8?: boolean;
}

/** What the ops need to know about the engine that is running them. */
export interface Context extends Rounding {
  readonly kernels: Kernels;
  /** Whether ops call the kernels, or their twins in stock ops. Charts always use the kernels. */
  readonly fused: boolean;
}

let current: Context | undefined;

export function withContext<Result>(next: Context, body: () => Result): Result {
  const previous = current;
  current = next;
  try {
    return body();
  } finally {
    current = previous;
  }
}

export function context(): Context {
  if (!current) throw new Error("ops must be called inside Engine.run");
  return current;
}

/** Narrower layers gain little from int8, and have too few terms to average its errors away. */
const NARROWEST_INT8 = 256;

/** For the products of a layer whose weight has this shape. */
export function precisionFor([inner, columns]: readonly number[]): ProductPrecision {
  const { bfloat16, int8 } = context();
  if (int8 && Math.min(inner, columns) >= NARROWEST_INT8) return "int8";
  return bfloat16 ? "bfloat16" : "float32";
}

export function currentKernels(): Kernels {
  return context().kernels;
}

/** For the typed wrappers alone. */
export function runKernel(kernel: KernelName, ...args: KernelArgument[]): number {
  return context().kernels.run(kernel, ...args);
}

/** A tensor's values. They may be its own storage, so copy whatever must outlive it. */
export function valuesOf(tensor: tf.Tensor): Float32Array {
  return tensor.dataSync() as Float32Array;
}

/** A new tensor for each shape, whose every value `fill` must write. */
export function produceAll(shapes: number[][], fill: (...values: Float32Array[]) => void): tf.Tensor[] {
  const { fused, kernels } = context();
  const sizes = shapes.map(tf.util.sizeFromShape);
  const arrays = sizes.map((size) => (fused ? heap.allocate(size, kernels.prepare) : new Float32Array(size)));
  try {
    fill(...arrays);
  } catch (error) {
    for (const array of arrays) heap.release(array);
    throw error;
  }
  return arrays.map((array, index) => tf.engine().makeTensor(array, shapes[index], "float32"));
}

export function produce(shape: number[], fill: (values: Float32Array) => void): tf.Tensor {
  return produceAll([shape], fill)[0];
}

/** Whether autograd is recording, so that an op must save what its gradient needs. */
export function isRecording(): boolean {
  return tf.engine().isTapeOn();
}

/** The ids of the tensors that depend on what is being differentiated, where that is known. */
let varying: ReadonlySet<number> | undefined;

/** Tells the backward pass which tensors need a gradient; `undefined` means all of them. */
export function setVaryingTensors(ids: ReadonlySet<number> | undefined): void {
  varying = ids;
}

/** For an op's `gradient`: false if the input is a constant, such as a frozen weight. */
export function needsGradient(input: tf.Tensor): boolean {
  return varying?.has(input.id) ?? true;
}

export interface Differentiable {
  readonly value: tf.Tensor;
  /** Made by the forward pass and read by `gradient`. */
  readonly saved?: readonly tf.Tensor[];
  /**
   * One tensor for each input, or none where `needsGradient` is false. It may read the arrays of the inputs, the value
   * and `saved`, but not those tensors.
   */
  readonly gradient: (dValue: tf.Tensor) => (tf.Tensor | undefined)[];
}

/** Runs `forward` as one op in autograd. */
export function differentiable(inputs: readonly tf.Tensor[], forward: () => Differentiable): tf.Tensor {
  if (!isRecording()) return tf.tidy(() => forward().value);
  return tf.customGrad((...args) => {
    const { value, saved = [], gradient } = forward();
    (args[inputs.length] as tf.GradSaveFunc)([...inputs, value, ...saved]);
    const gradFunc = (dValue: tf.Tensor, kept: tf.Tensor[]): tf.Tensor[] => {
      // Autograd demands a tensor for a constant too, but never reads it.
      const gradients = gradient(dValue).map((tensor) => tensor ?? dValue);
      // Autograd would hold these to the end of the pass. A stock op's gradient may share `dValue` with another node.
      if (context().fused) tf.dispose([dValue, ...kept]);
      return gradients;
    };
    return { value, gradFunc };
  })(...inputs);
}
