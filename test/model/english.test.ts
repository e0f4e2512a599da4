import { existsSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { afterEach, expect, it, vi } from "vitest";
import { loadParser } from "../../src/index.js";
import { describeModel } from "../../src/model/describe.js";
import { root, scratchFolder } from "../support.js";

const REVISION = "e2da8e2f811d1448a5b465c236feacd80ffbac7b";
const hubCache = join(homedir(), ".cache/huggingface/hub");
const hasBase = existsSync(join(hubCache, "models--FacebookAI--roberta-base/snapshots", REVISION, "model.safetensors"));
const cache = scratchFolder();
afterEach(() => vi.unstubAllEnvs());

/** The sentences whose trees lack the piece that the Penn Treebank's guidelines call for. */
async function misparsedBy(model) {
  const parser = await loadParser(model);
  const wrong = [];
  for (const line of readFileSync(join(root, "data/english.tsv"), "utf8").trimEnd().split("\n")) {
    const [text, piece] = line.split("\t");
    if (!String((await parser.parse(text))[0].tree).includes(piece)) wrong.push(text);
  }
  return wrong;
}

it("english follows the Penn conventions", async () => {
  expect(await misparsedBy("english")).toEqual([]);
});

it.each([
  ["Senate backs tax plan", "(S (NP (NNP Senate)) (VP (VBZ backs)"],
  ["Police arrest suspect", "(VP (VBP arrest) (NP"],
  ["Minister to visit China", "(VP (TO to) (VP (VB visit)"],
  ["used cars near me", "(TOP (NP (NP"],
  ["why is the sky blue", "(ADJP (JJ blue))"],
  ["That he lied surprised nobody.", "(TOP (S (SBAR (IN That)"],
])("english reads %j", async (text, piece) => {
  const [{ tree }] = await (await loadParser()).parse(text);
  expect(String(tree)).toContain(piece);
});

it("english is small", async () => {
  expect((await describeModel("english")).bytes).toBeLessThan(14e6);
});

it("english-accurate is small, and pins its base", async () => {
  const { bytes, format, base } = await describeModel("english-accurate");
  expect(bytes).toBeLessThan(9e6);
  expect([format, base.name, base.revision]).toEqual(["adapter", "FacebookAI/roberta-base", REVISION]);
});

it.skipIf(!hasBase)("english-accurate follows the Penn conventions", async () => {
  vi.stubEnv("HF_HUB_CACHE", hubCache);
  vi.stubEnv("HF_HUB_OFFLINE", "1");
  vi.stubEnv("SPANWISE_CACHE", cache);
  expect(await misparsedBy("english-accurate")).toEqual([]);
});
