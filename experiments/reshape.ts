import { indexOf } from "../src/crf/grammar.js";
import { floatValues } from "../src/engine/weights.js";
import { buildModel, type Model, type ModelConfig } from "../src/model/model.js";

/** The model with other words, chains or rules. Each keeps its weights, and a new one gets zeros. */
export async function reshape(model: Model, config: ModelConfig): Promise<Model> {
  const reshaped = await buildModel(config);
  for (const { name, shape, keys } of reshaped.scorer.specs) {
    const oldSpec = model.scorer.specs.find((spec) => spec.name === name);
    const old = model.weights.get(name);
    if (!oldSpec || !old) throw new Error(`the model has no weight named ${name}`);
    const oldValues = floatValues(old);
    const oldPlaces = indexOf(oldSpec.keys?.names() ?? []);
    const sources = keys?.names().map((key) => oldPlaces.get(key) ?? -1);
    const [width, oldWidth] = [shape[1] ?? 1, old.shape[1] ?? 1];
    const values = new Float32Array(shape[0] * width).map((_, at) => {
      const place = [Math.floor(at / width), at % width];
      if (keys && sources) place[keys.axis] = sources[place[keys.axis]];
      return place.includes(-1) ? 0 : oldValues[place[0] * oldWidth + place[1]];
    });
    reshaped.weights.set(name, { shape, values });
  }
  return reshaped;
}
