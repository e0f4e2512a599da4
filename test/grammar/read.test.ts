import fc from "fast-check";
import { expect, it } from "vitest";
import { Grammar, InputError } from "../../src/grammar/index.js";

it("reads %start, comments, alternatives, both quotes and continued lines", () => {
  const text = `\ufeff# note\r\n%start VP/NP\r\nS->VP/NP "it's" '#' # note\rVP/NP -> '"' | \\\n\u00a0 É |\n`;
  expect(String(Grammar.fromString(text))).toBe(
    `%start VP/NP\nS -> VP/NP "it's" '#'\nVP/NP -> '"'\nVP/NP -> É\nVP/NP ->\n`,
  );
});

it("counts a repeated rule once", () => {
  expect(Grammar.fromString("S -> 'a' | 'a'").parse(["a"]).count()).toBe(1n);
  expect(Grammar.fromString("S -> 'a' [.25] | 'a' [7.5e-1]").rules[0].probability).toBe(1);
});

it.each([
  ["S -> A\nA 'a'", `2:3: expected "->" after A, but found "'"`],
  ["S -> 'a", "1:6: the quote ' is never closed"],
  ["S -> 'a' [0.5", '1:10: the "[" is never closed'],
  ["S -> 'a' [1.5]", "1:10: expected a probability from 0 to 1, such as [0.25], but found [1.5]"],
  ["S -> 'a' [0,5]", "1:10: expected a probability from 0 to 1, such as [0.25], but found [0,5]"],
  ["S -> 'a' [1] | 'b'", "1:19: this rule has no probability, unlike the first rule"],
  ["S -> 'a' [1] B", '1:14: expected "|" or the end of the line after a probability, but found "B"'],
  ["S -> \\\n  ‘a’", '2:3: expected a nonterminal or a quoted terminal, but found "‘" (use straight quotes)'],
  ["S -> A -> B", '1:8: expected a nonterminal or a quoted terminal, but found "-"'],
  ["S -> 'a' [1]\nS -> 'a' [1]", "2:10: this rule is repeated, with probabilities that sum to more than 1"],
  ["%begin S", "1:1: the only directive is %start"],
  ["%start T\nS -> 'a'", "1:8: the start symbol T has no rules"],
  ["# nothing", "1:1: the grammar has no rules"],
])("gives the line, column and cause for %j", (text, message) => {
  expect(() => Grammar.fromString(text, { file: "g.cfg" })).toThrow(`g.cfg:${message}`);
});

it("writes any names and probabilities so that they read back", () => {
  const pieces = fc.constantFrom(..."a$,'\"#|[\\ \n-<>%_é😀", "_x0041", "_x0041_", "->", "__proto__");
  const name = fc.string({ unit: pieces, minLength: 1, maxLength: 4 });
  const symbol = fc.oneof(
    name,
    name.map((terminal) => ({ terminal })),
  );
  const probability = fc.double({ min: 0, max: 0.2, noNaN: true });
  const rule = fc
    .tuple(name, fc.array(symbol, { maxLength: 3 }), probability)
    .map(([lhs, rhs, probability]) => ({ lhs, rhs, probability }));
  const readsBack = (rules) => {
    const grammar = new Grammar(rules);
    expect(Grammar.fromString(String(grammar)).rules).toEqual(grammar.rules);
  };
  fc.assert(fc.property(fc.array(rule, { minLength: 1, maxLength: 4 }), readsBack), { seed: 6, numRuns: 500 });
});

it("either reads a damaged grammar and can use it, or says where it is wrong", () => {
  const clean = `%start S\nS -> A S 'b' [0.5] | [0.25] | A [.25]\n# note\nA -> "a" [0.5] | \\\n S [0.5]\n`;
  const inserted = fc.constantFrom("", "", ..."SAa'\"[]|\\%#.019 \n\r\0\u2028\ud800", "->", "[1]", "[0]");
  const edit = fc.tuple(fc.nat(clean.length), fc.nat(3), inserted);
  let read = 0;
  const survives = (edits) => {
    const text = edits.reduce((old, [at, cut, put]) => old.slice(0, at) + put + old.slice(at + cut), clean);
    let grammar: Grammar | undefined;
    try {
      grammar = Grammar.fromString(text);
      read++;
      grammar.check();
      const [cky, earley] = ["cky", "earley"].map((algorithm) => grammar.parse(["a", "b"], { algorithm }));
      expect(earley.count()).toBe(cky.count());
      expect(cky.best()?.tree.words() ?? ["a", "b"]).toEqual(["a", "b"]);
      cky.trace();
      grammar.toChomskyNormalForm();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      expect(error.message).toMatch(grammar ? /^.+$/ : /^input:\d+:\d+: [^\n]+$/);
    }
  };
  fc.assert(fc.property(fc.array(edit, { minLength: 1, maxLength: 3 }), survives), { seed: 7, numRuns: 1000 });
  expect(read).toBeGreaterThan(50);
});
