import { InputError } from "../io/errors.js";
import { Random } from "../io/random.js";
import { Grammar, type GrammarParseOptions } from "./grammar.js";
import { normalizeRules } from "./rule.js";

export interface EmOptions {
  /** The most steps to take. Default: 20. */
  readonly iterations?: number;
  /** Stop once a step raises the log likelihood by less than this. Default: 1e-6. */
  readonly tolerance?: number;
  /** Draws a CFG's first probabilities. Default: 1. */
  readonly seed?: number;
  readonly algorithm?: GrammarParseOptions["algorithm"];
  /** For each sentence, its tags. */
  readonly tags?: readonly (readonly string[] | undefined)[];
}

export interface EmStep {
  /** 0 is the grammar before any step. */
  readonly iteration: number;
  readonly grammar: Grammar;
  /** Of the sentences that are not skipped, under this grammar. */
  readonly logLikelihood: number;
  /** The places of the sentences with probability 0, which teach nothing. */
  readonly skipped: readonly number[];
}

/** Inside-outside EM: the starting grammar, then each better one. */
export function* insideOutside(
  initial: Grammar,
  sentences: readonly (readonly string[])[],
  { iterations = 20, tolerance = 1e-6, seed = 1, algorithm, tags }: EmOptions = {},
): Generator<EmStep, undefined> {
  // Equal probabilities are often a saddle point that EM cannot leave, so a CFG starts a little off them.
  const random = new Random(seed);
  const weights = initial.rules.map((rule) => rule.probability ?? 1 + random.uniform() / 2);
  let grammar = new Grammar(normalizeRules(initial.rules, weights), initial.start);
  let previous = -Infinity;
  for (let iteration = 0; ; iteration++) {
    const counts = new Float64Array(grammar.rules.length);
    const skipped: number[] = [];
    let logLikelihood = 0;
    for (const [index, words] of sentences.entries()) {
      const forest = grammar.parse(words, { algorithm, tags: tags?.[index] });
      if (forest.logProbability() === -Infinity) skipped.push(index);
      else logLikelihood += forest.logProbability();
      for (const [rule, count] of forest.expectedCounts()) counts[rule] += count;
    }
    if (skipped.length === sentences.length) throw new InputError("the grammar parses none of the sentences");
    yield { iteration, grammar, logLikelihood, skipped };
    if (iteration >= iterations || logLikelihood - previous < tolerance) return;
    previous = logLikelihood;
    grammar = new Grammar(normalizeRules(grammar.rules, counts), grammar.start);
  }
}
