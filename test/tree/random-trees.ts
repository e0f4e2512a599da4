import type { Random } from "../../src/io/random.js";
import { Tree } from "../../src/tree/tree.js";

export const pick = <Item>(random: Random, items: readonly Item[]): Item => items[random.below(items.length)];

/** A phrase of one to four children, at most `depth` phrases deep. */
export function randomTree(
  random: Random,
  depth: number,
  alphabet: { phrases: string[]; tags: string[]; words: string[] },
): Tree {
  const children = Array.from({ length: 1 + random.below(4) }, () =>
    depth > 1 && random.below(2) === 0
      ? randomTree(random, depth - 1, alphabet)
      : new Tree(pick(random, alphabet.tags), [pick(random, alphabet.words)]),
  );
  return new Tree(pick(random, alphabet.phrases), children);
}
