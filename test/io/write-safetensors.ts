import { safetensorsHeader } from "../../src/io/safetensors.js";

export function writeSafetensors(tensors, metadata = new Map()) {
  return new Uint8Array(
    Buffer.concat([safetensorsHeader(tensors, metadata), ...[...tensors.values()].map(({ bytes }) => bytes)]),
  );
}
