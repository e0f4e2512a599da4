import * as tf from "@tensorflow/tfjs-core";
// tfjs-core registers no gradients, and its file that does loads only through a bundler. So the build bundles it.
import "#stock-gradients";

/** A scalar and its gradient for each input; none for an input that it does not depend on. */
export function valueAndGradients(
  compute: () => tf.Tensor,
  inputs: tf.Tensor[],
): { value: tf.Tensor; gradients: (tf.Tensor | undefined)[] } {
  const { value, grads } = tf.engine().gradients(compute, inputs, undefined, true);
  return { value, gradients: grads.map((gradient) => gradient ?? undefined) };
}
