import { readModelAsset } from "../io/assets.js";
import { asMalformed, packContainer, unpackContainer } from "./container.js";
import { buildModel, checkWeights, type Model, type ModelConfig } from "./model.js";

/** A training folder, an exported file, a URL, or a file's bytes. */
export type ModelSource = string | URL | Uint8Array | ArrayBuffer;

/** The model's name in a training folder. */
export const MODEL_FILE = "model.safetensors";

export function modelToBytes({ config, weights }: Model): Promise<Uint8Array> {
  return packContainer("model", { content: config, weights });
}

/** With no source, the shipped English model. */
export async function loadModel(
  source: ModelSource = new URL("../../models/english.safetensors", import.meta.url),
): Promise<Model> {
  const { bytes, file } =
    typeof source === "string" || source instanceof URL
      ? await readModelAsset(source, MODEL_FILE)
      : { bytes: new Uint8Array(source), file: "the model's bytes" };
  const { content, weights } = await unpackContainer("model", bytes, file);
  return asMalformed("model", file, async () => {
    const model = await buildModel(content as ModelConfig, weights);
    checkWeights(model);
    return model;
  });
}
