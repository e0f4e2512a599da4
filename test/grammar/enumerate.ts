import { Grammar } from "../../src/grammar/index.js";
import { normalizeRules } from "../../src/grammar/rule.js";

/** A small PCFG over a and b, rich in empty, unary and long rules. */
export function randomGrammar(random) {
  const names = ["S", "A", "B", "C"].slice(0, 2 + random.below(3));
  const symbol = () => (random.below(5) < 2 ? { terminal: "ab"[random.below(2)] } : names[random.below(names.length)]);
  const rule = (lhs) => ({ lhs, rhs: Array.from({ length: [0, 1, 1, 1, 2, 2, 2, 3, 4][random.below(9)] }, symbol) });
  const rules = names.flatMap((lhs) => Array.from({ length: 2 + random.below(3) }, () => rule(lhs)));
  const weights = rules.map(() => 0.2 + random.uniform());
  return new Grammar(normalizeRules(rules, weights));
}

export const SENTENCES = ["", "a", "b", "a a", "a b", "b a", "a b a", "b b a", "a a b b"].map((text) =>
  text.split(" ").filter(Boolean),
);

/** Folds every derivation no deeper than `depth`, straight from the rules as written. */
function fold(grammar, words, depth, { none, word, join, wrap }) {
  const known = new Map();
  const derive = (symbol, start, end, left) => {
    if (typeof symbol !== "string")
      return end === start + 1 && words[start] === symbol.terminal ? word(words[start]) : none;
    if (left === 0) return none;
    const key = `${symbol} ${start} ${end} ${left}`;
    if (!known.has(key)) {
      const rules = grammar.rules.filter((rule) => rule.lhs === symbol);
      known.set(
        key,
        wrap(
          rules.map((rule) => [rule, splits(rule.rhs, start, end, left - 1).map(join)]),
          start,
          end,
        ),
      );
    }
    return known.get(key);
  };
  const splits = ([first, ...rest], start, end, left) => {
    if (first === undefined) return start === end ? [[]] : [];
    const ways = [];
    for (let split = start; split <= end; split++) {
      const head = derive(first, start, split, left);
      if (head !== none) for (const tail of splits(rest, split, end, left)) ways.push([head, ...tail]);
    }
    return ways;
  };
  return derive(grammar.start, 0, words.length, depth);
}

/** The summed weight of the trees no deeper than `depth`. */
export function sumTrees(grammar, words, depth, weigh) {
  const sum = (values) => values.reduce((a, b) => a + b, 0);
  return fold(grammar, words, depth, {
    none: 0,
    word: () => 1,
    join: (parts) => parts.reduce((a, b) => a * b, 1),
    wrap: (byRule) => sum(byRule.map(([rule, ways]) => weigh(rule) * sum(ways))),
  });
}

/** Each tree no deeper than `depth`, with its probability and its labelled spans. */
export function listTrees(grammar, words, depth) {
  const none = [];
  const extend = (a, b) => ({
    text: `${a.text} ${b.text}`,
    probability: a.probability * b.probability,
    spans: [...a.spans, ...b.spans],
  });
  return fold(grammar, words, depth, {
    none,
    word: (text) => [{ text, probability: 1, spans: [] }],
    join: (parts) =>
      parts.reduce(
        (done, part) => done.flatMap((a) => part.map((b) => extend(a, b))),
        [{ text: "", probability: 1, spans: [] }],
      ),
    wrap(byRule, start, end) {
      const trees = byRule.flatMap(([{ lhs, probability }, ways]) =>
        ways.flat().map((way) => ({
          text: `(${lhs}${way.text})`,
          probability: probability * way.probability,
          spans: [`${lhs} ${start} ${end}`, ...way.spans],
        })),
      );
      return trees.length > 0 ? trees : none;
    },
  });
}
