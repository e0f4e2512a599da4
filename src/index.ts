import type { ExportOptions } from "./model/export.js";
import type { ModelSource } from "./model/file.js";
import type { LoadOptions } from "./parser/load.js";
import type { Parser } from "./parser/parser.js";
import type { DistillOptions } from "./train/distill.js";
import type { TrainOptions, TrainResult } from "./train/train.js";

export type { Constraints, SpanConstraint } from "./crf/constraints.js";
export { type EvaluateOptions, evaluate, type Scores } from "./evaluate/evaluate.js";
export { Grammar } from "./grammar/index.js";
export { InputError, UsageError } from "./io/errors.js";
export type { Alternative } from "./parser/decoder.js";
export type { Constituent, Parse, TaggedToken } from "./parser/parse.js";
export type { ParseOptions } from "./parser/parser.js";
export type { Input, SentenceInput } from "./parser/sentence.js";
export { renderLatex } from "./render/latex.js";
export { renderSvg } from "./render/svg.js";
export { renderText } from "./render/text.js";
export { splitSentences } from "./text/sentences.js";
export { type Token, tokenize } from "./text/tokenize.js";
export type { EpochMetrics } from "./train/folder.js";
export type { Progress } from "./train/loop.js";
export { parseTree } from "./tree/brackets.js";
export { type Span, Tree } from "./tree/tree.js";
export { loadTreebank, readTrees } from "./tree/treebank.js";
export type { DistillOptions, ExportOptions, LoadOptions, ModelSource, Parser, TrainOptions, TrainResult };

// These load their code, and TensorFlow.js, on the first call.

/** Loads a training folder, an exported file, a URL or bytes; with no source, the shipped English model. */
export async function loadParser(source?: ModelSource, options?: LoadOptions): Promise<Parser> {
  return (await import("./parser/load.js")).loadParser(source, options);
}

/** Trains a model into the folder `out`. */
export async function train(options: TrainOptions): Promise<TrainResult> {
  return (await import("./train/train.js")).train(options);
}

/** Trains a model on a teacher's parses of plain text, together with a treebank. */
export async function distill(options: DistillOptions): Promise<TrainResult> {
  return (await import("./train/distill.js")).distill(options);
}

/** Writes a model as one file for inference, and returns its size in bytes. */
export async function exportModel(source: ModelSource, options: ExportOptions): Promise<number> {
  return (await import("./model/export.js")).exportModel(source, options);
}
