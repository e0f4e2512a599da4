// The kernels of kernels/lstm.h.
import type { Kernels } from "../kernels.js";
import { type ProductPrecision, precisionCode } from "./product.js";

/** A bidirectional layer over a batch. Its four gates are input, forget, candidate and output. */
interface LstmSizes {
  /** Of the sequences, which lie end to end and have `rows` rows in all. */
  readonly lengths: Int32Array;
  readonly hidden: number;
}

interface LstmCall extends LstmSizes {
  readonly precision: ProductPrecision;
  /** [rows][direction][gate][hidden] */
  readonly inputs: Float32Array;
  /** [hidden][direction][gate][hidden] */
  readonly recurrent: Float32Array;
  /** [rows][direction][hidden] */
  readonly out: Float32Array;
  /** Written for the gradient, in the shape of `inputs`. */
  readonly gates?: Float32Array;
  /** Written with `gates`, in the shape of `out`. */
  readonly cells?: Float32Array;
}

export function lstm(kernels: Kernels, call: LstmCall): void {
  kernels.run(
    "lstm",
    call.lengths,
    call.hidden,
    precisionCode(call.precision),
    call.inputs,
    call.recurrent,
    call.out,
    call.gates,
    call.cells,
  );
}

interface LstmInt8Call extends LstmSizes {
  readonly inputRows: number;
  /** [inputRows][direction][gate][hidden] */
  readonly inputs: Float32Array;
  /** [rows]: the row of `inputs` that each one reads. */
  readonly sources: Int32Array;
  /** [hidden][gate][hidden], from `packInt8`. */
  readonly forward: Int32Array;
  readonly backward: Int32Array;
  /** [rows][direction][hidden] */
  readonly out: Float32Array;
}

export function lstmInt8(kernels: Kernels, call: LstmInt8Call): void {
  const { lengths, hidden, inputRows, inputs, sources, forward, backward, out } = call;
  kernels.run("lstmInt8", lengths, hidden, inputRows, inputs, sources, forward, backward, out);
}

interface LstmGradientCall extends LstmSizes {
  readonly precision: ProductPrecision;
  readonly dOut: Float32Array;
  readonly recurrent: Float32Array;
  readonly outputs: Float32Array;
  readonly gates: Float32Array;
  readonly cells: Float32Array;
  readonly dInputs: Float32Array;
  readonly dRecurrent: Float32Array;
}

/** The shapes are those of `lstm`, which wrote `outputs`, `gates` and `cells`. */
export function lstmGradient(kernels: Kernels, call: LstmGradientCall): void {
  kernels.run(
    "lstmGradient",
    call.lengths,
    call.hidden,
    precisionCode(call.precision),
    call.dOut,
    call.recurrent,
    call.outputs,
    call.gates,
    call.cells,
    call.dInputs,
    call.dRecurrent,
  );
}
