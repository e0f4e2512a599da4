/** Stands in for tensorflow.ts in a browser. */
import { InputError } from "../io/errors.js";
import type * as node from "./tensorflow.js";

export const loadTensorFlow: typeof node.loadTensorFlow = () => {
  throw new InputError("the tensorflow backend does not run in a browser");
};
