// Takes the rare unary chains out of a model. Every span is scored for every chain, so these cost time and are hardly
// ever chosen. Each label and tag stays.
//   npx tsx experiments/trim-grammar.ts MODEL TREES... --least COUNT --out FILE
import { parseArgs } from "node:util";
import { derivationOf } from "../src/crf/derivation.js";
import { writeAtomically } from "../src/io/atomic.js";
import { loadModel } from "../src/model/file.js";
import { packModel } from "../src/model/pack.js";
import { symbolsOf } from "../src/tree/binarize.js";
import { normalize } from "../src/tree/normalize.js";
import { readTrees } from "../src/tree/read/treebank.js";
import { reshape } from "./reshape.js";

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { least: { type: "string" }, out: { type: "string" } },
});
const [modelFile, ...treeFiles] = positionals;
if (treeFiles.length === 0 || !flags.least || !flags.out) throw new Error("give a model, trees, --least and --out");

const counts = { phrases: new Map<string, number>(), words: new Map<string, number>() };
for await (const tree of readTrees(treeFiles, { tagged: true })) {
  const bare = normalize(tree);
  if (!bare) continue;
  const { chains, bounds } = derivationOf(bare);
  for (const [at, chain] of chains.entries()) {
    const table = bounds[2 * at + 1] - bounds[2 * at] === 1 ? counts.words : counts.phrases;
    table.set(chain, (table.get(chain) ?? 0) + 1);
  }
}

const model = await loadModel(modelFile);
const old = model.config.grammar;
const kept = (kind: keyof typeof counts, least: number): string[] =>
  old[kind].filter((chain) => symbolsOf(chain).length === 1 || (counts[kind].get(chain) ?? 0) >= least);
// A sentence has far fewer words than spans, so their chains cost little.
const grammar = { ...old, phrases: kept("phrases", Number(flags.least)), words: kept("words", 1) };
await writeAtomically(flags.out, packModel(await reshape(model, { ...model.config, grammar })));
console.error(`${grammar.phrases.length} of ${old.phrases.length} phrases' chains are left`);
console.error(`${grammar.words.length} of ${old.words.length} words' chains are left`);
