import { readAsset } from "../io/assets.js";
import { checkedRun, type KernelArgument, type Kernels } from "./kernels.js";

interface Exports {
  memory: WebAssembly.Memory;
  reset(): void;
  push(bytes: number): number;
  run(kernel: number, args: number, count: number): number;
}

/** The layout of `Argument`, and the values of `Kind`, in kernels/host.h. */
const ARGUMENT = { value: 0, kind: 8, written: 12, data: 16, bytes: 24 };
const KINDS = ["Undefined", "Number", "Float32Array", "Float64Array", "Int32Array", "Int8Array"];

let compiled: Promise<WebAssembly.Module> | undefined;

/** The kernels as WebAssembly. Arrays are copied in and results out, which costs little beside the arithmetic. */
export async function loadWasmKernels(): Promise<Kernels> {
  compiled ??= readAsset(new URL("../../src/engine/kernels.wasm", import.meta.url)).then((bytes) =>
    WebAssembly.compile(bytes as BufferSource),
  );
  const wasm = (await WebAssembly.instantiate(await compiled)).exports as unknown as Exports;
  return {
    instructionSet: "simd128",
    threads: 1,
    prepare: () => 0,
    run: checkedRun((kernel, args) => call(wasm, kernel, args)),
  };
}

function call(wasm: Exports, kernel: number, args: KernelArgument[]): number {
  wasm.reset();
  const table = wasm.push(args.length * ARGUMENT.bytes) >>> 0;
  const addresses = args.map((arg) => (typeof arg === "object" ? wasm.push(arg.byteLength) >>> 0 : 0));
  args.forEach((arg, index) => {
    const entry = new DataView(wasm.memory.buffer, table + index * ARGUMENT.bytes);
    entry.setFloat64(ARGUMENT.value, typeof arg === "object" ? arg.length : (arg ?? 0), true);
    entry.setInt32(ARGUMENT.kind, KINDS.indexOf(Object.prototype.toString.call(arg).slice(8, -1)), true);
    entry.setInt32(ARGUMENT.written, 0, true);
    entry.setUint32(ARGUMENT.data, addresses[index], true);
    if (typeof arg === "object") new Uint8Array(wasm.memory.buffer).set(bytesOf(arg), addresses[index]);
  });
  const result = wasm.run(kernel, table, args.length);
  const memory = new DataView(wasm.memory.buffer);
  args.forEach((arg, index) => {
    const written = result >= 0 && memory.getInt32(table + index * ARGUMENT.bytes + ARGUMENT.written, true);
    if (written && typeof arg === "object")
      bytesOf(arg).set(new Uint8Array(memory.buffer, addresses[index], arg.byteLength));
  });
  return result;
}

function bytesOf(array: ArrayBufferView): Uint8Array {
  return new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
}
