import { createHash } from "node:crypto";
import type { TrainingTree } from "../../architectures/architecture.js";
import { derivationOf } from "../../crf/derivation.js";
import { foldWord } from "../../text/fold.js";
import { splitLabel } from "../../tree/labels.js";
import { Tree } from "../../tree/tree.js";

/** Checkpoints hold hashes of this spelling, in which no space parts a backslash from its bracket. */
export const fingerprintText = (tree: Tree): string => String(tree).replaceAll("\\ )", "\\)");

/** Examples that share one copy of each string. */
export class Corpus {
  readonly examples: TrainingTree[] = [];
  words = 0;
  private readonly strings = new Map<string, string>();
  private readonly hash = createHash("sha256");

  /** Takes a normalised tree with its function tags. */
  add(tree: Tree): void {
    const intern = (text: string): string =>
      this.strings.get(text) ?? (this.strings.set(text, text).get(text) as string);
    const phrases: string[] = [];
    const bounds: number[] = [];
    let position = 0;
    const strip = (node: Tree, parent: string): Tree => {
      if (node.isPreterminal) {
        position++;
        return node;
      }
      const { category, functionTags } = splitLabel(node.label);
      phrases.push(intern(category), intern(parent), intern(functionTags.map((tag) => `-${tag}`).join("")));
      const end = bounds.push(position, 0) - 1;
      const children = node.subtrees.map((child) => strip(child, category));
      bounds[end] = position;
      return new Tree(category, children);
    };
    const bare = new Tree(
      tree.label,
      tree.subtrees.map((child) => strip(child, tree.label)),
    );
    const words = tree.words().map((word) => intern(foldWord(word)));
    this.examples.push({
      ...derivationOf(bare, intern),
      words,
      phrases: phrases.slice(),
      phraseBounds: Int16Array.from(bounds),
    });
    this.words += words.length;
    this.hash.update(fingerprintText(tree));
  }

  /** Changes if any tree does. */
  fingerprint(): string {
    return this.hash.copy().digest("hex");
  }
}

const LEAST_TAG_SET_COUNT = 3;

/** The sets of function tags that occur a few times, after all that `base` has. The empty set is first. */
export function readFunctionTags(examples: readonly TrainingTree[], base: readonly string[] = []): string[] {
  const counts = new Map<string, number>();
  for (const { phrases } of examples) {
    for (let at = 2; at < phrases.length; at += 3) counts.set(phrases[at], (counts.get(phrases[at]) ?? 0) + 1);
  }
  const common = [...counts].filter(([, count]) => count >= LEAST_TAG_SET_COUNT).map(([tags]) => tags);
  return [...new Set(["", ...base, ...common.sort()])];
}
