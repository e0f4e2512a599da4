import { LuDecomposition, Matrix } from "ml-matrix";
import { InputError } from "../io/errors.js";

/** What a parser computes: `times` joins the parts of a derivation, and `plus` joins rival derivations. */
export interface Semiring<Value> {
  readonly zero: Value;
  readonly one: Value;
  plus(a: Value, b: Value): Value;
  times(a: Value, b: Value): Value;
  /** The value of one use of a rule. A CFG's rules have probability 1. */
  weight(probability: number): Value;
  /** I + M + M² + …, which sums the paths round cycles of unary and empty rules. */
  closure(matrix: Value[][]): Value[][];
  /** Whether an iteration that moved from `a` to `b` has converged. */
  settled(a: Value, b: Value): boolean;
}

export const recognition: Semiring<boolean> = {
  zero: false,
  one: true,
  plus: (a, b) => a || b,
  times: (a, b) => a && b,
  weight: () => true,
  closure: (matrix) => kleeneClosure(matrix, recognition, () => true),
  settled: (a, b) => a === b,
};

/** Exact counts. A count is a number, for speed, while that is exact or `Infinity`, and otherwise a bigint. */
export const counting: Semiring<number | bigint> = {
  zero: 0,
  one: 1,
  plus(a, b) {
    if (typeof a === "number" && typeof b === "number" && a + b <= Number.MAX_SAFE_INTEGER) return a + b;
    return a === Infinity || b === Infinity ? Infinity : BigInt(a) + BigInt(b);
  },
  times(a, b) {
    if (typeof a === "number" && typeof b === "number" && a * b <= Number.MAX_SAFE_INTEGER) return a * b;
    if (a === 0 || b === 0) return 0;
    return a === Infinity || b === Infinity ? Infinity : BigInt(a) * BigInt(b);
  },
  weight: () => 1,
  closure: (matrix) => kleeneClosure(matrix, counting, (loop) => (loop === 0 ? 1 : Infinity)),
  settled: (a, b) => a === b,
};

// Each rule costs a little, and none costs everything, so that a trip round a cycle always lowers a derivation's
// score. Thus ties go to the smaller tree, and a CFG's parses are ranked by size.
const RULE_COST = 1e-9;
const LOG_IMPOSSIBLE = -1e4;

/** The best derivation's score: its log probability, but for the tie-break above. */
export const viterbi: Semiring<number> = {
  zero: -Infinity,
  one: 0,
  plus: (a, b) => Math.max(a, b),
  times: (a, b) => a + b,
  weight: (probability) => Math.max(Math.log(probability), LOG_IMPOSSIBLE) - RULE_COST,
  closure: (matrix) => kleeneClosure(matrix, viterbi, () => 0),
  settled: (a, b) => a === b,
};

/** Summed probability, kept as a log so that no sentence underflows. */
export const logProbability: Semiring<number> = {
  zero: -Infinity,
  one: 0,
  plus(a, b) {
    if (a === -Infinity) return b;
    return a > b ? a + Math.log1p(Math.exp(b - a)) : b + Math.log1p(Math.exp(a - b));
  },
  times: (a, b) => a + b,
  weight: Math.log,
  closure(matrix) {
    const identity = Matrix.eye(matrix.length);
    const factors = new LuDecomposition(Matrix.sub(identity, new Matrix(matrix).exp()));
    const sums = factors.isSingular() ? undefined : factors.solve(identity);
    // The series converges just when I − M has an inverse with no negative entry.
    if (!sums || !(sums.min() > -1e-9 && sums.max() < 1e14)) {
      throw new InputError("a cycle of unary or empty rules gives the parses an infinite total weight");
    }
    return sums.to2DArray().map((row) => row.map((sum) => Math.log(Math.max(sum, 0))));
  },
  // Newton's method squares its error at each step, so the step after one this small is lost in rounding.
  settled: (a, b) => a === b || Math.abs(a - b) < 1e-7,
};

/** Floyd and Warshall's algorithm in any semiring. `star(a)` is 1 + a + a² + …. */
function kleeneClosure<Value>(matrix: Value[][], semiring: Semiring<Value>, star: (loop: Value) => Value): Value[][] {
  const { zero, one, plus, times } = semiring;
  const paths = matrix.map((row) => [...row]);
  for (let via = 0; via < paths.length; via++) {
    const loops = star(paths[via][via]);
    const onward = paths[via].map((value) => times(loops, value));
    for (const row of paths) {
      const toVia = row[via];
      if (toVia !== zero) for (let to = 0; to < row.length; to++) row[to] = plus(row[to], times(toVia, onward[to]));
    }
  }
  for (const [index, row] of paths.entries()) row[index] = plus(one, row[index]);
  return paths;
}

export function zeroMatrix<Value>(size: number, semiring: Semiring<Value>): Value[][] {
  return Array.from({ length: size }, () => new Array<Value>(size).fill(semiring.zero));
}

export function dot<Value>(a: readonly Value[], b: readonly Value[], semiring: Semiring<Value>): Value {
  let sum = semiring.zero;
  for (let index = 0; index < a.length; index++) sum = semiring.plus(sum, semiring.times(a[index], b[index]));
  return sum;
}
