import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";

// The formatter pads the page's tables.
const unpadded = (text) => text.replace(/ +/g, " ").replace(/-+/g, "-");

const fromRoot = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const SHARED_ADAPTERS = fromRoot("../shared/measurements");
const SHARED_PROGRAMS = `${SHARED_ADAPTERS}/programs`;

/** Returns the tables. */
function expectOnPage(script, ...args) {
  const tables = execFileSync(process.execPath, [fromRoot(script), ...args], { encoding: "utf8" });
  expect(unpadded(readFileSync(fromRoot("docs/reference/accuracy.md"), "utf8"))).toContain(
    unpadded(tables),
  );
  return unpadded(tables);
}

test("the accuracy page holds what its commands print", () => {
  expectOnPage("scripts/accuracy.js");
  expectOnPage("scripts/program-accuracy.js", fromRoot("bench/programs/held-out"));
});

test.skipIf(!existsSync(SHARED_PROGRAMS))("the shared programs are within their targets", () => {
  const tables = expectOnPage("scripts/program-accuracy.js", SHARED_PROGRAMS);
  const errorsOf = (figure) =>
    new RegExp(`${figure} \\| closed \\| (.+?)% \\| (.+?)%`).exec(tables).slice(1).map(Number);
  const [median, ninetieth] = errorsOf("Throughput");
  expect(median).toBeLessThan(5);
  expect(ninetieth).toBeLessThan(20);
  expect(errorsOf("Interrupts")[0]).toBeLessThan(8);
});

test.skipIf(!existsSync(SHARED_ADAPTERS))(
  "fitted on two settings, the real adapters are within their targets",
  { timeout: 600_000 },
  () => {
    const lines = expectOnPage("scripts/host-accuracy.js", SHARED_ADAPTERS).split("\n");
    for (const [host, figures, mostMedian, mostWorst] of [
      ["10 and 100 µs", 12, 8, 20],
      ["8 and 24 µs", 1, 5, 20],
      ["counts 1 and 32", 1, 2, 10],
      ["given by flag", 1, 2, 10],
    ]) {
      const rows = lines.filter((line) => line.includes(host)).join();
      const errors = [...rows.matchAll(/([\d.]+) \/ ([\d.]+)%/g)].slice(0, figures);
      expect(errors, host).toHaveLength(figures);
      for (const [, median, worst] of errors) {
        expect(Number(median), host).toBeLessThanOrEqual(mostMedian);
        expect(Number(worst), host).toBeLessThanOrEqual(mostWorst);
      }
    }
  },
);
