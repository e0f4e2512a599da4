// Checks the binding that tensorflow.sh built: Spanwise trains to the same loss on it, and parses to the same trees.
import assert from "node:assert/strict";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { loadParser, loadTreebank, train } from "../../dist/index.js";

const trees = await loadTreebank(fileURLToPath(new URL("../../data/sample/train.trees", import.meta.url)));
const dev = trees.slice(0, 20);
const out = mkdtempSync(join(tmpdir(), "spanwise-tensorflow-"));
const options = { train: trees, dev, out, overwrite: true, hidden: 64, epochs: 1, bfloat16: false };

const losses = {};
for (const backend of ["native", "tensorflow"]) losses[backend] = (await train({ ...options, backend })).best.loss;
console.log(`Loss over one epoch, on Node ${process.version}:`, losses);
assert.ok(Math.abs(losses.tensorflow / losses.native - 1) < 0.005);

const parses = [];
for (const backend of ["native", "tensorflow"]) {
  const parser = await loadParser(out, { backend });
  parses.push((await parser.parseTokens(dev.map((tree) => tree.words()))).map(({ tree }) => String(tree)));
}
assert.deepEqual(parses[1], parses[0]);
rmSync(out, { recursive: true });
