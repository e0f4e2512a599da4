import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { fixed } from "../../src/evaluate/evalb/table.js";
import { hasShared, scratchFolder, shared, spanwise } from "../support.js";

const cwd = scratchFolder();

function run(gold, test, { parameters = [], before = [], after = [] } = {}) {
  for (const [name, lines] of Object.entries({ gold, test, prm: parameters })) {
    writeFileSync(join(cwd, name), lines.map((line) => `${line}\n`).join(""));
  }
  const result = spanwise(["evalb", ...before, "-p", "prm", ...after, "gold", "test"], { cwd });
  const rows = result.stdout.split(/^=+\n/m)[1].split("\n").slice(0, -1);
  return { ...result, rows: rows.map((row) => row.trim().replace(/ +/g, " ")) };
}

const TREE = "(S (NP (N a)) (VP (V b)))";

describe("spanwise evalb", () => {
  it.skipIf(!hasShared).each([
    ["sample", "sample.prm", "sample.expected-stderr"],
    ["bug", "new.prm", undefined],
  ])("prints what EVALB prints for its %s files", (name, parameters, errors) => {
    const read = (file) => readFileSync(shared("evalb", file), "utf8");
    expect(spanwise(["evalb", "-p", parameters, `${name}.gld`, `${name}.tst`], { cwd: shared("evalb") })).toEqual({
      status: 0,
      stdout: read(`${name}.expected`),
      stderr: errors ? read(errors) : "",
    });
  });

  it("skips empty parses, and leaves error sentences out of the totals", () => {
    const { rows, stdout, stderr } = run([TREE, TREE, TREE, TREE], [TREE, "(())", "(S (N a))", TREE.slice(0, -1)]);
    expect(rows).toEqual([
      "1 2 0 100.00 100.00 3 3 3 0 2 2 100.00",
      "2 2 2 0.00 0.00 0 0 0 0 0 0 0.00",
      "3 2 1 0.00 0.00 0 0 0 0 0 0 0.00",
      "4 2 1 66.67 66.67 2 3 3 0 2 2 100.00",
    ]);
    expect(stdout).toContain("\n                100.00 100.00      3     3     3      0      2     2   100.00\n");
    expect(stderr).toBe("3 : Length unmatch (2|1)\n4 : Bracketing is unbalanced (too many open bracket)\n");
  });

  it("counts an unlabelled root, as EVALB does", () => {
    expect(run([`( ${TREE})`], [`(TOP ${TREE})`], { parameters: ["DELETE_LABEL TOP"] }).rows[0]).toMatch(/ 3 4 3 0 /);
  });

  it("puts back a quote that only one tree deletes", () => {
    const files = [["(S (NP (N a) (POS ')) (VP (V b)))"], ["(S (NP (N a)) ('' ') (VP (V b)))"]];
    expect(run(...files, { parameters: ["DELETE_LABEL ''"] }).stderr).toBe("1 : Length unmatch (3|2)\n");
    const parameters = ["DELETE_LABEL ''", "QUOTE_LABEL ''", "QUOTE_LABEL POS"];
    expect(run(...files, { parameters }).rows).toEqual(["1 3 0 66.67 66.67 2 3 3 0 3 2 66.67"]);
  });

  it("stops two errors past the limit, which the last flag or file sets", () => {
    const files = [Array(5).fill(TREE), Array(5).fill("(N z)")];
    const stopped = run(...files, { parameters: ["MAX_ERROR 1"], before: ["-e", "9"] });
    expect([stopped.status, stopped.rows.length, stopped.stderr.match(/unmatch/g).length]).toEqual([1, 2, 3]);
    expect(run(...files, { parameters: ["MAX_ERROR 1"], after: ["-e9"] }).status).toBe(0);
  });

  it("reports files of unequal length, and still sums up", () => {
    const { status, stdout, stderr } = run([TREE], [TREE, TREE], { after: ["-c", "1"] });
    expect([status, stderr]).toEqual([0, "2 : Number of lines unmatch (too many lines in test file)\n"]);
    expect(stdout).toMatch(/-- len<=1 --[^-]*FMeasure {7}= {3}-nan\n/);
  });

  it("has no limit of 200 words or brackets", () => {
    const long = `(S ${"(NP (N word)) ".repeat(1500)})`;
    expect(run([long], [long]).rows).toEqual(["1 1500 0 100.00 100.00 1501 1501 1501 0 1500 1500 100.00"]);
  });

  it("shows words, brackets and mismatches with -D", () => {
    const { stdout } = run([TREE], ["(S (X (N a)) (V b))"], { after: ["-D"] });
    expect(stdout).toContain("  LABEL[0-0]:  (N a)\n");
    expect(stdout).toContain("  BRACKET[1-1]:  (V b)\n");
    expect(stdout).toContain("  1 : 0 :   0    1  NP            1 : 0 :   0    1  X     \n");
  });

  it("rounds exact ties to even, as C does", () => {
    expect([3.125, 9.375, 40.625, 0.875, 1.005].map(fixed)).toEqual(["  3.12", "  9.38", " 40.62", "  0.88", "  1.00"]);
  });
});
