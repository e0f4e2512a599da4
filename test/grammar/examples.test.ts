import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { Grammar } from "../../src/grammar/index.js";
import { root } from "../support.js";

const [ducks, english] = ["ducks.pcfg", "english.cfg"].map((name) =>
  Grammar.fromString(readFileSync(join(root, "data/grammars", name), "utf8")),
);

it("ships grammars that pass their check", () => {
  expect([...ducks.check(), ...english.check()]).toEqual([]);
});

it("finds both readings of a duck", () => {
  expect(Array.from(ducks.parse(["we", "saw", "her", "duck"]).parses(), (found) => String(found.tree))).toEqual([
    "(S (NP we) (VP (V saw) (NP (Det her) (N duck))))",
    "(S (NP we) (VP (V saw) (Clause (NP her) (V duck))))",
  ]);
});

it.each([
  ["subcategorisation", "the owl sleeps", "the owl sleeps the mouse"],
  ["subcategorisation", "Ada finds a seed", "Ada finds"],
  ["subcategorisation", "she gives the owl a mouse", "she gives the owl"],
  ["subcategorisation", "we think that owls try to sleep", "we try that owls sleep"],
  ["agreement", "these owls hunt", "these owls hunts"],
  ["agreement", "the owl near the barns sleeps", "the owl near the barns sleep"],
  ["agreement", "every mouse sleeps", "every mice sleep"],
  ["case", "they chase her", "them chase she"],
  ["auxiliaries", "the owl might have been sleeping", "the owl has might sleep"],
  ["auxiliaries", "he is chasing mice", "he is chase mice"],
  ["auxiliaries", "he does sleep", "he does have slept"],
  ["coordination", "Ada and Ravi sleep", "Ada and Ravi sleeps"],
  ["coordination", "she hunts and sleeps", "she hunts and sleep"],
  ["relative clauses", "the mouse that the owl chases sleeps", "the mouse that the owl chases Ada sleeps"],
  ["relative clauses", "the owls that chase Ada sleep", "the owls that chases Ada sleep"],
  ["relative clauses", "the mouse Ada thinks he finds sleeps", "the mouse Ada sleeps sleeps"],
  ["gaps in conjuncts", "what does she chase and find", "what does she chase and find Ada"],
  ["questions", "does the owl sleep", "do the owl sleep"],
  ["questions", "has she been hunting", "has she be hunting"],
  ["questions", "which barn do they sleep in", "which barn do they sleep"],
  ["questions", "who do they think hunts", "who do they think that hunts"],
])("knows %s: accepts %j and rejects %j", (_, good, bad) => {
  expect(english.parse(good.split(" ")).recognized).toBe(true);
  expect(english.parse(bad.split(" "))).toMatchObject({ recognized: false, unknownWords: [] });
});
