import { readModelAsset } from "../io/assets.js";
import { InputError } from "../io/errors.js";
import type { ClassicConfig, ClassicModel } from "./classic.js";
import { asMalformed, unpackContainer } from "./container.js";
import { buildModel, checkWeights, type Model, type ModelConfig } from "./model.js";

/** A training folder, an exported file, a URL, or a file's bytes. */
export type ModelSource = string | URL | Uint8Array | ArrayBuffer;

/** The model's name in a training folder. */
export const MODEL_FILE = "model.safetensors";

export const isClassic = (model: Model | ClassicModel): model is ClassicModel => !("weights" in model);

/** For work that needs a CRF's weights. */
export async function loadModel(source?: ModelSource): Promise<Model> {
  const model = await loadAnyModel(source);
  if (!isClassic(model)) return model;
  throw new InputError(`a ${model.config.arch} model has counts, not weights; it can only parse and be exported`, {
    file: typeof source === "string" ? source : undefined,
  });
}

/** With no source, the shipped English model. */
export async function loadAnyModel(
  source: ModelSource = new URL("../../models/english.safetensors", import.meta.url),
): Promise<Model | ClassicModel> {
  const { bytes, file } =
    typeof source === "string" || source instanceof URL
      ? await readModelAsset(source, MODEL_FILE)
      : { bytes: new Uint8Array(source), file: "the model's bytes" };
  const { content, weights } = await unpackContainer("model", bytes, file);
  return asMalformed("model", file, async () => {
    const config = content as ModelConfig | ClassicConfig;
    if (config?.arch === "pcfg" || config?.arch === "lexicalized")
      return (await import("./classic.js")).buildClassicModel(config);
    const model = await buildModel(config as ModelConfig, weights);
    checkWeights(model);
    return model;
  });
}
