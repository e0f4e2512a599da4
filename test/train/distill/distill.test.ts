import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { beforeAll, describe, expect, it } from "vitest";
import { distill, loadTreebank, train } from "../../../src/index.js";
import { loadModel } from "../../../src/model/file.js";
import { scratchFolder } from "../../support.js";
import { writeTinyData } from "../tiny.js";

const folder = scratchFolder();
const data = writeTinyData(folder);
let count = 0;
const fresh = () => join(folder, `run ${count++}`);
const silverFiles = (out, extension) =>
  readdirSync(join(out, "silver")).flatMap((name) => (name.endsWith(extension) ? [join(out, "silver", name)] : []));

let teacher;
beforeAll(async () => {
  teacher = (await train({ ...data, out: fresh(), epochs: 10 })).model;
});

it("teaches the student the text's words, and keeps the teacher's trees for a second run", async () => {
  const text = join(folder, "text.txt");
  writeFileSync(text, "The wombat dug a hole. A wombat sleeps.\nA wombat sleeps.\n");
  const options = { ...data, out: fresh(), teacher, text };
  const student = await distill(options);
  expect((await loadModel(student.model)).config.encoder.vocabulary.words).toContain("wombat");
  const [shard] = silverFiles(options.out, ".trees");
  expect(await loadTreebank(shard)).toHaveLength(2);
  expect((await distill({ ...options, resume: true })).history).toEqual(student.history);
  writeFileSync(join(folder, "other.txt"), "Owls hunt.\n");
  await expect(distill({ ...options, resume: true, text: join(folder, "other.txt") })).rejects.toThrow(/other text/);
  writeFileSync(shard, "(S (NN numbat) (NN numbat))");
  const again = await distill({ ...options, overwrite: true });
  expect((await loadModel(again.model)).config.encoder.vocabulary.words).toContain("numbat");
});

it("skips just the sentences that the same share would use", async () => {
  const text = join(folder, "numbered.txt");
  const all = Array.from({ length: 40 }, (_, at) => `I saw ${at} dogs`);
  writeFileSync(text, all.join("\n"));
  const labelled = async (part) => {
    const out = fresh();
    await distill({ ...data, out, teacher, text, maxSteps: 1, ...part });
    return (await loadTreebank(silverFiles(out, ".trees"))).map((tree) => tree.words().join(" "));
  };
  const parts = [];
  for (const part of [{ textShare: 0.25 }, { textSkip: 0.25, textShare: 0.5 }, { textSkip: 0.75 }])
    parts.push(...(await labelled(part)));
  expect(parts.sort()).toEqual(all.sort());
  await expect(labelled({ textSkip: 1 })).rejects.toThrow(/share to skip must be/);
});

describe("a folder of labels", () => {
  const write = (name, lines) => {
    writeFileSync(join(folder, name), lines.join("\n"));
    return join(folder, name);
  };
  const sentences = ["The wombat (a digger) sleeps.", "Numbats eat a\\ termite.", "Quokkas smile."];
  const silverOf = async (options) => {
    const out = fresh();
    await distill({ ...data, out, teacher, maxSteps: 1, ...options });
    return readFileSync(silverFiles(out, ".trees")[0], "utf8");
  };
  const partsOf = (labels) => readdirSync(labels).map((name) => join(labels, name));
  const textOf = (part) => gunzipSync(readFileSync(part)).toString();

  it("holds no word of the text, and gives a later run the same trees", async () => {
    const options = { text: write("animals.txt", sentences), labels: fresh() };
    const first = await silverOf(options);
    const [part] = partsOf(options.labels);
    expect(textOf(part)).toMatch(/^([\da-f]{12} (\([^ ()]+ |_\)+ ?)+\n){3}$/);
    expect(await silverOf(options)).toBe(first);
    expect(await silverOf({ text: options.text })).toBe(first);
  });

  it("spares the teacher the sentences that it has, in any other text", async () => {
    const labels = fresh();
    await silverOf({ text: write("one.txt", sentences.slice(2)), labels });
    const [part] = partsOf(labels);
    writeFileSync(part, gzipSync(textOf(part).replace(/ .*/, " (TOP (KEPT (A _) (B _) (C _)))")));
    const trees = await silverOf({ text: write("all.txt", sentences), labels });
    expect(trees).toContain("(TOP (KEPT (A Quokkas) (B smile) (C .)))");
    expect(
      partsOf(labels)
        .map((file) => textOf(file).trim().split("\n").length)
        .sort(),
    ).toEqual([1, 2]);
  });

  it("keeps each teacher's labels apart", async () => {
    const options = { text: write("animals.txt", sentences), labels: fresh() };
    const other = (await train({ ...data, out: fresh(), maxSteps: 1 })).model;
    await silverOf(options);
    expect(await silverOf({ ...options, teacher: other })).toBe(await silverOf({ text: options.text, teacher: other }));
    expect(partsOf(options.labels)).toHaveLength(2);
  });

  it.each([
    [(text) => gzipSync(text).subarray(0, 40), /labels\.gz.*cut short/],
    [(text) => gzipSync(`${text}oops\n`), /labels\.gz:2: expected a sentence's key/],
    [(text) => gzipSync(text.replace(/ .*/, " (S (A _)")), /labels\.gz:1: this label is not one tree/],
    [(text) => gzipSync(text.replace(/ .*/, " (S (A _) (B _))")), /labels\.gz:1: .*2 words, and its sentence has 3/],
  ])("names a damaged part (%#)", async (damage, message) => {
    const options = { text: write("one.txt", sentences.slice(2)), labels: fresh() };
    await silverOf(options);
    const [part] = partsOf(options.labels);
    writeFileSync(part, damage(textOf(part)));
    await expect(silverOf(options)).rejects.toThrow(message);
  });
});

it("accepts hintWeight, with a warning, and trains the same weights", async () => {
  const text = join(folder, "owls.txt");
  writeFileSync(text, "Owls hunt.\n");
  const warnings = [];
  const options = { ...data, teacher, text, maxSteps: 2, onWarning: (message) => warnings.push(message) };
  const plain = await distill({ ...options, out: fresh() });
  const hinted = await distill({ ...options, out: fresh(), hintWeight: 4 });
  expect(warnings).toEqual([expect.stringMatching(/^hintWeight is ignored/)]);
  expect(readFileSync(hinted.model).equals(readFileSync(plain.model))).toBe(true);
});
