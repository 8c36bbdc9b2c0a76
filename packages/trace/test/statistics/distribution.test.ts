import fc from "fast-check";
import { expect, test } from "vitest";
import { Distribution } from "../../src/statistics/distribution.ts";

const anyMagnitude = fc
  .integer({ min: 1, max: 53 })
  .chain((bits) => fc.integer({ min: 0, max: 2 ** bits - 1 }));
const samples = fc.array(anyMagnitude, { minLength: 1, maxLength: 300, size: "max" });

function distributionOf(values) {
  const distribution = new Distribution();
  for (const value of values) distribution.add(value);
  return distribution;
}

test("percentiles are within 0.8% above the nearest rank of the sorted values", () => {
  const property = fc.property(samples, (values) => {
    const sorted = values.toSorted((a, b) => a - b);
    const summary = distributionOf(values).summary();
    for (const percent of [50, 99]) {
      const exact = sorted[Math.ceil((values.length * percent) / 100) - 1];
      expect(summary[`p${percent}`]).toBeGreaterThanOrEqual(exact);
      expect(summary[`p${percent}`]).toBeLessThanOrEqual(exact * 1.008);
    }
    expect(summary.max).toBe(sorted.at(-1));
  });
  fc.assert(property, { seed: 1 });
});

test("the histogram's bins rise and hold every value", () => {
  const property = fc.property(samples, (values) => {
    const bins = distributionOf(values).histogram();
    expect(bins.reduce((sum, bin) => sum + bin.count, 0)).toBe(values.length);
    expect(bins.every((bin, index) => index === 0 || bin.upTo > bins[index - 1].upTo)).toBe(true);
  });
  fc.assert(property, { seed: 1 });
});

test("a value on an edge falls in the bin that ends there", () => {
  expect(distributionOf([0, 18_000, 20_000, 20_000]).histogram()).toEqual([
    { upTo: 0, count: 1 },
    { upTo: 18_000, count: 1 },
    { upTo: 20_000, count: 2 },
  ]);
});

test("nothing has no summary", () => {
  expect(new Distribution().summary()).toBeNull();
});
