// Sets a model's temperature, and makes it more cautious with function tags. Those are learned on gold trees, but given
// to parses, in which a doubtful phrase often hangs in the wrong place.
//   npx tsx experiments/adjust.ts MODEL --temperature T --caution NATS --out FILE
import { parseArgs } from "node:util";
import type { FloatWeight } from "../src/engine/weights.js";
import { writeAtomically } from "../src/io/atomic.js";
import { loadModel } from "../src/model/file.js";
import { packModel } from "../src/model/pack.js";

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { temperature: { type: "string" }, caution: { type: "string" }, out: { type: "string" } },
});
const temperature = Number(flags.temperature);
const caution = Number(flags.caution);
if (positionals.length !== 1 || !(temperature > 0) || !Number.isFinite(caution) || !flags.out) {
  throw new Error("give a model, a --temperature above 0, --caution and --out");
}
const model = await loadModel(positionals[0]);
const biases = model.weights.get("functions.tags.bias") as FloatWeight;
biases.values[model.config.functionTags.indexOf("")] += caution;
await writeAtomically(flags.out, packModel({ ...model, config: { ...model.config, temperature } }));
