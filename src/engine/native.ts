import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { checkedRun, type KernelArgument, type Kernels } from "./kernels.js";

interface Addon {
  readonly variants: readonly string[];
  run(variant: number, threads: number, kernel: number, ...args: KernelArgument[]): number;
  prepare(buffer: ArrayBuffer): number;
}

export const BUILD_FOLDER = fileURLToPath(new URL("../../build", import.meta.url));
const BUILD_SCRIPT = join(BUILD_FOLDER, "../dist/engine/build.js");
export const ADDON_FILE = join(BUILD_FOLDER, "spanwise.node");
export const FAILURE_FILE = join(BUILD_FOLDER, "failure.txt");
export const REPORTED_FILE = join(BUILD_FOLDER, "reported");

/** Batches are too small to keep more than this busy. */
const MOST_DEFAULT_THREADS = 8;

/** The addon's kernels, for the best instruction set unless one is named. Throws with the cause and the cure. */
export function loadNativeKernels(
  threads: number = Math.min(availableParallelism(), MOST_DEFAULT_THREADS),
  instructionSet: string | undefined = process.env.SPANWISE_INSTRUCTIONS,
): Kernels {
  const addon = loadAddon();
  const variant = instructionSet ? addon.variants.indexOf(instructionSet) : 0;
  if (!addon.variants[variant]) throw new Error(`this processor lacks ${instructionSet ?? "AVX2"}`);
  return {
    instructionSet: addon.variants[variant],
    threads,
    prepare: addon.prepare,
    run: checkedRun((kernel, args) => addon.run(variant, threads, kernel, ...args)),
  };
}

export function loadAddon(): Addon {
  try {
    return createRequire(import.meta.url)(process.env.SPANWISE_ADDON ?? ADDON_FILE);
  } catch (error) {
    let cause = existsSync(ADDON_FILE) ? `does not load (${(error as Error).message.split("\n")[0]})` : "was not built";
    if (existsSync(FAILURE_FILE)) cause = `failed to build (${readFileSync(FAILURE_FILE, "utf8").split("\n")[0]})`;
    // "npm rebuild" would skip the build wherever install scripts are switched off.
    throw new Error(`the native core ${cause}; with g++ or clang++ installed, run: node "${BUILD_SCRIPT}"`);
  }
}

let reported = false;

/** Says why WebAssembly is standing in: once for an installation, or once a process where that cannot be recorded. */
export function reportFallback(error: Error): void {
  if (reported || existsSync(REPORTED_FILE)) return;
  reported = true;
  console.error(`spanwise: using WebAssembly, which is slower: ${error.message}`);
  try {
    mkdirSync(BUILD_FOLDER, { recursive: true });
    writeFileSync(REPORTED_FILE, "");
  } catch {
    // A read-only installation.
  }
}
