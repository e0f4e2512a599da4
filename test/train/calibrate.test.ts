import { join } from "node:path";
import { expect, it } from "vitest";
import { loadTreebank } from "../../src/index.js";
import { loadModel } from "../../src/model/file.js";
import { parserFor } from "../../src/parser/load.js";
import { bestPhrases, fitTemperature, wholeTrees } from "../../src/train/calibrate.js";
import { engine } from "../engine/engines.js";
import { root } from "../support.js";

const model = await loadModel("english");
const trees = await loadTreebank(join(root, "data/sample/train.trees"));
const sentences = trees.map((tree) => tree.words());

it.each([2, 2.8])("finds the temperature of %d again from trees that were sampled at it", async (temperature) => {
  const parser = parserFor({ ...model, config: { ...model.config, temperature } }, engine);
  // The model is sure of most of these sentences, so it takes many trees to tell one temperature from the next.
  const parses = await parser.parseTokens(sentences, { sample: 2, seed: 1 });
  const sampled = parses.flatMap(({ alternatives }) => alternatives.map(({ tree }) => tree));
  for (const measure of [wholeTrees, bestPhrases]) {
    // The search has steps of 6%.
    expect(Math.abs(Math.log(fitTemperature(model, engine, sampled, measure) / temperature))).toBeLessThan(0.1);
  }
});
