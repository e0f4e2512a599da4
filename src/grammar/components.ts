import { InputError } from "../io/errors.js";

/** Nodes that all reach each other. A lone node is cyclic only if it is its own successor. */
export interface Component {
  readonly nodes: number[];
  readonly cyclic: boolean;
}

/** A cycle is solved as a dense matrix, in cubic time. */
const MAX_CYCLE = 1000;

export function refuseHugeCycle({ nodes }: Component): void {
  if (nodes.length > MAX_CYCLE) {
    throw new InputError(`${nodes.length} symbols form one cycle of unary or empty rules; the limit is ${MAX_CYCLE}`);
  }
}

/**
 * The strongly connected components that `roots` reach, each after all those that it reaches (Tarjan's algorithm, on
 * a stack of its own, since a chart is deeper than the call stack).
 */
export function components(size: number, roots: Iterable<number>, successors: (node: number) => number[]): Component[] {
  const FINISHED = size + 1;
  const order = new Int32Array(size);
  const open: number[] = [];
  const path: { node: number; pending: number[]; next: number; lowest: number }[] = [];
  const found: Component[] = [];
  let visited = 0;
  const enter = (node: number): void => {
    order[node] = ++visited;
    open.push(node);
    path.push({ node, pending: successors(node), next: 0, lowest: visited });
  };
  for (const root of roots) {
    if (order[root] === 0) enter(root);
    while (path.length > 0) {
      const frame = path[path.length - 1];
      if (frame.next < frame.pending.length) {
        const successor = frame.pending[frame.next++];
        if (order[successor] === 0) enter(successor);
        else frame.lowest = Math.min(frame.lowest, order[successor]);
        continue;
      }
      path.pop();
      if (frame.lowest < order[frame.node]) {
        const caller = path[path.length - 1];
        caller.lowest = Math.min(caller.lowest, frame.lowest);
        continue;
      }
      const nodes = open.splice(open.lastIndexOf(frame.node));
      for (const node of nodes) order[node] = FINISHED;
      found.push({ nodes, cyclic: nodes.length > 1 || frame.pending.includes(frame.node) });
    }
  }
  return found;
}
