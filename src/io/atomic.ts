import { open, rename, rm } from "node:fs/promises";
import { fileError } from "./files.js";

/** Replaces a file whole or not at all, whenever the process dies and even if the disk is full. */
export async function writeAtomically(path: string, content: string | readonly Uint8Array[]): Promise<void> {
  const partial = `${path}.partial`;
  try {
    const file = await open(partial, "w");
    try {
      for (const piece of [content].flat()) await file.writeFile(piece);
      await file.sync();
    } finally {
      await file.close();
    }
    await rename(partial, path);
  } catch (error) {
    await rm(partial, { force: true }).catch(() => undefined);
    throw fileError(error, path);
  }
}
