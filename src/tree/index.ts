/** `spanwise/tree`: trees and the tools for them. It loads neither TensorFlow.js nor any of Node's modules. */
export { binarize, unbinarize } from "./binarize.js";
export { indentTree, parseTree, parseTrees } from "./brackets.js";
export { type ConlluOptions, toConllu } from "./conllu.js";
export { type Dependency, type DependencyOptions, toDependencies } from "./dependencies.js";
export { findHeads, type HeadedNode, type HeadRules, parseHeadRules, type Role } from "./heads.js";
export { type NormalizeOptions, normalize } from "./normalize.js";
export { type ExtractedPhrase, extractPhrases, type PhraseOptions } from "./phrases.js";
export { type Match, type MatchedNode, TreePattern } from "./search.js";
export { type SplitOptions, splitTreebank } from "./split.js";
export { type TreebankStats, treebankStats } from "./stats.js";
export { annotateParents, removeParentAnnotation } from "./transform.js";
export { type Span, type SpannedNode, Tree } from "./tree.js";
