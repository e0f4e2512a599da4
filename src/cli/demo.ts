// `npm start`: the whole job, on the sample treebank.
import { fileURLToPath } from "node:url";
import { openEngine } from "../engine/engine.js";
import { evaluate, exportModel, loadParser, loadTreebank, renderText, train } from "../index.js";
import { clearBar, trainingReports } from "./progress.js";

const path = (relative: string): string => fileURLToPath(new URL(`../../${relative}`, import.meta.url));
const SENTENCE = "Workers dumped sacks into a bin.";

const { name, kernels } = await openEngine();
console.log(`1. Training on data/sample (${name} backend, ${kernels.instructionSet}, ${kernels.threads} threads)`);
const trees = await loadTreebank(path("data/sample/train.trees"));
const { model } = await train({
  train: trees.filter((_, at) => at % 10 !== 0),
  dev: trees.filter((_, at) => at % 10 === 0),
  out: path("runs/sample"),
  epochs: 12,
  overwrite: true,
  ...trainingReports,
});
clearBar();

const exported = path("runs/sample.safetensors");
const bytes = await exportModel(model, { out: exported, overwrite: true });
console.log(`2. Exported runs/sample.safetensors (int8, ${(bytes / 1e6).toFixed(1)} MB)`);

const parser = await loadParser(exported);
const gold = await loadTreebank(path("data/sample/dev.trees"));
const parses = await parser.parseTokens(gold.map((tree) => tree.words()));
const { labeled, unlabeled } = evaluate(
  gold,
  parses.map(({ tree }) => tree),
);
console.log(
  `3. Reloaded it and parsed ${gold.length} held-out sentences: labelled F1 ${labeled.f1.toFixed(1)}, unlabelled ${unlabeled.f1.toFixed(1)}`,
);
console.log("   This score is a smoke test: the sample is tiny, and its trees are model-labelled.");
console.log(`   ${parses[0].tree}`);

const [parse] = await (await loadParser()).parse(SENTENCE);
console.log(`4. The shipped English model:\n\n${renderText(parse.tree)}`);
