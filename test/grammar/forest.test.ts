import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { formatProbability, Grammar, leftmostDerivation } from "../../src/grammar/index.js";
import { Random } from "../../src/io/random.js";
import { hasShared, shared } from "../support.js";
import { listTrees, randomGrammar, SENTENCES, sumTrees } from "./enumerate.js";

const load = (name) => Grammar.fromString(readFileSync(shared("grammars", name), "latin1"));
const spanKey = ({ label, start, end }) => `${label} ${start} ${end}`;

describe.each(["cky", "earley"])("%s", (algorithm) => {
  const parse = (text, sentence, options = {}) =>
    Grammar.fromString(text).parse(sentence.split(" "), { algorithm, ...options });

  it.skipIf(!hasShared)("gives every value of the textbook grammars", () => {
    for (const expected of JSON.parse(readFileSync(shared("grammars/expected.json"), "utf8"))) {
      const forest = load(expected.grammar).parse(expected.sentence.split(" "), { algorithm });
      expect(String(forest.count())).toBe(expected.count);
      if ("probability" in expected) expect(Math.exp(forest.logProbability())).toBeCloseTo(expected.probability, 13);
      if (!expected.parses) continue;
      const parses = new Map(Array.from(forest.parses(), (found) => [String(found.tree), found.logProbability]));
      expect(parses.size).toBe(expected.parses.length);
      for (const { tree, probability = 1 } of expected.parses) {
        expect(Math.exp(parses.get(tree.replace(" )", ")")))).toBeCloseTo(probability, 13);
      }
      if (!("probability" in expected)) continue;
      const spans = new Map(forest.marginals().map((span) => [spanKey(span), span]));
      for (const key of [...spans.keys(), ...Object.keys(expected.uncertainSpans ?? {})]) {
        expect(spans.get(key).probability).toBeCloseTo(expected.uncertainSpans?.[key] ?? 1, 9);
      }
      for (const [key, value] of Object.entries(expected.inside ?? {}))
        expect(Math.exp(spans.get(key).logInside)).toBeCloseTo(value, 13);
      for (const [key, value] of Object.entries(expected.outside ?? {}))
        expect(Math.exp(spans.get(key).logOutside)).toBeCloseTo(value, 13);
    }
  });

  it.skipIf(!hasShared)("gives all 162 CommandTalk counts", () => {
    const grammar = load("commandtalk.cfg");
    const lines = [
      ...readFileSync(shared("grammars/commandtalk_sentences.txt"), "latin1").matchAll(/^(\d+) : (.*)$/gm),
    ];
    expect(lines).toHaveLength(162);
    const counts = lines.map(([, , text]) => String(grammar.parse(text.trim().split(/ +/), { algorithm }).count()));
    expect(counts).toEqual(lines.map(([, count]) => count));
  });

  it("agrees with enumeration on random grammars with empty and unary rules", () => {
    const random = new Random(6);
    const seen = { finite: 0, infinite: 0 };
    for (let trial = 0; trial < 40; trial++) {
      const grammar = randomGrammar(random);
      for (const words of SENTENCES) {
        const forest = grammar.parse(words, { algorithm });
        // With 4 symbols and 4 words, a tree deeper than 20 has gone round a cycle.
        const [count, deeper] = [20, 40].map((depth) => sumTrees(grammar, words, depth, () => 1));
        const finite = count === deeper && Number.isFinite(count);
        expect(forest.count(), `${grammar}${words}`).toBe(finite ? BigInt(count) : "infinite");
        expect(forest.recognized).toBe(count !== 0);
        if (!finite) {
          seen.infinite++;
          const limit = sumTrees(grammar, words, 150, (rule) => rule.probability);
          expect(Math.exp(forest.logProbability()) / limit).toBeCloseTo(1, 3);
          const first = [...forest.parses(20)];
          expect(new Set(first.map((found) => String(found.tree))).size).toBe(20);
          for (let at = 1; at < 20; at++)
            expect(first[at].logProbability).toBeLessThan(first[at - 1].logProbability + 1e-7);
        } else if (count > 0 && count < 300) {
          seen.finite++;
          let depth = 1;
          while (sumTrees(grammar, words, depth, () => 1) < count) depth++;
          expectSameTrees(forest, listTrees(grammar, words, depth));
        }
      }
    }
    expect(Math.min(seen.finite, seen.infinite)).toBeGreaterThan(25);
  });

  it("counts Catalan numbers exactly, and lists the first parses of 10²⁰ at once", () => {
    const forest = parse("X -> X X | 'w'", Array(40).fill("w").join(" "));
    expect(forest.count()).toBe(680425371729975800390n);
    expect(new Set(Array.from(forest.parses(50), (found) => String(found.tree))).size).toBe(50);
  });

  it("does not underflow", () => {
    const forest = parse("S -> S 'a' [0.001] | 'a' [0.999]", Array(201).fill("a").join(" "));
    expect(formatProbability(forest.logProbability())).toBe("9.99e-601");
    expect(forest.marginals().map((span) => span.probability.toFixed(9))).toEqual(Array(201).fill("1.000000000"));
  });

  it("counts a label once in a posterior, however often a cycle repeats it", () => {
    const forest = parse("S -> A [0.5] | 'x' [0.5]\nA -> S [0.4] | 'y' [0.6]", "x");
    expect(forest.marginals().map((span) => [span.label, span.probability.toFixed(9)])).toEqual([
      ["A", "0.200000000"],
      ["S", "1.000000000"],
    ]);
    expect(Math.exp(forest.logPosterior(forest.best()))).toBeCloseTo(0.8, 12);
  });

  it("solves the quadratic for a symbol that vanishes in many ways", () => {
    const empty = (text) => Math.exp(Grammar.fromString(text).parse([], { algorithm }).logProbability());
    expect(empty("S -> S S [0.6] | [0.4]")).toBeCloseTo(2 / 3, 12);
    expect(empty("S -> S S [0.5] | [0.5]")).toBeCloseTo(1, 6);
  });

  it("lists a cyclic CFG's parses smallest first, and refuses to share out an infinite weight", () => {
    const forest = parse("S -> S | 'a'", "a");
    expect(Array.from(forest.parses(3), (found) => String(found.tree))).toEqual([
      "(S a)",
      "(S (S a))",
      "(S (S (S a)))",
    ]);
    expect(() => forest.marginals()).toThrow(/infinite total weight/);
  });

  it("matches tags to terminals, or else to nonterminals", () => {
    for (const text of ["S -> 'N' 'V'", "S -> N V\nN -> 'cats' | 'V'\nV -> 'nap'"]) {
      expect(String(parse(text, "owls hunt", { tags: ["N", "V"] }).best().tree)).toBe("(S (N owls) (V hunt))");
    }
  });

  it("says why there is no parse", () => {
    const why = (sentence) => parse("S -> 'a' S 'b' | 'c'", sentence).failure();
    expect(why("a __proto__ b")).toBe("the grammar lacks the word '__proto__'");
    expect(why("a b")).toBe("stuck at word 2, 'b'; expected 'a' or 'c'");
    expect(why("a c")).toBe("the sentence ends too soon; expected 'b'");
    expect(why("c b")).toBe("stuck at word 2, 'b'; the grammar allows no further word");
    expect(why("a c b")).toBeUndefined();
  });

  it("gives the leftmost derivation", () => {
    const { tree, rules } = parse("S -> A 'x' B\nA -> 'a'\nB ->", "a x").best();
    expect(leftmostDerivation(tree).map((form) => form.join(" "))).toEqual(["S", "A x B", "a x B", "a x"]);
    expect(rules.map((rule) => rule.lhs)).toEqual(["S", "A", "B"]);
  });
});

function expectSameTrees(forest, trees) {
  const total = trees.reduce((sum, tree) => sum + tree.probability, 0);
  const parses = [...forest.parses()];
  expect(forest.logProbability()).toBeCloseTo(Math.log(total), 9);
  expect(parses.map((found) => String(found.tree)).sort()).toEqual(trees.map((tree) => tree.text).sort());
  const ranked = trees.map((tree) => Math.log(tree.probability)).sort((a, b) => b - a);
  for (const [rank, found] of parses.entries()) expect(found.logProbability).toBeCloseTo(ranked[rank], 7);
  for (const span of forest.marginals()) {
    const share = trees.reduce((sum, tree) => sum + (tree.spans.includes(spanKey(span)) ? tree.probability : 0), 0);
    expect(span.probability).toBeCloseTo(share / total, 9);
  }
}
