import { expect } from "vitest";

/** `share` is of the expected value. */
export function expectWithin(share, actual, expected) {
  expect(Math.abs(actual / expected - 1), `${actual} against ${expected}`).toBeLessThan(share);
}
