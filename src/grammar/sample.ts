import { InputError } from "../io/errors.js";
import type { Random } from "../io/random.js";
import { Tree } from "../tree/tree.js";
import type { NumberedGrammar } from "./numbered.js";

const MAX_ATTEMPTS = 10_000;
const MAX_DEPTH = 1000;
const MAX_NODES_PER_WORD = 100;

/**
 * Endless random trees, drawn top-down; a CFG's rules for a symbol are equally likely. A draw that passes `maxWords`
 * or meets a dead end is thrown away whole, so the rest keep their relative probabilities.
 */
export function* sampleTrees(grammar: NumberedGrammar, random: Random, maxWords: number): Generator<Tree, never> {
  const weight = (rule: number): number => grammar.rules[rule].probability ?? 1;
  if (!grammar.productive((rule) => weight(rule) > 0)[grammar.start]) {
    throw new InputError("the grammar derives no sentence");
  }
  const totals = grammar.rulesOf.map((rules) => rules.reduce((sum, rule) => sum + weight(rule), 0));
  let wordsLeft = 0;
  let nodesLeft = 0;

  const choose = (symbol: number): number | undefined => {
    let rest = random.uniform() * totals[symbol];
    return grammar.rulesOf[symbol].find((rule) => {
      rest -= weight(rule);
      return rest < 0;
    });
  };
  const draw = (symbol: number, depth: number): Tree | string | undefined => {
    const name = grammar.symbols[symbol];
    if (typeof name !== "string") return wordsLeft-- > 0 ? name.terminal : undefined;
    const rule = choose(symbol);
    if (rule === undefined || depth > MAX_DEPTH || nodesLeft-- === 0) return undefined;
    const children: (Tree | string)[] = [];
    for (const childSymbol of grammar.rhs[rule]) {
      const child = draw(childSymbol, depth + 1);
      if (child === undefined) return undefined;
      children.push(child);
    }
    return new Tree(name, children);
  };

  for (let failures = 0; failures < MAX_ATTEMPTS; ) {
    wordsLeft = maxWords;
    nodesLeft = MAX_DEPTH + MAX_NODES_PER_WORD * maxWords;
    const tree = draw(grammar.start, 0);
    failures = tree ? 0 : failures + 1;
    if (tree) yield tree as Tree;
  }
  throw new InputError(`none of ${MAX_ATTEMPTS} draws ended within ${maxWords} words`);
}
