import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import * as ofFlags from "../apps/cli/src/commands/tune/limits.ts";
import * as ofExperiments from "../packages/experiment/src/workloads/limits.ts";
import * as ofRecordings from "../packages/trace/src/diagnostics/limits.ts";

const SCALES = { KiB: 2 ** 10, MiB: 2 ** 20, GiB: 2 ** 30 };

test("the page of limits states every limit, with its value", () => {
  const page = readFileSync(new URL("../docs/reference/limits.md", import.meta.url), "utf8");
  const stated = [...page.matchAll(/\| ([\d,]+) (\w*) *\| `(\w+)`/g)].map(
    ([, digits, unit, name]) => [name, Number(digits.replaceAll(",", "")) * (SCALES[unit] ?? 1)],
  );
  expect(Object.fromEntries(stated)).toEqual({ ...ofRecordings, ...ofExperiments, ...ofFlags });
});
