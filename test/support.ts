import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll } from "vitest";

export const root = fileURLToPath(new URL("..", import.meta.url));
export const cli = join(root, "dist/cli/main.js");

/** Outside data, kept beside the checkout. Tests that need it use `it.skipIf(!hasShared)`. */
export const shared = (...path) => join(root, "../shared", ...path);
export const hasShared = existsSync(shared("treebanks"));

/** Runs the built command. */
export function spanwise(args, { input = "", cwd = root, env = {} } = {}) {
  const options = { input, cwd, env: { ...process.env, ...env }, encoding: "utf8", maxBuffer: 2 ** 28 };
  const { status, stdout, stderr } = spawnSync(process.execPath, [cli, ...args], options);
  return { status, stdout, stderr };
}

/** A folder that is removed after the file's tests. Call it at the top level or in `describe`. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "spanwise-"));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
