import { expect, it } from "vitest";
import { Heap } from "../../src/engine/heap.js";
import { Random } from "../../src/io/random.js";

it("never hands out memory that is in use, and is whole again once all is released", () => {
  const heap = new Heap();
  const random = new Random(1);
  const live = [];
  for (let step = 1; step < 2000; step++) {
    if (random.uniform() < 0.55) live.push([heap.allocate(random.below(300), () => 0).fill(step), step]);
    else if (live.length > 0) heap.release(live.splice(random.below(live.length), 1)[0][0]);
  }
  expect(live.every(([values, mark]) => values.every((value) => value === mark))).toBe(true);
  const { buffer } = live[0][0];
  for (const [values] of live) heap.release(values);
  const large = heap.allocate(15 * 2 ** 20, () => 0);
  expect([large.buffer === buffer, large.byteOffset, heap.live]).toEqual([true, 0, 1]);
});
