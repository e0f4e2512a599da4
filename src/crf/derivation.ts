import { binarize } from "../tree/binarize.js";
import type { Tree } from "../tree/tree.js";

/** A binarised tree's 2n − 1 nodes in pre-order, small enough to hold millions. A root with one child is left out. */
export interface Derivation {
  readonly chains: readonly string[];
  /** Each node's start and end. */
  readonly bounds: Int16Array;
}

/** For a normalised tree without function tags. `intern` lets a corpus share one copy of each chain. */
export function derivationOf(tree: Tree, intern: (chain: string) => string = (chain) => chain): Derivation {
  const binary = binarize(tree);
  const nodes = binary.nodes().slice(binary.children.length === 1 ? 1 : 0);
  const bounds = new Int16Array(2 * nodes.length);
  for (const [at, { start, end }] of nodes.entries()) {
    bounds[2 * at] = start;
    bounds[2 * at + 1] = end;
  }
  return { chains: nodes.map(({ node }) => intern(node.label)), bounds };
}

/** Calls `visit` with the places of each binary node and its two children. */
export function forEachBranching(
  { bounds }: Derivation,
  visit: (parent: number, left: number, right: number) => void,
): void {
  const width = (node: number): number => bounds[2 * node + 1] - bounds[2 * node];
  for (let node = 0; 2 * node < bounds.length; node++) {
    if (width(node) > 1) visit(node, node + 1, node + 2 * width(node + 1));
  }
}
