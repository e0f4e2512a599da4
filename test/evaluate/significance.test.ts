import { describe, expect, it } from "vitest";
import { bootstrapInterval, pairedTest } from "../../src/evaluate/significance.js";

/** Sentences of one bracket, of which those in [from, to) are right. */
const system = (sentences, from, to) => ({
  matched: Array.from({ length: sentences }, (_, index) => Number(index >= from && index < to)),
  total: Array(sentences).fill(2),
});

describe("bootstrapInterval", () => {
  it("is the binomial interval when each sentence is right or wrong", () => {
    const { low, high } = bootstrapInterval(system(2500, 0, 2000), 1);
    const margin = 196 * Math.sqrt((0.8 * 0.2) / 2500);
    expect(low).toBeCloseTo(80 - margin, 0);
    expect(high).toBeCloseTo(80 + margin, 0);
  });
});

describe("pairedTest", () => {
  it("is the sign test when each sentence is right or wrong", () => {
    const { difference, pValue } = pairedTest(system(100, 0, 60), system(100, 8, 62), 1);
    expect(difference).toBeCloseTo(6);
    expect(Math.abs(pValue - (2 * (1 + 10 + 45)) / 1024)).toBeLessThan(0.01);
  });

  it("finds no difference between a system and itself", () => {
    const same = system(100, 0, 60);
    expect(pairedTest(same, same, 1)).toEqual({ difference: 0, interval: { low: 0, high: 0 }, pValue: 1 });
  });
});
