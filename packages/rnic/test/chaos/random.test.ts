import { Random } from "@ndkpi/rnic/internal";
import { expect, test } from "vitest";

test("exponential draws follow e^-x, from the head to the tail", () => {
  const [random, draws] = [new Random(1), 2_000_000];
  const values = Float64Array.from({ length: draws }, () => random.exponential());
  for (const x of [0.01, 0.06, 0.3, 1, 2, 4, 7, 8, 10]) {
    const share = Math.exp(-x);
    const above = values.reduce((count, value) => count + Number(value > x), 0);
    const standardError = Math.sqrt(draws * share * (1 - share));
    expect(Math.abs(above - draws * share), `above ${x}`).toBeLessThan(4 * standardError);
  }
});
