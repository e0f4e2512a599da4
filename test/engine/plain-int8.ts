// The int8 product in plain arithmetic, and the inputs on which every build must match it to the bit.
import { Random } from "../../src/io/random.js";

const { abs, fround, max } = Math;

/** As kernels/quantize.h defines it. */
function quantizationStep(row) {
  if (row.length <= 64) return fround(max(fround(1e-20), ...row.map(abs)) / 127);
  const pair = (at) => fround(abs(row[at] ?? 0) + abs(row[at + 1] ?? 0));
  let pairs = fround(1e-20);
  let chains = 0;
  for (let at = 0; at < row.length; at += 2) {
    pairs = max(pairs, pair(at));
    if (at % 16 > 2) continue;
    chains = max(chains, fround(fround(pair(at) + pair(at + 8)) + fround(pair(at + 4) + pair(at + 12))));
  }
  return max(fround(pairs / 127), fround(chains / 251));
}

function roundToEven(value) {
  const nearest = Math.round(value);
  return nearest - value === 0.5 && nearest % 2 !== 0 ? nearest - 1 : nearest;
}

export function plainProduct({ rows, inner, columns, a, weights, scales, bias }) {
  const out = new Float32Array(rows * columns);
  for (let row = 0; row < rows; row++) {
    const values = a.subarray(row * inner, (row + 1) * inner);
    const step = quantizationStep(values);
    const bytes = values.map((value) => roundToEven(fround(value * fround(1 / step))));
    for (let column = 0; column < columns; column++) {
      let sum = 0;
      for (let k = 0; k < inner; k++) sum += bytes[k] * weights[k * columns + column];
      out[row * columns + column] = fround(fround(fround(sum) * scales[column]) * step) + bias[column];
    }
  }
  return out;
}

/** A float right operand, as kernels/int8-rounding.h rounds it. */
export function plainRounding(b, columns) {
  const peaks = new Float32Array(columns).fill(1e-20);
  for (const [at, value] of b.entries()) peaks[at % columns] = max(peaks[at % columns], abs(value));
  const scales = peaks.map((peak) => peak / 127);
  return { scales, weights: b.map((value, at) => roundToEven(fround(value * fround(1 / scales[at % columns])))) };
}

const sign = (random) => (random.uniform() < 0.5 ? -1 : 1);

const ACTIVATIONS = {
  uniform: (random) => 2 * random.uniform() - 1,
  "with outliers": (random) => (2 * random.uniform() - 1) * (random.uniform() < 0.02 ? 80 : 1),
  zero: () => 0,
  "all largest": () => 3,
  "all smallest": () => -3,
  "largest of either sign": sign,
  "in lone pairs that round up": (_, k) => (k % 16 < 2 ? 63.5 : 0),
  "in lone negative pairs": (_, k) => (k % 16 < 2 ? -63.5 : 0),
  "in chains that round up": (_, k) => (k % 16 < 4 ? 30.5 + 1e-3 : 31.5 + 1e-3),
  tiny: (random) => sign(random) * 1e-25,
  huge: (random) => sign(random) * random.uniform() * 1e30,
};

const WEIGHTS = {
  uniform: (random) => Math.floor(255 * random.uniform()) - 127,
  // Columns of 127, of −127, of −128 (which only a strange file holds), and of either sign.
  extreme: (random, column) => [127, -127, -128, 127 * sign(random)][column % 4],
};

/** Rows, inner size and columns, on both sides of every tile, run, panel and block. */
const SHAPES = [
  [1, 1, 1],
  [3, 0, 5],
  [5, 16, 16],
  [7, 64, 70],
  [7, 65, 70],
  [12, 130, 9],
  [2, 3100, 17],
  [101, 81, 20],
  [6, 21, 275],
];

export function int8Cases() {
  const random = new Random(11);
  const cases = [];
  for (const [rows, inner, columns] of SHAPES) {
    for (const [rowKind, activation] of Object.entries(ACTIVATIONS)) {
      for (const [weightKind, weight] of Object.entries(WEIGHTS)) {
        cases.push({
          name: `${rows} × ${inner} × ${columns}, activations ${rowKind}, weights ${weightKind}`,
          rows,
          inner,
          columns,
          a: new Float32Array(rows * inner).map((_, at) => activation(random, at % inner)),
          weights: new Int8Array(inner * columns).map((_, at) => weight(random, at % columns)),
          scales: new Float32Array(columns).map(() => 0.01 + random.uniform()),
          bias: new Float32Array(columns).map(() => random.uniform()),
        });
      }
    }
  }
  return cases;
}
