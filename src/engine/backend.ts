import * as tf from "@tensorflow/tfjs-core";
import { Heap } from "./heap.js";

export const FUSED_BACKEND = "spanwise";

/** Where the fused ops put their results. */
export const heap = new Heap();

type DataId = object;

interface Entry {
  readonly values: tf.backend_util.BackendValues;
  references: number;
}

/**
 * A TensorFlow.js backend that only keeps tensors, in arrays that the kernels can use in place. The fused ops do the
 * arithmetic; there are no slow stock kernels to fall back on by accident.
 */
class FusedBackend extends tf.KernelBackend {
  private readonly entries = new tf.DataStorage<Entry>(this, tf.engine());

  override write(values: Entry["values"]): DataId {
    const dataId = {};
    this.entries.set(dataId, { values, references: 1 });
    return dataId;
  }

  override move(
    dataId: DataId,
    values: Entry["values"],
    _shape: number[],
    _type: tf.DataType,
    references: number,
  ): void {
    this.entries.set(dataId, { values, references });
  }

  /** The array itself, which is valid until the tensor is disposed. */
  override readSync(dataId: DataId): Entry["values"] {
    return this.entries.get(dataId).values;
  }

  override async read(dataId: DataId): Promise<Entry["values"]> {
    return this.readSync(dataId).slice() as Entry["values"];
  }

  override incRef(dataId: DataId): void {
    this.entries.get(dataId).references++;
  }

  override refCount(dataId: DataId): number {
    return this.entries.has(dataId) ? this.entries.get(dataId).references : 0;
  }

  override disposeData(dataId: DataId, force = false): boolean {
    if (!this.entries.has(dataId)) return true;
    const entry = this.entries.get(dataId);
    if (--entry.references > 0 && !force) return false;
    heap.release(entry.values as Float32Array);
    this.entries.delete(dataId);
    return true;
  }

  override numDataIds(): number {
    return this.entries.numDataIds();
  }

  override memory(): { unreliable: boolean } {
    return { unreliable: false };
  }

  override floatPrecision(): 32 {
    return 32;
  }

  override dispose(): void {}
}

/** Registers the backend, with the kernels that autograd itself calls. `add` sums two tensors of one shape. */
export function registerFusedBackend(add: (a: tf.Tensor, b: tf.Tensor) => tf.Tensor): void {
  if (tf.findBackendFactory(FUSED_BACKEND)) return;
  // The priority is below every stock backend's, so that a host program never gets this one by default.
  tf.registerBackend(FUSED_BACKEND, () => new FusedBackend(), -1);
  const view: tf.KernelFunc = ({ inputs, attrs, backend }) => {
    const { dataId, dtype, shape } = inputs.x as tf.Tensor;
    (backend as FusedBackend).incRef(dataId);
    return {
      dataId,
      dtype,
      shape: tf.util.inferFromImplicitShape((attrs?.shape ?? shape) as number[], tf.util.sizeFromShape(shape)),
    };
  };
  const sum: tf.KernelFunc = ({ inputs, backend }) =>
    view({ inputs: { x: add(inputs.a as tf.Tensor, inputs.b as tf.Tensor) }, backend });
  for (const [kernelName, kernelFunc] of [
    [tf.Identity, view],
    [tf.Reshape, view],
    [tf.Add, sum],
  ] as const) {
    tf.registerKernel({ kernelName, backendName: FUSED_BACKEND, kernelFunc });
  }
}
