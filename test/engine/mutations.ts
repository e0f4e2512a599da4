// Ways to spoil a kernel's arguments. Each changes the list in place, and may replace or change its arrays.
const NUMBERS = [0, 1, 2, -1, 0.5, 511, 512, 2 ** 13, 2 ** 28, 2 ** 31, 2 ** 32 + 1, 2 ** 53, 1e300, -Infinity, NaN];
const INDICES = [0, 1, -1, -2, 511, 512, 2 ** 13, 2 ** 22, 2 ** 31 - 1, -(2 ** 31)];
const SCORES = [NaN, Infinity, -Infinity, 3e38, -3e38, 1e-42, 0];
const ARRAY_TYPES = [Float32Array, Float64Array, Int32Array, Int8Array, Uint8Array];

const pick = (random, items) => items[random.below(items.length)];
const isNumber = (arg) => typeof arg === "number";
const isArray = (arg) => typeof arg === "object";
const holds = (Type) => (arg) => arg instanceof Type && arg.length > 0;

/** Replaces one of the arguments that `fits`, if there is one. */
function change(args, random, fits, replace) {
  const at = pick(
    random,
    [...args.keys()].filter((at) => fits(args[at])),
  );
  if (at !== undefined) args[at] = replace(args[at]);
}

function resized(array, length) {
  const result = new array.constructor(length);
  for (let at = 0; array.length > 0 && at < length; at += array.length) result.set(array.subarray(0, length - at), at);
  return result;
}

export const MUTATIONS = {
  number: (args, random) => change(args, random, isNumber, (old) => pick(random, [...NUMBERS, old - 1, old + 1])),

  /** A size and the arrays that seem to depend on it, together, so that the call often gets past the checks. */
  shape: (args, random) =>
    change(
      args,
      random,
      (arg) => Number.isInteger(arg) && arg > 1,
      (old) => {
        const size = pick(random, [0, 1, 2, 15, 16, 17, 33, 48, 65]);
        for (const [at, arg] of args.entries()) {
          if (isArray(arg) && arg.length % old === 0) args[at] = resized(arg, (arg.length / old) * size);
        }
        return size;
      },
    ),

  length: (args, random) =>
    change(args, random, isArray, (old) =>
      resized(old, Math.max(0, pick(random, [0, old.length - 1, old.length + 1, old.length >> 1]))),
    ),

  index: (args, random) =>
    change(args, random, holds(Int32Array), (array) => {
      const at = random.below(array.length);
      const largest = array.reduce((a, b) => Math.max(a, b));
      const near = [array[at] - 1, array[at] + 1, largest + 1, array[at] ^ (1 << random.below(32))];
      array[at] = pick(random, random.below(3) ? near : INDICES);
      return array;
    }),

  /** Every value stays in range, and every total stays the same. */
  order: (args, random) => change(args, random, holds(Int32Array), (array) => random.shuffle(array)),

  scores: (args, random) =>
    change(args, random, holds(Float32Array), (array) => {
      const values = [pick(random, SCORES), pick(random, SCORES)];
      if (random.below(3) === 0) return array.fill(values[0]);
      for (let count = 1 + random.below(array.length >> random.below(8)); count > 0; count--) {
        array[random.below(array.length)] = pick(random, values);
      }
      return array;
    }),

  kind: (args, random) =>
    change(
      args,
      random,
      () => true,
      (old) => pick(random, [undefined, old?.length ?? 1, new (pick(random, ARRAY_TYPES))(old?.length ?? 1)]),
    ),

  count: (args, random) => args.splice(random.below(args.length), 1, ...pick(random, [[], [0, 0], [undefined, 1]])),

  /** Two arrays share memory, so that writing one may change the other after its check. */
  overlap: (args, random) => {
    const places = random.shuffle([...args.keys()].filter((at) => args[at]?.length > 0)).slice(0, 2);
    const buffer = new ArrayBuffer(Math.max(0, ...places.map((at) => args[at].byteLength)));
    for (const at of places) {
      const view = new args[at].constructor(buffer, 0, args[at].length);
      view.set(args[at]);
      args[at] = view;
    }
  },
};
