import { createHash } from "node:crypto";
import { Int8Matrix } from "../engine/int8.js";
import { type StoredTensor, safetensorsHeader } from "../io/safetensors.js";
import type { ClassicModel } from "./classic.js";
import { CHECKSUM, CHECKSUM_BYTES, type Container, FORMAT_VERSION, type Kind, SCALES } from "./container.js";
import { isClassic } from "./file.js";
import type { Model } from "./model.js";

export function packModel(model: Model | ClassicModel): Uint8Array[] {
  return packContainer("model", { content: model.config, weights: isClassic(model) ? new Map() : model.weights });
}

/** A file's bytes in pieces, which are views of the weights: a checkpoint can be too large to copy. */
export function packContainer(kind: Kind, { content, weights }: Container): Uint8Array[] {
  const floats = new Map<string, StoredTensor>();
  const bytes = new Map<string, StoredTensor>();
  const stored = (dtype: string, shape: readonly number[], values: ArrayBufferView): StoredTensor => ({
    dtype,
    shape: [...shape],
    bytes: new Uint8Array(values.buffer, values.byteOffset, values.byteLength),
  });
  for (const [name, weight] of weights) {
    if (weight instanceof Int8Matrix) {
      bytes.set(name, stored("I8", weight.shape, weight.values));
      floats.set(name + SCALES[weight.axis], stored("F32", [weight.scales.length], weight.scales));
    } else floats.set(name, stored("F32", weight.shape, weight.values));
  }
  const checksum = new Uint8Array(CHECKSUM_BYTES);
  const tensors = new Map([...floats, ...bytes]).set(CHECKSUM, stored("U8", [CHECKSUM_BYTES], checksum));
  const metadata = { format: `spanwise-${kind}`, version: String(FORMAT_VERSION), [kind]: JSON.stringify(content) };
  const pieces = [
    safetensorsHeader(tensors, new Map(Object.entries(metadata))),
    ...[...tensors.values()].map(({ bytes }) => bytes),
  ];
  checksum.set(
    pieces
      .slice(0, -1)
      .reduce((hash, piece) => hash.update(piece), createHash("sha256"))
      .digest(),
  );
  return pieces;
}
