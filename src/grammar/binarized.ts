import { type Component, components, refuseHugeCycle } from "./components.js";
import { bottomUp, type Edge, type Hypergraph, inside, NONE, type Weighting } from "./hypergraph.js";
import type { NumberedGrammar } from "./numbered.js";
import { dot, type Semiring, zeroMatrix } from "./semiring.js";

/** `parent → left right`. A unary production has no `right`, and an empty one has no `left` either. */
export interface Production extends Edge {
  readonly parent: number;
}

/** `parent` covers the same words as one child: by a unary rule, or because the other child, `vanished`, is empty. */
export interface Link {
  readonly parent: number;
  readonly rule: number;
  readonly vanished: number;
}

/**
 * A grammar whose rules have at most two children. `A → B C D` becomes `A → [B C] D` and `[B C] → B C`; the prefix
 * symbols are numbered after the grammar's own, and rules share them. Unary and empty rules stay, so derivations
 * match those of the grammar as written one to one.
 */
export class BinarizedGrammar {
  readonly byParent: Production[][];
  /** Binary productions only. */
  readonly byLeft: Production[][];
  /** By child. */
  readonly links: Link[][];
  /** The symbols that derive the empty string, and each symbol's place among them or `NONE`. */
  readonly nullables: number[] = [];
  readonly nullablePlace: Int32Array;
  /** The symbols in an order where links lead forward, or within a cycle, whose members stand together. */
  readonly byRank: number[];
  readonly rank: Int32Array;
  readonly cycles = new Map<number, Component>();
  private readonly weighted = new Map<unknown, unknown>();

  constructor(readonly source: NumberedGrammar) {
    const nullable = source.nullable();
    this.byParent = source.symbols.map(() => []);
    this.addProductions(nullable);
    this.nullablePlace = Int32Array.from(nullable, (can, symbol) => (can ? this.nullables.push(symbol) - 1 : NONE));
    this.byLeft = this.byParent.map(() => []);
    this.links = this.byParent.map(() => []);
    for (const productions of this.byParent) {
      for (const production of productions) {
        const { parent, rule, left, right } = production;
        if (left === NONE) continue;
        if (right === NONE || nullable[right]) this.links[left].push({ parent, rule, vanished: right });
        if (right === NONE) continue;
        if (nullable[left]) this.links[right].push({ parent, rule, vanished: left });
        this.byLeft[left].push(production);
      }
    }
    const parents = (child: number): number[] => this.links[child].map((link) => link.parent);
    this.byRank = [];
    this.rank = new Int32Array(this.size);
    for (const component of components(this.size, this.links.keys(), parents).reverse()) {
      if (component.cyclic) this.cycles.set(component.nodes[0], component);
      for (const symbol of component.nodes) this.rank[symbol] = this.byRank.push(symbol) - 1;
    }
  }

  get size(): number {
    return this.byParent.length;
  }

  /** The derivations of the empty string; a node is a place in `nullables`. */
  get emptyDerivations(): Hypergraph {
    const vanishes = (symbol: number): boolean => symbol === NONE || this.nullablePlace[symbol] !== NONE;
    const place = (symbol: number): number => (symbol === NONE ? NONE : this.nullablePlace[symbol]);
    const edges = (node: number): Edge[] =>
      this.byParent[this.nullables[node]]
        .filter(({ left, right }) => vanishes(left) && vanishes(right))
        .map(({ rule, left, right }) => ({ rule, left: place(left), right: place(right) }));
    return { size: this.nullables.length, edges };
  }

  /** The grammar's own symbols that a symbol stands for. */
  expand(symbol: number): number[] {
    const reversed: number[] = [];
    for (; symbol >= this.source.symbols.length; symbol = this.byParent[symbol][0].left) {
      reversed.push(this.byParent[symbol][0].right);
    }
    return [symbol, ...reversed.reverse()];
  }

  unaryClosure<Value>(semiring: Semiring<Value>): UnaryClosure<Value> {
    if (!this.weighted.has(semiring)) this.weighted.set(semiring, new UnaryClosure(this, semiring));
    return this.weighted.get(semiring) as UnaryClosure<Value>;
  }

