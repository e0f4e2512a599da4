import { createHash } from "node:crypto";
import { readdir, readFile } from "node:fs/promises";
import { etag } from "hono/etag";
import { getMimeType } from "hono/utils/mime";
import { readModelAsset } from "../io/assets.js";
import type { App } from "./app.js";

const PAGE_FOLDER = new URL("../../dist/playground/", import.meta.url);
const SHIPPED_MODEL = new URL("../../models/english.safetensors", import.meta.url);
/** As in a training folder. The page asks for this file beside itself. */
const MODEL_FILE = "model.safetensors";

/** Serves the built page and the model from memory, so that no request names a file. */
export async function addPlayground(app: App, model: string | undefined): Promise<void> {
  const add = (name: string, bytes: Uint8Array): void => {
    const headers = {
      "content-type": getMimeType(name) ?? "application/octet-stream",
      "cache-control": "no-cache",
      etag: `"${createHash("sha256").update(bytes).digest("base64url")}"`,
    };
    app.get(name === "index.html" ? "/" : `/${name}`, etag(), (c) =>
      c.body(bytes as Uint8Array<ArrayBuffer>, 200, headers),
    );
  };
  for (const name of await readdir(PAGE_FOLDER)) add(name, await readFile(new URL(name, PAGE_FOLDER)));
  add(MODEL_FILE, (await readModelAsset(model ?? SHIPPED_MODEL, MODEL_FILE)).bytes);
}
