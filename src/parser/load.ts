import type { EngineOptions } from "../engine/backends.js";
import { type Engine, openEngine } from "../engine/engine.js";
import { loadModel, type ModelSource } from "../model/file.js";
import type { Model } from "../model/model.js";
import { CrfDecoder } from "./crf-decoder.js";
import { Parser } from "./parser.js";

export type LoadOptions = EngineOptions;

/** With no source, the shipped English model. */
export async function loadParser(source?: ModelSource, options: LoadOptions = {}): Promise<Parser> {
  const [model, engine] = await Promise.all([loadModel(source), openEngine(options)]);
  return parserFor(model, engine);
}

export function parserFor(model: Model, engine: Engine): Parser {
  return new Parser(new CrfDecoder(model, engine), model.config.language);
}
