import * as tf from "@tensorflow/tfjs-core";
import { InputError, UsageError } from "../io/errors.js";
import { FUSED_BACKEND, registerFusedBackend } from "./backend.js";
import { BACKENDS, type EngineOptions } from "./backends.js";
import { type Rounding, withContext } from "./context.js";
import type { Kernels } from "./kernels.js";
import { loadNativeKernels, reportFallback } from "./native.js";
import { add } from "./ops/pointwise.js";
import { isWasm, loadWasmKernels } from "./wasm.js";

/** The two fields in which TensorFlow.js keeps its current backend. */
interface Selection {
  backendName: string;
  backendInstance: tf.KernelBackend;
}

const globalSelection = (): Selection => tf.engine() as unknown as Selection;

function currentSelection(): Selection {
  const { backendName, backendInstance } = globalSelection();
  return { backendName, backendInstance };
}

/** A TensorFlow.js backend with a build of the kernels. It is current only inside `run`, so a host program keeps its own. */
export class Engine {
  constructor(
    /** `native`, `wasm`, or the name of a stock backend. */
    readonly name: string,
    readonly kernels: Kernels,
    private readonly selection: Selection,
  ) {}

  /** Runs ops, then disposes of every tensor that `body` made and did not return. */
  run<Result>(body: () => Result, { bfloat16, int8 }: Rounding = {}): Result {
    const previous = currentSelection();
    Object.assign(globalSelection(), this.selection);
    try {
      const fused = this.selection.backendName === FUSED_BACKEND;
      let result: Result | undefined;
      // Only a tensor or a list of them can be returned: `tidy` would search anything else, value by value.
      tf.tidy(() => {
        result = withContext({ kernels: this.kernels, fused, bfloat16, int8 }, body);
        return [result].flat().filter((item) => item instanceof tf.Tensor) as tf.Tensor[];
      });
      return result as Result;
    } finally {
      Object.assign(globalSelection(), previous);
    }
  }
}

export async function openEngine({ backend = "auto", threads }: EngineOptions = {}): Promise<Engine> {
  if (!(BACKENDS as readonly string[]).includes(backend) && !String(backend).startsWith("tfjs:")) {
    throw new UsageError(`the backend must be one of ${BACKENDS.join(", ")}, not "${backend}"`);
  }
  if (threads !== undefined && !(Number.isInteger(threads) && threads >= 1 && threads <= 256)) {
    throw new UsageError("threads must be a whole number from 1 to 256");
  }
  const kernels = await chooseKernels(backend, threads);
  if (backend === "auto" || backend === "native" || backend === "wasm") return fusedEngine(kernels);
  const name = await registerStock(backend);
  // On this backend the chart's marginals come from autograd.
  if (name === "cpu") await import("./gradients.js");
  return new Engine(name, kernels, await initialize(name));
}

export async function fusedEngine(kernels: Kernels): Promise<Engine> {
  registerFusedBackend(add);
  return new Engine(isWasm(kernels) ? "wasm" : "native", kernels, await initialize(FUSED_BACKEND));
}

async function chooseKernels(backend: string, threads: number | undefined): Promise<Kernels> {
  if (backend === "wasm") return loadWasmKernels();
  try {
    return loadNativeKernels(threads);
  } catch (error) {
    if (backend === "native") throw new InputError((error as Error).message);
    reportFallback(error as Error);
    return loadWasmKernels();
  }
}

async function registerStock(backend: string): Promise<string> {
  const name = backend.replace(/^tfjs:/, "");
  if (tf.findBackendFactory(name)) return name;
  if (name === "cpu") await import("@tensorflow/tfjs-backend-cpu");
  else if (name === "tensorflow") {
    const { loadTensorFlow } = await import("./tensorflow.js");
    // Loading it selects it.
    const previous = currentSelection();
    loadTensorFlow();
    Object.assign(globalSelection(), previous);
  }
  if (!tf.findBackendFactory(name)) throw new UsageError(`TensorFlow.js has no backend named "${name}"`);
  return name;
}

async function initialize(backendName: string): Promise<Selection> {
  const previous = currentSelection();
  const selecting = tf.setBackend(backendName);
  // A backend that starts slowly sets up its kernels only if it is still selected when it is ready.
  if (!tf.engine().registry[backendName]) await selecting;
  Object.assign(globalSelection(), previous);
  if (!(await selecting)) throw new InputError(`the ${backendName} backend failed to start`);
  const backendInstance = tf.findBackend(backendName);
  // The cpu backend would advertise tfjs-node on its first use.
  if ("firstUse" in backendInstance) backendInstance.firstUse = false;
  return { backendName, backendInstance };
}
