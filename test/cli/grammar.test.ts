import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { scratchFolder, spanwise } from "../support.js";

const DUCKS = "data/grammars/ducks.pcfg";
const folder = scratchFolder();
const grammar = (args, input = "") => spanwise(["grammar", ...args], { input });

function save(name, content) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

it("prints one number a line, and names an unknown word", () => {
  expect(grammar(["probability", DUCKS], "we saw her duck\n\nwe saw owls\n")).toEqual({
    status: 0,
    stdout: "0.0034\n0\n0\n",
    stderr: "spanwise: <stdin>:3: the grammar lacks the word 'owls'\n",
  });
});

it("reads a Latin-1 grammar", () => {
  const file = save("latin.cfg", Buffer.from("S -> 'café' | S S\n", "latin1"));
  expect(grammar(["count", file, "-", "--algorithm", "earley"], "café café café\n").stdout).toBe("2\n");
});

it("keeps the other lines aligned when one is bad", () => {
  const { status, stdout, stderr } = grammar(["parse", DUCKS, "--input", "tagged"], "oops\nI/NP ate/V 1/2/NP\n");
  expect([status, stdout]).toEqual([1, "\n(S (NP I) (VP (V ate) (NP 1/2)))\n"]);
  expect(stderr).toBe("spanwise: <stdin>:1: expected word/TAG, but found oops\n");
});

it("estimates a grammar that reads back with the treebank's labels", () => {
  const { stdout } = grammar(["estimate", "-"], "( (NP-SBJ (PRP$ our) (NN owl) (-NONE- *) (. .)))");
  expect(grammar(["parse", save("estimated.pcfg", stdout), "--probabilities"], "our owl .\n").stdout).toBe(
    "(TOP (NP (PRP$ our) (NN owl) (. .)))\t1\t1\n",
  );
});

it("traces Earley's item sets up to where they stop", () => {
  expect(grammar(["trace", save("ab.cfg", "S -> 'a' 'b'"), "--algorithm", "earley"], "a a\n").stdout).toBe(`set 0: • a a
  S -> • 'a' 'b'  [0,0]  predict

set 1: a • a
  S -> 'a' • 'b'  [0,1]  scan

no parse: stuck at word 2, 'a'; expected 'b'

`);
});

it("traces CKY's inside and outside values and backpointers", () => {
  const { stdout } = grammar(["trace", DUCKS], "we saw her duck\n");
  expect(stdout).toMatch(/^\[1,4\] +VP +0\.017 +0\.2 +V\[1,2\] NP\[2,4\]\n +V\[1,2\] Clause\[2,4\]$/m);
});

it("exits with 1 for a malformed grammar and 2 for a wrong call", () => {
  expect(grammar(["check", "-"], "S -> 'a")).toMatchObject({
    status: 1,
    stderr: "spanwise: <stdin>:1:6: the quote ' is never closed\n",
  });
  expect(grammar(["parse", DUCKS, "--k", "0"]).status).toBe(2);
});
