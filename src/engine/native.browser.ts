/** Stands in for native.ts in a browser, where WebAssembly is no fallback but the only choice. */
import type * as node from "./native.js";

export const loadNativeKernels: typeof node.loadNativeKernels = () => {
  throw new Error("the native backend does not run in a browser");
};

export const reportFallback: typeof node.reportFallback = () => undefined;
