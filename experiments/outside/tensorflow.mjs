// Checks the binding that tensorflow.sh built: it drives this checkout's TensorFlow.js, forwards and backwards.
import assert from "node:assert/strict";
import { createRequire } from "node:module";
import util from "node:util";
import * as tf from "@tensorflow/tfjs-core";

// Node 23 removed these two, and tfjs-node calls them.
util.isNullOrUndefined ??= (value) => value === null || value === undefined;
util.isArray ??= Array.isArray;

const node = createRequire(import.meta.url)("@tensorflow/tfjs-node");
assert.equal(node.Tensor, tf.Tensor);
assert.equal(tf.getBackend(), "tensorflow");

const a = tf.tensor2d([1, 2, 3, 4], [2, 2]);
const b = tf.tensor2d([5, 6, 7, 8], [2, 2]);
const gradient = tf.grad((x) => tf.sum(tf.matMul(x, b)))(a);
assert.deepEqual([...tf.matMul(a, b).dataSync()], [19, 22, 43, 50]);
assert.deepEqual([...gradient.dataSync()], [11, 15, 11, 15]);
assert.deepEqual([...tf.concat([a, b]).dataSync()], [1, 2, 3, 4, 5, 6, 7, 8]);
console.log(`tfjs-node works, on TensorFlow ${tf.backend().binding.TF_Version} and Node ${process.version}`);
