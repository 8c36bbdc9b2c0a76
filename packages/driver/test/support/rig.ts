import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { DriverFailure, testDriver } from "@ndkpi/driver";
import { afterAll, expect } from "vitest";
import { findTools } from "../../src/toolchain/tools.ts";

export const tools = await findTools().catch((error) => {
  // CI names the compiler, which keeps these tests from skipping.
  if (process.env.NDKPI_CLANG) throw error;
});
export const FIXTURES = fileURLToPath(new URL("../fixtures", import.meta.url));

const scratch = mkdtempSync(join(tmpdir(), "ndkpi drivers "));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

/** Writes files in a new folder, and returns it. */
export function folderWith(files) {
  const folder = mkdtempSync(join(scratch, "driver-"));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** The report, whether the driver fails or not. */
export function reportOf(options, body) {
  return testDriver({ includes: [FIXTURES], ...options }, body).catch((error) => {
    if (error instanceof DriverFailure) return error.report;
    throw error;
  });
}

/** Runs a driver that is kit.h and this source, which defines `Test`. */
export function run(source, options = {}, body = undefined) {
  const folder = folderWith({ "test.c": `#include "kit.h"\n${source}` });
  return reportOf({ files: [folder], runs: 1, ...options }, body);
}

/** The line of such a source that has this comment. */
export function lineOf(source, mark) {
  const index = source.split("\n").findIndex((line) => line.includes(`/* ${mark} */`));
  expect(index, mark).toBeGreaterThanOrEqual(0);
  return index + 2;
}

export function expectClean({ failures, warnings }) {
  expect(
    [...failures, ...warnings].map(({ rule, message, stack, seed }) => ({
      rule,
      message,
      stack,
      seed,
    })),
  ).toEqual([]);
}
