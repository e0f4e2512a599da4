import { InputError } from "../../io/errors.js";
import { Random } from "../../io/random.js";
import { normalize } from "../../tree/normalize.js";
import { loadTreebank, noTrees, readTrees, type TreebankOptions } from "../../tree/read/treebank.js";
import { Tree } from "../../tree/tree.js";
import { DEFAULT_ARCHITECTURE, type Settings, withDefaults } from "../settings.js";
import { Corpus } from "./corpus.js";
import { varyTree } from "./noise.js";

/** Files and folders, or trees. */
export type Treebank = string | readonly string[] | readonly Tree[];

export interface TrainingData {
  readonly gold: Corpus;
  /** A teacher's trees. */
  readonly silver: Corpus;
  readonly dev: readonly Tree[];
}

export interface DataOptions extends Pick<TreebankOptions, "encoding" | "leaves" | "skipInvalid" | "onSkip"> {
  readonly train: Treebank;
  readonly dev: Treebank;
  /** Trees that a model made. They are mixed with the gold ones, a share in each epoch. */
  readonly silver?: Treebank;
  readonly onWarning?: (message: string) => void;
}

const isTrees = (treebank: Treebank): treebank is readonly Tree[] => treebank[0] instanceof Tree;
const normalized = (trees: readonly Tree[]): Tree[] =>
  trees.flatMap((tree) => normalize(tree, { functionTags: true }) ?? []);

export async function readData(options: DataOptions, given: Partial<Settings>): Promise<TrainingData> {
  // The settings of the data have the same defaults in every architecture.
  const settings = withDefaults({ ...given, arch: DEFAULT_ARCHITECTURE }, 1);
  const { longestSentence, seed } = settings;
  const random = new Random(seed);
  const reading = { ...options, tagged: true };
  const read = async (treebank: Treebank): Promise<Corpus> => {
    const corpus = new Corpus();
    let tooLong = 0;
    for await (const tree of isTrees(treebank) ? normalized(treebank) : readTrees(treebank, reading)) {
      if (tree.words().length > longestSentence) tooLong++;
      else corpus.add(varyTree(tree, settings, random));
    }
    const limit = `more than ${longestSentence} words (the longestSentence setting)`;
    if (corpus.words === 0)
      throw tooLong > 0
        ? new InputError(`every training tree has ${limit}`)
        : noTrees(isTrees(treebank) ? [] : treebank);
    if (tooLong > 0) options.onWarning?.(`left out ${tooLong} training tree${tooLong === 1 ? "" : "s"} with ${limit}`);
    return corpus;
  };
  const gold = await read(options.train);
  const dev = isTrees(options.dev) ? normalized(options.dev) : await loadTreebank(options.dev, reading);
  return { gold, dev, silver: options.silver ? await read(options.silver) : new Corpus() };
}
