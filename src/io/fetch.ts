import { InputError } from "./errors.js";

export async function fetchBytes(url: string | URL): Promise<Uint8Array> {
  try {
    const response = await fetch(url);
    if (!response.ok) throw new Error(`the server answered ${response.status}`);
    return new Uint8Array(await response.arrayBuffer());
  } catch (error) {
    throw new InputError(`cannot be fetched: ${(error as Error).message}`, { file: String(url) });
  }
}
