import fc from "fast-check";
import { expect, test } from "vitest";
import { read, refusal, times } from "../support/reading.ts";

test("times in any unit and order equal BigInt's exact differences", async () => {
  const units = fc.constantFrom(["s", 9], ["ms", 6], ["us", 3], ["filetime", 2], ["ns", 0]);
  const offsets = fc.array(fc.bigInt(0n, 2n ** 53n - 1n), { minLength: 1, maxLength: 20 });
  await fc.assert(
    fc.asyncProperty(
      units,
      fc.bigInt(0n, 2n ** 64n),
      offsets,
      async ([unit, places], origin, list) => {
        const scale = 10n ** BigInt(places);
        const rows = list.map((offset) => {
          const fraction = String((origin + offset) % scale).padStart(places, "0");
          return `${(origin + offset) / scale}.${fraction},r`;
        });
        const sorted = list.map(Number).sort((a, b) => a - b);
        expect(await times(`time_${unit},op\n${rows.join("\n")}\n`)).toEqual(
          sorted.map((time) => time - (sorted[0] as number)),
        );
      },
    ),
    { seed: 1, numRuns: 200 },
  );
});

test("times out of order are sorted into shared memory, with a warning", async () => {
  const count = 100_000;
  const rows = Array.from({ length: count }, (_, index) => count - index);
  const { timesNs, warnings } = await read(rows.join("\n"), { timeUnit: "ns" });
  expect(timesNs.length).toBe(count);
  expect(timesNs.every((time, index) => time === index)).toBe(true);
  expect(timesNs.buffer).toBeInstanceOf(SharedArrayBuffer);
  expect(warnings.join()).toMatch(/99,999 times .* line 2/);
});

test("digits below a nanosecond are rounded, with a warning", async () => {
  const { timesNs, warnings } = await read("time_ns\n0.4\n2.5\n");
  expect([...timesNs]).toEqual([0, 3]);
  expect(warnings.join()).toContain("Rounded 2 times");
});

test("the resolution is the step that the times have, not the one that they are written in", async () => {
  expect((await read("time_s\n7.000000000\n7.008000000\n7.020000000\n")).resolutionNs).toBe(4e6);
});

test.each([
  ["first", "0\n1700000000000000001\n1700000000000000004\n", 1],
  ["later", "1700000000000000001\n0\n1700000000000000004\n", 2],
])("a wild time that comes %s is named, and leaves the rest exact", async (_, text, line) => {
  expect(await refusal(text, { timeUnit: "ns" })).toMatch(new RegExp(`^in:${line}: .*54 years`));
  const { timesNs, warnings } = await read(text, { timeUnit: "ns", skipDamaged: true });
  expect([...timesNs]).toEqual([0, 3]);
  expect(warnings).toEqual([`Skipped 1 wild time (line ${line}).`]);
});

test("a span past 2^53 ns is refused, and cannot be skipped", async () => {
  expect(await times(`time_ns\n0\n${2 ** 53 - 1}\n`)).toEqual([0, 2 ** 53 - 1]);
  const text = `time_ns\n0\n${2 ** 53 - 1}\n${2 ** 53}\n`;
  expect(await refusal(text, { skipDamaged: true })).toMatch(/^in:4: .*2\^53/);
});
