import { NONE, type Weighting } from "./hypergraph.js";
import type { GrammarSymbol, Rule, RuleSet } from "./rule.js";
import type { Semiring } from "./semiring.js";

/** A grammar with its symbols, terminal and not, numbered from 0. Rules keep their places. */
export class NumberedGrammar {
  readonly rules: readonly Rule[];
  readonly symbols: GrammarSymbol[] = [];
  readonly nonterminals = new Map<string, number>();
  readonly terminals = new Map<string, number>();
  readonly start: number;
  readonly lhs: number[];
  readonly rhs: number[][];
  /** The rules that expand each symbol. */
  readonly rulesOf: number[][];
  private readonly weightings = new Map<unknown, unknown>();

  constructor({ start, rules }: RuleSet) {
    this.rules = rules;
    this.start = this.number(start);
    this.lhs = rules.map((rule) => this.number(rule.lhs));
    this.rhs = rules.map((rule) => rule.rhs.map((symbol) => this.number(symbol)));
    this.rulesOf = this.symbols.map(() => []);
    for (let rule = 0; rule < rules.length; rule++) this.rulesOf[this.lhs[rule]].push(rule);
  }

  get isProbabilistic(): boolean {
    return this.rules[0].probability !== undefined;
  }

  isTerminal(symbol: number): boolean {
    return typeof this.symbols[symbol] === "object";
  }

  weighting<Value>(semiring: Semiring<Value>): Weighting<Value> {
    if (!this.weightings.has(semiring)) {
      const weights = this.rules.map((rule) => semiring.weight(rule.probability ?? 1));
      const weight = (rule: number): Value => (rule === NONE ? semiring.one : weights[rule]);
      this.weightings.set(semiring, { semiring, weight });
    }
    return this.weightings.get(semiring) as Weighting<Value>;
  }

  /** Which symbols derive some sentence, by the rules that `usable` admits. */
  productive(usable: (rule: number) => boolean = () => true): boolean[] {
    return this.deriving([...this.terminals.values()], usable);
  }

  /** Which symbols derive the empty string. */
  nullable(): boolean[] {
    return this.deriving([], () => true);
  }

  /** Which symbols derive a string of `seeds` alone, in time linear in the grammar. */
  private deriving(seeds: number[], usable: (rule: number) => boolean): boolean[] {
    const missing = this.rhs.map((rhs) => rhs.length);
    const found = new Set(seeds);
    for (const [rule, count] of missing.entries()) if (count === 0 && usable(rule)) found.add(this.lhs[rule]);
    if (found.size > 0) {
      const uses = this.symbols.map((): number[] => []);
      for (const [rule, rhs] of this.rhs.entries()) if (usable(rule)) for (const child of rhs) uses[child].push(rule);
      for (const symbol of found) for (const rule of uses[symbol]) if (--missing[rule] === 0) found.add(this.lhs[rule]);
    }
    return this.symbols.map((_, symbol) => found.has(symbol));
  }

  private number(symbol: GrammarSymbol): number {
    const table = typeof symbol === "string" ? this.nonterminals : this.terminals;
    const name = typeof symbol === "string" ? symbol : symbol.terminal;
    let number = table.get(name);
    if (number === undefined) {
      number = this.symbols.push(symbol) - 1;
      table.set(name, number);
    }
    return number;
  }
}
