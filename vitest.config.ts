import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // V8 swaps one WebAssembly compiler for another at any moment, and their NaNs have other bits. Tests compare bits.
    execArgv: ["--no-liftoff"],
  },
});
