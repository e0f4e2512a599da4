/** A word (or, for tagged input, a tag) on the right of a rule. */
export interface Terminal {
  readonly terminal: string;
}

/** A string is a nonterminal. */
export type GrammarSymbol = string | Terminal;

/** `lhs → rhs`. In a PCFG every rule has a probability; in a CFG none has. */
export interface Rule {
  readonly lhs: string;
  readonly rhs: readonly GrammarSymbol[];
  readonly probability?: number;
}

export interface RuleSet {
  readonly start: string;
  readonly rules: readonly Rule[];
}

/** Equal for two rules just when they have the same two sides. */
export function ruleKey({ lhs, rhs }: Rule): string {
  let key = `${lhs.length}:${lhs}`;
  for (const symbol of rhs) {
    key += typeof symbol === "string" ? `${symbol.length}:${symbol}` : `${symbol.terminal.length}'${symbol.terminal}`;
  }
  return key;
}

/** Turns one weight a rule into probabilities that sum to 1 for each left side. A side with no weight is untouched. */
export function normalizeRules(rules: readonly Rule[], weights: ArrayLike<number>): Rule[] {
  const totals = new Map<string, number>();
  for (const [index, { lhs }] of rules.entries()) totals.set(lhs, (totals.get(lhs) ?? 0) + weights[index]);
  return rules.map((rule, index) => {
    const total = totals.get(rule.lhs);
    return total ? { ...rule, probability: weights[index] / total } : rule;
  });
}
