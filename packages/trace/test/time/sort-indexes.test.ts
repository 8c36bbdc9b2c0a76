import fc from "fast-check";
import { expect, test } from "vitest";
import { risingOrder } from "../../src/time/sort-indexes.ts";

test("the rising order is that of a stable sort, however far values are from their places", () => {
  const noise = fc.array(fc.nat(30), { minLength: 700, maxLength: 900 });
  const property = fc.property(noise, fc.constantFrom(1, 0, -1), (offsets, slope) => {
    const values = Float64Array.from(offsets, (offset, index) => slope * index + offset);
    const expected = [...values.keys()].sort((a, b) => values[a] - values[b]);
    expect([...risingOrder(values)]).toEqual(expected);
  });
  fc.assert(property, { seed: 1, numRuns: 30 });
});
