import { type Component, components, refuseHugeCycle } from "./components.js";
import { dot, type Semiring, zeroMatrix } from "./semiring.js";

/** No node, symbol or rule. */
export const NONE = -1;

/** One way to build a node, from up to two others. `rule` is the grammar's rule that this step finishes, if any. */
export interface Edge {
  readonly rule: number;
  readonly left: number;
  readonly right: number;
}

/** Nodes 0 … size − 1, each with at least one derivation. Unary and empty rules can make it cyclic. */
export interface Hypergraph {
  readonly size: number;
  edges(node: number): Edge[];
}

/** A semiring, with its value for each rule of one grammar; `NONE` has the value one. */
export interface Weighting<Value> {
  readonly semiring: Semiring<Value>;
  weight(rule: number): Value;
}

/** The nodes under `roots`, children first. */
export function bottomUp(graph: Hypergraph, roots: Iterable<number>): Component[] {
  return components(graph.size, roots, (node) => {
    const children: number[] = [];
    for (const { left, right } of graph.edges(node)) {
      if (left !== NONE) children.push(left);
      if (right !== NONE) children.push(right);
    }
    return children;
  });
}

/** The sum over each node's derivations, for the nodes in `order`. */
export function inside<Value>(graph: Hypergraph, order: Component[], weighting: Weighting<Value>): Value[] {
  const { semiring } = weighting;
  const values = new Array<Value>(graph.size).fill(semiring.zero);
  const sumEdges = (node: number): Value =>
    graph.edges(node).reduce((sum, edge) => semiring.plus(sum, edgeValue(edge, values, weighting)), semiring.zero);
  for (const component of order) {
    if (component.cyclic) solveCycle(graph, component, component.nodes.map(sumEdges), values, weighting);
    else values[component.nodes[0]] = sumEdges(component.nodes[0]);
  }
  return values;
}

export function edgeValue<Value>({ rule, left, right }: Edge, values: Value[], weighting: Weighting<Value>): Value {
  const { times } = weighting.semiring;
  const withLeft = left === NONE ? weighting.weight(rule) : times(weighting.weight(rule), values[left]);
  return right === NONE ? withLeft : times(withLeft, values[right]);
}

const MAX_NEWTON_STEPS = 100;

/**
 * Newton's method for x = f(x), from x = 0, where `residual` is f(0). An edge has at most two children, so f is
 * quadratic, and the next residual is f's quadratic part at the last step: no semiring has to subtract. Only empty
 * spans have such a part; any other cycle is solved by the first step.
 */
function solveCycle<Value>(
  graph: Hypergraph,
  cycle: Component,
  residual: Value[],
  values: Value[],
  weighting: Weighting<Value>,
): void {
  const { semiring } = weighting;
  const { zero, plus, times } = semiring;
  for (let round = 0; round < MAX_NEWTON_STEPS && residual.some((value) => value !== zero); round++) {
    const paths = cyclePaths(graph, cycle, values, weighting);
    const step = new Map(cycle.nodes.map((node, row) => [node, dot(paths[row], residual, semiring)]));
    let settled = true;
    for (const [node, gain] of step) {
      const value = plus(values[node], gain);
      settled &&= semiring.settled(values[node], value);
      values[node] = value;
    }
    if (settled) return;
    const quadratic = ({ rule, left, right }: Edge): Value =>
      times(weighting.weight(rule), times(step.get(left) ?? zero, step.get(right) ?? zero));
    residual = cycle.nodes.map((node) => graph.edges(node).reduce((sum, edge) => plus(sum, quadratic(edge)), zero));
  }
}

/** [from][to]: the summed weight of the paths that lead down from one node of a cycle to another. */
function cyclePaths<Value>(
  graph: Hypergraph,
  cycle: Component,
  values: Value[],
  weighting: Weighting<Value>,
): Value[][] {
  refuseHugeCycle(cycle);
  const { semiring } = weighting;
  const places = new Map(cycle.nodes.map((node, place) => [node, place]));
  const steps = zeroMatrix(places.size, semiring);
  for (const [node, from] of places) {
    forEachChild(graph.edges(node), values, weighting, (child, weight) => {
      const to = places.get(child);
      if (to !== undefined) steps[from][to] = semiring.plus(steps[from][to], weight);
    });
  }
  return semiring.closure(steps);
}

/** Visits each child of each edge, with the value of the rest of the edge. */
function forEachChild<Value>(
  edges: Edge[],
  values: Value[],
  { semiring, weight }: Weighting<Value>,
  visit: (child: number, rest: Value) => void,
): void {
  for (const { rule, left, right } of edges) {
    if (left !== NONE) visit(left, right === NONE ? weight(rule) : semiring.times(weight(rule), values[right]));
    if (right !== NONE) visit(right, left === NONE ? weight(rule) : semiring.times(weight(rule), values[left]));
  }
}

export interface Outside<Value> {
  /** The sum over each node's contexts under the root. */
  readonly values: Value[];
  /** For a node on a cycle, the sum over the paths from it back to itself, the empty one included. */
  readonly loops: Map<number, Value>;
}

/** The outside algorithm. `order` is `bottomUp(graph, [root])`. */
export function outside<Value>(
  graph: Hypergraph,
  root: number,
  order: Component[],
  insides: Value[],
  weighting: Weighting<Value>,
): Outside<Value> {
  const { semiring } = weighting;
  const values = new Array<Value>(graph.size).fill(semiring.zero);
  const loops = new Map<number, Value>();
  values[root] = semiring.one;
  for (const component of order.toReversed()) {
    const { nodes } = component;
    let totals = nodes.map((node) => values[node]);
    if (component.cyclic) {
      const paths = cyclePaths(graph, component, insides, weighting);
      const column = (to: number): Value[] => paths.map((row) => row[to]);
      totals = nodes.map((_, to) => dot(totals, column(to), semiring));
      for (const [place, node] of nodes.entries()) loops.set(node, paths[place][place]);
    }
    for (const [place, node] of nodes.entries()) {
      forEachChild(graph.edges(node), insides, weighting, (child, rest) => {
        values[child] = semiring.plus(values[child], semiring.times(totals[place], rest));
      });
    }
    // The totals already hold what the nodes of a cycle have just passed to each other.
    for (const [place, node] of nodes.entries()) values[node] = totals[place];
  }
  return { values, loops };
}
