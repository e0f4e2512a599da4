import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { describe, expect, it } from "vitest";
import { cli, root, scratchFolder } from "./support.js";

const pages = [
  "README.md",
  "models/README.md",
  "data/README.md",
  ...readdirSync(join(root, "docs")).map((name) => `docs/${name}`),
].filter((name) => name.endsWith(".md"));

/** A folder as a user would have it: the package installed, the command on the PATH, and the sample data. */
function furnish(folder) {
  for (const part of ["data/sample", "data/grammars", "docs/examples"])
    cpSync(join(root, part), join(folder, part), { recursive: true });
  mkdirSync(join(folder, "node_modules/.bin"), { recursive: true });
  symlinkSync(root, join(folder, "node_modules/spanwise"));
  writeFileSync(join(folder, "node_modules/.bin/spanwise"), `#!/bin/sh\nexec "${process.execPath}" "${cli}" "$@"\n`, {
    mode: 0o755,
  });
  return {
    cwd: folder,
    encoding: "utf8",
    env: { ...process.env, PATH: join(folder, "node_modules/.bin") + delimiter + process.env.PATH },
  };
}

/** Figures vary in their last digits from one processor to another, and timings always do. */
const linesOf = (text) =>
  text
    .replace(/\d[\d,.]*(e-?\d+)?/g, "0")
    .split("\n")
    .map((line) => line.replace(/\s+/g, " ").trim());

describe.each(pages)("%s", (page) => {
  const text = readFileSync(join(root, page), "utf8");
  // A text block straight after a snippet is its output, or a part of it.
  const snippets = [...text.matchAll(/^```(sh|js)\n(.*?)^```\n(?:\n```text\n(.*?)^```\n)?/gms)];
  const folder = scratchFolder();

  it("links only to files that exist", () => {
    const links = [...text.replace(/```.*?```|`.*?`/gs, "").matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map(
      ([, link]) => link,
    );
    expect(links.filter((link) => !existsSync(join(root, dirname(page), link)))).toEqual([]);
  });

  if (snippets.length === 0) return;
  it("has snippets that run, and print what it shows", { timeout: 300_000 }, () => {
    const options = furnish(folder);
    for (const [, language, code, shown = ""] of snippets) {
      writeFileSync(join(folder, "snippet.mjs"), code);
      const { status, stdout, stderr } =
        language === "sh"
          ? spawnSync("bash", ["-e", "-c", code], options)
          : spawnSync(process.execPath, ["snippet.mjs"], options);
      // A snippet may fail if the page shows its error.
      if (!shown.includes("spanwise: ")) expect(status, `${code}\n${stderr}`).toBe(0);
      const printed = linesOf(`${stdout}\n${stderr}`);
      expect(
        linesOf(shown).filter((line) => line && !line.includes("…") && !printed.includes(line)),
        `${code}\n${stdout}${stderr}`,
      ).toEqual([]);
    }
  });
});
