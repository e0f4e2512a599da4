import { describe, expect, it } from "vitest";
import { InputError } from "../../src/io/errors.js";
import { Random } from "../../src/io/random.js";
import { floatsOf, readSafetensors } from "../../src/io/safetensors.js";
import { writeSafetensors } from "./write-safetensors.js";

const bytesOf = (array) => new Uint8Array(array.buffer);
const tensors = new Map([
  ["weight", { dtype: "F32", shape: [2, 2], bytes: bytesOf(Float32Array.of(1, 2, 3, 4)) }],
  ["__proto__", { dtype: "I8", shape: [3], bytes: Uint8Array.of(1, 2, 3) }],
  ["empty", { dtype: "F32", shape: [0, 5], bytes: new Uint8Array() }],
  ["7", { dtype: "F32", shape: [], bytes: bytesOf(Float32Array.of(0.5)) }],
]);
const metadata = new Map([["__proto__", "é"]]);
const file = writeSafetensors(tensors, metadata);

function withHeader(header, size) {
  const text = Buffer.from(typeof header === "string" ? header : JSON.stringify(header));
  return Buffer.concat([bytesOf(BigUint64Array.of(BigInt(text.length))), text, Buffer.alloc(size)]);
}

describe("safetensors", () => {
  it("reads back what it wrote, in order, aligned and without copying", () => {
    const read = readSafetensors(file);
    expect([...read.tensors]).toEqual([...tensors]);
    expect(read.metadata).toEqual(metadata);
    const floats = floatsOf(read.tensors.get("weight"));
    expect(floats.buffer).toBe(file.buffer);
    expect(floats.byteOffset % 8).toBe(0);
  });

  it("reads floats that are not aligned", () => {
    expect([...floatsOf(readSafetensors(Buffer.from(file)).tensors.get("7"))]).toEqual([0.5]);
  });

  it("widens F16 and BF16 exactly, and refuses other dtypes", () => {
    const widen = (dtype, ...bits) => [
      ...floatsOf({ dtype, shape: [bits.length], bytes: bytesOf(Uint16Array.from(bits)) }),
    ];
    expect(widen("F16", 0x3c00, 0xc100, 0x7bff, 1, 0x400)).toEqual([1, -2.5, 65504, 2 ** -24, 2 ** -14]);
    expect(widen("F16", 0x8000, 0xfc00, 0x7e00)).toEqual([-0, -Infinity, NaN]);
    expect(widen("BF16", 0x3f80, 0xc020, 0x7f80)).toEqual([1, -2.5, Infinity]);
    expect(() => widen("I16", 1)).toThrow("not I16");
  });

  const entry = { dtype: "F32", shape: [2], data_offsets: [0, 8] };
  it.each([
    ["not a safetensors file", Buffer.from("version 1 of some text")],
    ["longer than the limit", Buffer.from("\xff\xff\xff\xff\xff\xff\xff\xff{}", "latin1")],
    ["not valid JSON", withHeader("{]", 0)],
    ["metadata", withHeader({ __metadata__: { a: 1 } }, 0)],
    ["unknown dtype", withHeader({ a: null }, 0)],
    ["malformed shape", withHeader({ a: { ...entry, shape: [-2, -1] } }, 8)],
    ["malformed offsets", withHeader({ a: { ...entry, data_offsets: [-8, 0] } }, 8)],
    ["does not match its shape", withHeader({ a: { ...entry, shape: [2 ** 40, 2 ** 40] } }, 8)],
    ["does not start where", withHeader({ a: entry, b: entry }, 8)],
    ["goes on after", withHeader({ a: entry }, 9)],
  ])("names the file and the cause: %s", (cause, bytes) => {
    expect(() => readSafetensors(bytes, "model")).toThrow(new RegExp(`^model: .*${cause}`));
  });

  it("refuses a file cut short at any byte", () => {
    for (let length = 0; length < file.length; length++) {
      expect(() => readSafetensors(file.subarray(0, length), "model")).toThrow(/^model: .*truncated/);
    }
  });

  it("refuses a damaged file, or reads tensors that fit their shapes", () => {
    const random = new Random(1);
    const outcomes = new Set();
    for (let trial = 0; trial < 5000; trial++) {
      const damaged = file.slice();
      for (let edits = 1 + random.below(3); edits > 0; edits--) {
        damaged[random.below(file.length)] = random.below(2) ? random.below(256) : 48 + random.below(10);
      }
      try {
        for (const { dtype, shape, bytes } of readSafetensors(damaged).tensors.values()) {
          expect(bytes.length).toBe(shape.reduce((a, b) => a * b, Number(dtype.replace(/\D+/, "")) / 8));
        }
        outcomes.add("read");
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        outcomes.add("refused");
      }
    }
    expect(outcomes.size).toBe(2);
  });
});
