export { InputError, UsageError } from "../io/errors.js";
export { Tree } from "../tree/tree.js";
export type { GrammarProblem } from "./check.js";
export { type EmOptions, type EmStep, insideOutside } from "./em.js";
export type { EstimateOptions } from "./estimate.js";
export { type Forest, type GrammarParse, leftmostDerivation, type SpanMarginal } from "./forest.js";
export { Grammar, type GrammarParseOptions, type SampleOptions } from "./grammar.js";
export type { GrammarSymbol, Rule, Terminal } from "./rule.js";
export { formatProbability } from "./write.js";
