import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, readFileSync, watch, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, it } from "vitest";
import { cli, scratchFolder, spanwise } from "../support.js";
import { flagsOf, writeTinyData } from "../train/tiny.js";

const folder = scratchFolder();
const data = writeTinyData(folder);
const command = (name, options = {}) => [
  "train",
  ...flagsOf({ ...data, out: join(folder, name), epochs: 8, threads: 1, ...options }),
];
const modelOf = (name) => readFileSync(join(folder, name, "model.safetensors"));

/** Resumes a run, and signals it at the `nth` change to a file in its folder. */
async function interrupt(name, signal, file, nth, options) {
  mkdirSync(join(folder, name), { recursive: true });
  const child = spawn(process.execPath, [cli, ...command(name, options), "--resume"], {
    stdio: ["ignore", "ignore", "pipe"],
  });
  let seen = 0;
  const watcher = watch(join(folder, name), (_, changed) => changed === file && ++seen === nth && child.kill(signal));
  const [stderr, [status, killedBy]] = await Promise.all([child.stderr.toArray(), once(child, "exit")]);
  watcher.close();
  return { status, killedBy, stderr: stderr.join("") };
}

let unbroken;
beforeAll(() => {
  unbroken = spanwise(command("unbroken"));
});

it("reports each epoch on standard error, and the score that eval gives its model", () => {
  expect(unbroken.stderr.match(/^epoch \d: loss .*, dev F1 .* words\/s/gm)).toHaveLength(8);
  const { labeled } = JSON.parse(spanwise(["eval", data.dev, "--model", join(folder, "unbroken"), "--json"]).stdout);
  expect(unbroken.stdout).toContain(`dev F1 ${labeled.f1.toFixed(2)}`);
});

it("resumes to the same weights after SIGKILL while writing a checkpoint, a model or the metrics, and between them", async () => {
  const points = [
    ["checkpoint.safetensors.partial", 1],
    ["checkpoint.safetensors", 3],
    ["checkpoint.safetensors.partial", 8],
    ["model.safetensors.partial", 1],
    ["metrics.jsonl", 1],
  ];
  for (const [file, nth] of points) {
    expect((await interrupt("killed", "SIGKILL", file, nth, { "checkpoint-seconds": 0 })).killedBy).toBe("SIGKILL");
  }
  expect(spanwise([...command("killed"), "--resume"]).status).toBe(0);
  expect(modelOf("killed").equals(modelOf("unbroken"))).toBe(true);
});

it("checkpoints on Ctrl-C", async () => {
  const { status, stderr } = await interrupt("stopped", "SIGINT", "metrics.jsonl", 1);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/stopped at a checkpoint; --resume continues/)]);
  expect(spanwise([...command("stopped"), "--resume"]).stderr).not.toContain("epoch 1:");
  expect(modelOf("stopped").equals(modelOf("unbroken"))).toBe(true);
});

it.each([
  ["train", undefined, /bad: no such file/],
  ["train", "", /bad: .*no trees/],
  ["dev", "(S (NN a))\n(S (NN b)", /bad:2/],
  ["config", '{\n"epochs": 1,\n}', /bad:3: not valid JSON/],
  ["config", '{"hiden": 3}', /bad: there is no setting named "hiden"/],
  ["from", "not a model", /bad: /],
])("refuses a bad --%s in one line, before any work", (flag, content, message) => {
  const bad = join(folder, content === undefined ? "missing bad" : "bad");
  if (content !== undefined) writeFileSync(bad, content);
  const { status, stderr } = spanwise(command("refused", { [flag]: bad }));
  expect([status, stderr.split("\n").length, existsSync(join(folder, "refused"))]).toEqual([1, 2, false]);
  expect(stderr).toMatch(message);
});

it.each([{ epochs: 0 }, { epochs: "many" }, { threads: 0 }, { arch: "transformer" }])(
  "exits with 2 on %j",
  (options) => {
    expect(spanwise(command("refused", options)).status).toBe(2);
  },
);
