import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { afterAll, beforeAll, beforeEach, expect, it } from "vitest";
import { download, usableTrees } from "../../data/download.js";
import sources from "../../data/treebanks.json";
import { hasShared, root, scratchFolder, shared } from "../support.js";

const folder = scratchFolder();
const served = new Map();
const http = createServer((request, response) => {
  response.statusCode = served.has(request.url) ? 200 : 404;
  response.end(served.get(request.url));
});
let server = "";
beforeAll(async () => {
  await new Promise((resolve) => http.listen(0, "127.0.0.1", resolve));
  server = `http://127.0.0.1:${http.address().port}`;
});
afterAll(() => http.close());
beforeEach(() => served.clear());

const serve = ({ repository, commit }, path, content) => served.set(`/${repository}/${commit}/${path}`, content);
const sha256 = (text) => createHash("sha256").update(text).digest("hex");
const read = (...path) => readFileSync(join(...path), "utf8");
const command = (...args) =>
  new Promise((resolve) => {
    const argv = ["--import", "tsx", "data/download.ts", ...args, "--server", server];
    execFile(process.execPath, argv, { cwd: root }, (error, _, stderr) =>
      resolve({ status: error?.code ?? 0, stderr }),
    );
  });

const owls = "( (NP (NNS Owls)))\n";
const mice = "( (NP (NNS Mice)))\n";
const source = {
  repository: "some/treebank",
  commit: "abc",
  splits: { train: { path: "a.txt", sha256: sha256(owls) }, dev: { path: "b.txt", sha256: sha256(mice) } },
};

it("joins a split's articles in the order of its list", async () => {
  const splits = { train: { path: "ids.txt", sha256: sha256(mice + owls) } };
  serve(source, "ids.txt", "2\n1\n");
  serve(source, "penn/1.tree", owls);
  serve(source, "penn/2.tree", "( (NP  (NNS Mice)) )");
  await download({ ...source, articles: "penn", splits }, { out: join(folder, "joined"), server });
  expect(read(folder, "joined/train.trees")).toBe(mice + owls);
});

it("drops trees that are malformed, have no letter or digit, or have a space in a word", () => {
  const bad = ["( (NP (NN a)", "( (NP a (NN b)))", "( (S (-NONE- *PRO*) (. .)))", "( (NN a\u200ab))", ""];
  expect(usableTrees(`${owls}${bad.join("\n")}\n${mice}`)).toBe(owls + mice);
});

it("writes nothing when one hash differs, unless hashes are skipped", async () => {
  const out = join(folder, "changed");
  serve(source, "a.txt", owls);
  serve(source, "b.txt", owls);
  await expect(download(source, { out, server })).rejects.toThrow(`the dev split has SHA-256 ${sha256(owls)}`);
  expect(existsSync(out)).toBe(false);
  await download(source, { out, server, skipHashes: true });
  expect(read(out, "dev.trees")).toBe(owls);
});

it("exits with 1 and names the file that the server lacks", async () => {
  const { status, stderr } = await command("icon", "--out", join(folder, "missing"));
  expect(status).toBe(1);
  expect(stderr).toMatch(/id\/constituency\/train.txt: the server answered 404\n$/);
});

it("exits with 2 and lists the treebanks when the name is unknown", async () => {
  expect(await command("penn")).toEqual({ status: 2, stderr: expect.stringContaining('"craft", "icon"') });
});

it.skipIf(!hasShared)("lays out ICON with the pinned hashes", async () => {
  for (const [split, { path }] of Object.entries(sources.icon.splits)) {
    serve(sources.icon, path, readFileSync(shared(`treebanks/icon/${split}.trees`)));
  }
  expect((await command("icon", "--out", join(folder, "icon"))).status).toBe(0);
  expect(read(folder, "icon/test.trees")).toBe(read(shared("treebanks/icon/test.trees")));
});

it.skipIf(!hasShared)("turns a CRAFT article as published into its part of the training split", () => {
  const trees = usableTrees(read(shared("treebanks/as-published/craft-17020410.tree")));
  expect(trees.match(/\n/g)).toHaveLength(251);
  expect(read(shared("treebanks/craft/train.trees")).includes(trees)).toBe(true);
});

it.skipIf(!hasShared)("keeps every tree of CRAFT's splits, which have the pinned hashes", async () => {
  for (const [split, { path }] of Object.entries(sources.craft.splits)) {
    serve(sources.craft, path, split);
    serve(sources.craft, `${sources.craft.articles}/${split}.tree`, read(shared(`treebanks/craft/${split}.trees`)));
  }
  expect(await download(sources.craft, { out: join(folder, "craft"), server })).toHaveLength(3);
});
