// Gives a model another temperature than the fitted one.
//   npx tsx experiments/set-temperature.ts MODEL TEMPERATURE OUT
import { writeAtomically } from "../src/io/atomic.js";
import { loadModel } from "../src/model/file.js";
import { packModel } from "../src/model/pack.js";

const [file, given, out] = process.argv.slice(2);
const temperature = Number(given);
if (!out || !(temperature > 0)) throw new Error("give a model, a temperature above 0 and a file to write");
const model = await loadModel(file);
await writeAtomically(out, packModel({ ...model, config: { ...model.config, temperature } }));
