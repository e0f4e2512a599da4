import { InputError } from "../io/errors.js";
import { displayName, listFiles, type ReadOptions, readLineChunks } from "../io/files.js";
import { BracketReader, type NumberedTree } from "./brackets.js";
import { normalizer } from "./normalize.js";
import type { Tree } from "./tree.js";

export interface TreebankOptions extends ReadOptions {
  /** Goes on past a malformed tree, which otherwise stops the reading with its file and line. */
  readonly skipInvalid?: boolean;
  /** Is told of each tree that `skipInvalid` passes over. */
  readonly onSkip?: (error: InputError) => void;
  /** Gives trees as they are written, not normalised. */
  readonly raw?: boolean;
}

/** A tree and where it starts. */
export interface LocatedTree extends NumberedTree {
  readonly file: string;
}

/** One place in a treebank. It has no tree if it is malformed, or if normalising leaves no word. */
export interface TreebankEntry {
  readonly file: string;
  readonly line: number;
  readonly tree?: Tree;
  readonly error?: InputError;
}

type Paths = string | readonly string[];

/** Streams the trees of files and folders, normalised but with their function tags. */
export async function* readTrees(paths: Paths, options: TreebankOptions = {}): AsyncIterable<Tree> {
  for await (const { tree } of readEntries(paths, options)) if (tree) yield tree;
}

/** `readTrees`, with each tree's file and line. */
export async function* readLocatedTrees(paths: Paths, options: TreebankOptions = {}): AsyncIterable<LocatedTree> {
  for await (const { tree, file, line } of readEntries(paths, options)) if (tree) yield { tree, file, line };
}

/** All the trees of `readTrees`, of which there must be at least one. */
export async function loadTreebank(paths: Paths, options: TreebankOptions = {}): Promise<Tree[]> {
  const trees: Tree[] = [];
  for await (const tree of readTrees(paths, options)) trees.push(tree);
  if (trees.length === 0) throw noTrees(paths);
  return trees;
}

export function noTrees(paths: Paths): InputError {
  const file = [paths].flat().map(displayName).join(", ");
  return new InputError("found no trees; expected brackets such as (S (NP (NNS Owls)) (VP (VBP hunt)))", { file });
}

/** Every place in a treebank, skipped ones included, for callers that must keep two files in step. */
export async function* readEntries(paths: Paths, options: TreebankOptions = {}): AsyncGenerator<TreebankEntry> {
  for (const path of await listFiles([paths].flat())) {
    const file = displayName(path);
    const prepare = options.raw ? (tree: Tree): Tree => tree : normalizer({ functionTags: true });
    for await (const items of readItems(path, options)) {
      for (const item of items) {
        if (item instanceof InputError) {
          if (!options.skipInvalid) throw item;
          options.onSkip?.(item);
          yield { file, line: item.location.line as number, error: item };
        } else yield { file, line: item.line, tree: prepare(item.tree) };
      }
    }
  }
}

async function* readItems(path: string, options: ReadOptions): AsyncGenerator<(NumberedTree | InputError)[]> {
  const reader = new BracketReader({ file: displayName(path), treebank: true });
  for await (const lines of readLineChunks(path, options)) yield reader.read(lines);
  yield reader.end();
}
