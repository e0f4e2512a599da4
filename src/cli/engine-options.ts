import { BACKENDS } from "../engine/backends.js";
import { UsageError } from "../io/errors.js";

export const textOption = { type: "string", requiresArg: true } as const;
export const numberOption = { type: "number", requiresArg: true } as const;

/** For `.options(engineOptions)`, in a command that runs a model. */
export const engineOptions = {
  threads: { ...numberOption, describe: "How many threads to use", defaultDescription: "one a core, up to 8" },
  backend: { choices: BACKENDS, requiresArg: true, describe: "What runs the model", defaultDescription: "auto" },
} as const;

/** For `.check`: refuses a second value for an option that takes one. */
export function givenOnce(options: Record<string, object>): (args: Record<string, unknown>) => true {
  return (args) => {
    const repeated = Object.keys(options).find((name) => Array.isArray(args[name]) && !("array" in options[name]));
    if (repeated) throw new UsageError(`give --${repeated} only once`);
    return true;
  };
}