  /** Fills `byParent`, and extends `nullable` to the prefixes. */
  private addProductions(nullable: boolean[]): void {
    const { lhs, rhs, symbols } = this.source;
    const prefixes = new Map<number, number>();
    const extend = (left: number, right: number): number => {
      const key = left * symbols.length + right;
      let parent = prefixes.get(key);
      if (parent === undefined) {
        parent = this.size;
        prefixes.set(key, parent);
        this.byParent.push([{ parent, rule: NONE, left, right }]);
        nullable.push(nullable[left] && nullable[right]);
      }
      return parent;
    };
    for (const [rule, children] of rhs.entries()) {
      const left = children.length > 1 ? children.slice(0, -1).reduce(extend) : (children[0] ?? NONE);
      const right = children.length > 1 ? children[children.length - 1] : NONE;
      this.byParent[lhs[rule]].push({ parent: lhs[rule], rule, left, right });
    }
  }
}

/** Applies the unary and empty rules of one grammar in one semiring, to one span at a time. */
export class UnaryClosure<Value> {
  /** The value of the empty string, for each of the grammar's `nullables`. */
  readonly empty: Value[];
  private readonly weighting: Weighting<Value>;
  private readonly paths = new Map<Component, Value[][]>();
  /** The span so far: the symbols found, and by symbol whether it is among them, and its value if so. */
  private found: number[] = [];
  private readonly present: Uint8Array;
  private readonly sums: Value[];

  constructor(
    private readonly grammar: BinarizedGrammar,
    private readonly semiring: Semiring<Value>,
  ) {
    const graph = grammar.emptyDerivations;
    this.weighting = grammar.source.weighting(semiring);
    this.empty = inside(graph, bottomUp(graph, grammar.nullables.keys()), this.weighting);
    this.present = new Uint8Array(grammar.size);
    this.sums = new Array<Value>(grammar.size).fill(semiring.zero);
  }

  add(symbol: number, value: Value): void {
    if (this.present[symbol]) {
      this.sums[symbol] = this.semiring.plus(this.sums[symbol], value);
    } else {
      this.present[symbol] = 1;
      this.sums[symbol] = value;
      this.found.push(symbol);
    }
  }

  /** Ends the span: visits, in rank order, the symbols added and all that link to them, with their full values. */
  close(visit: (symbol: number, value: Value) => void): void {
    const { grammar, semiring, found, sums } = this;
    if (found.length === 0) return;
    for (const symbol of found) {
      for (const { parent } of grammar.links[symbol]) if (!this.present[parent]) this.add(parent, semiring.zero);
    }
    const ranks = new Int32Array(found.length);
    for (let place = 0; place < found.length; place++) {
      ranks[place] = grammar.rank[found[place]];
      this.present[found[place]] = 0;
    }
    this.found = [];
    ranks.sort();
    for (let place = 0; place < ranks.length; ) {
      const cycle = grammar.cycles.get(grammar.byRank[ranks[place]]);
      if (cycle) this.solve(cycle);
      const last = ranks[place] + (cycle ? cycle.nodes.length - 1 : 0);
      for (; place < ranks.length && ranks[place] <= last; place++) {
        const symbol = grammar.byRank[ranks[place]];
        for (const link of grammar.links[symbol]) {
          if (grammar.rank[link.parent] <= last) continue;
          sums[link.parent] = semiring.plus(sums[link.parent], semiring.times(this.weigh(link), sums[symbol]));
        }
        visit(symbol, sums[symbol]);
      }
    }
  }

  private weigh({ rule, vanished }: Link): Value {
    const weight = this.weighting.weight(rule);
    return vanished === NONE ? weight : this.semiring.times(weight, this.empty[this.grammar.nullablePlace[vanished]]);
  }

  private solve(cycle: Component): void {
    const paths = this.paths.get(cycle) ?? this.findPaths(cycle);
    const entering = cycle.nodes.map((symbol) => this.sums[symbol]);
    for (const [place, symbol] of cycle.nodes.entries()) this.sums[symbol] = dot(paths[place], entering, this.semiring);
  }

  /** [parent][child]: the summed weight of every chain of links between two symbols of a cycle. */
  private findPaths(cycle: Component): Value[][] {
    refuseHugeCycle(cycle);
    const { grammar, semiring } = this;
    const steps = zeroMatrix(cycle.nodes.length, semiring);
    for (const [child, symbol] of cycle.nodes.entries()) {
      for (const link of grammar.links[symbol]) {
        const row = steps[grammar.rank[link.parent] - grammar.rank[cycle.nodes[0]]];
        if (row) row[child] = semiring.plus(row[child], this.weigh(link));
      }
    }
    const paths = semiring.closure(steps);
    this.paths.set(cycle, paths);
    return paths;
  }
}
