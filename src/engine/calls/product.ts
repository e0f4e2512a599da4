// The kernels of kernels/precision.h and kernels/int8-product.h.
import type { Kernels } from "../kernels.js";

const PRECISIONS = ["float32", "bfloat16", "int8"] as const;

/** What a product of float operands rounds them to. A processor with no bfloat16 keeps float32. */
export type ProductPrecision = (typeof PRECISIONS)[number];

export const precisionCode = (precision: ProductPrecision = "float32"): number => PRECISIONS.indexOf(precision);

/** out[rows][columns] = a[rows][inner] × b[inner][columns] + bias. A transposed operand is stored the other way round. */
export interface Product {
  readonly a: Float32Array;
  readonly b: Float32Array;
  readonly bias?: Float32Array;
  readonly out: Float32Array;
  readonly rows: number;
  readonly inner: number;
  readonly columns: number;
  readonly transposeA?: boolean;
  readonly transposeB?: boolean;
  readonly precision?: ProductPrecision;
  /** Adds the product to what `out` holds, in place of a bias. */
  readonly accumulate?: boolean;
}

export function multiply(kernels: Kernels, product: Product): void {
  const { a, b, bias, out, rows, inner, columns, transposeA = false, transposeB = false, accumulate = false } = product;
  const precision = precisionCode(product.precision);
  kernels.run("product", rows, inner, columns, +transposeA, +transposeB, precision, +accumulate, a, b, bias, out);
}

interface PackInt8Call {
  readonly inner: number;
  readonly columns: number;
  /** [inner][columns] */
  readonly values: Int8Array;
  /** [columns] */
  readonly scales: Float32Array;
}

/** The right operand of a product, in a layout that only these kernels can read. */
export function packInt8(kernels: Kernels, { inner, columns, values, scales }: PackInt8Call): Int32Array {
  const length = kernels.run("packInt8", inner, columns, values, scales, undefined);
  const cacheLine = 64;
  const buffer = new ArrayBuffer(4 * length + cacheLine);
  const packed = new Int32Array(buffer, kernels.prepare(buffer), length);
  kernels.run("packInt8", inner, columns, values, scales, packed);
  return packed;
}

interface ProductInt8Call {
  readonly rows: number;
  readonly inner: number;
  readonly columns: number;
  /** [rows][inner] */
  readonly a: Float32Array;
  /** [inner][columns], from `packInt8`. */
  readonly b: Int32Array;
  /** [columns] */
  readonly bias?: Float32Array;
  /** [rows][columns] */
  readonly out: Float32Array;
}

/** out = a × b + bias, with each row of `a` rounded to bytes. */
export function multiplyInt8(kernels: Kernels, call: ProductInt8Call): void {
  kernels.run("productInt8", call.rows, call.inner, call.columns, call.a, call.b, call.bias, call.out);
}
