import fc from "fast-check";
import { expect, test } from "vitest";
import { PackedNumbers } from "../../src/time/packed-numbers.ts";

const ofBits = (bits) => fc.integer({ min: 1 - 2 ** bits, max: 2 ** bits - 1 });
// Adding 0 turns -0 into 0.
const number = fc
  .oneof(fc.integer({ min: 1, max: 53 }).chain(ofBits), fc.double())
  .map((value) => value + 0);

test("any number comes back as it was, whatever it is said to be near", () => {
  const property = fc.property(
    fc.array(fc.tuple(number, number), { maxLength: 300, size: "max" }),
    (pairs) => {
      const numbers = new PackedNumbers();
      for (const [value, near] of pairs) numbers.push(value, near);
      const reader = numbers.reader();
      expect(pairs.map(([, near]) => [reader.next(near), near])).toEqual(pairs);
    },
  );
  fc.assert(property, { seed: 1 });
});

test("a number close to the last takes a byte", () => {
  const numbers = new PackedNumbers();
  for (let value = 1e15; value < 1e15 + 1e6; value++) numbers.push(value, value - 1);
  expect(numbers.bytes / 1e6).toBeCloseTo(1, 1);
});
