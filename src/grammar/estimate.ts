import { InputError } from "../io/errors.js";
import { ROOT_LABEL, type Tree } from "../tree/tree.js";
import { type GrammarSymbol, normalizeRules, type Rule, type RuleSet, ruleKey } from "./rule.js";

export interface EstimateOptions {
  /** With `tags`, the words are dropped and their tags are the terminals. Default: `words`. */
  readonly terminals?: "words" | "tags";
}

/** The relative-frequency PCFG of some trees. If their roots differ, it starts from a new `TOP` above them. */
export function relativeFrequencies(trees: Iterable<Tree>, { terminals = "words" }: EstimateOptions): RuleSet {
  const byLhs = new Map<string, Map<string, { rule: Rule; count: number }>>();
  const count = (rule: Rule, times: number): void => {
    const rules = byLhs.get(rule.lhs) ?? new Map<string, { rule: Rule; count: number }>();
    const key = ruleKey(rule);
    const entry = rules.get(key) ?? { rule, count: 0 };
    entry.count += times;
    byLhs.set(rule.lhs, rules.set(key, entry));
  };
  const isTag = (node: Tree): boolean => terminals === "tags" && node.isPreterminal;
  const symbol = (child: Tree | string): GrammarSymbol =>
    typeof child === "string" ? { terminal: child } : isTag(child) ? { terminal: child.label } : child.label;

  const roots = new Map<string, number>();
  for (const tree of trees) {
    for (const { node, parent } of tree.nodes()) {
      if (!isTag(node)) count({ lhs: node.label, rhs: node.children.map(symbol) }, 1);
      else if (!parent) count({ lhs: node.label, rhs: [symbol(node)] }, 1);
    }
    roots.set(tree.label, (roots.get(tree.label) ?? 0) + 1);
  }
  if (roots.size === 0) throw new InputError("there are no trees to estimate a grammar from");
  const start = roots.size === 1 ? [...roots.keys()][0] : ROOT_LABEL;
  for (const [root, times] of roots) if (root !== start) count({ lhs: start, rhs: [root] }, times);

  const entries = [...byLhs.values()].flatMap((rules) => [...rules.values()].sort((a, b) => b.count - a.count));
  const counts = entries.map((entry) => entry.count);
  return {
    start,
    rules: normalizeRules(
      entries.map((entry) => entry.rule),
      counts,
    ),
  };
}
