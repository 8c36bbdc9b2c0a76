import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, expect, vi } from "vitest";
import { stderr, stdout } from "../../src/output/outlet.ts";
import { runProgram } from "../../src/program.ts";

// The test runner's own process must keep its answer to signals.
vi.mock("../../src/output/signals.ts");

export const launcher = fileURLToPath(new URL("../../bin/ndkpi.js", import.meta.url));
export const sharedTraces = fileURLToPath(new URL("../../../../../shared/traces", import.meta.url));
export const hasShared = existsSync(sharedTraces);
export const FREE = "--delivery-ns 0 --interrupt-cost-ns 0 --completion-cost-ns 0";

/** The folder in which the command runs. */
export const scratch = mkdtempSync(join(tmpdir(), "ndkpi-"));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

export function save(name, content) {
  writeFileSync(join(scratch, name), content);
  return name;
}

export function read(name) {
  return readFileSync(join(scratch, name), "utf8");
}

/**
 * Runs the command's sources in this process, so await each run before the next.
 * `words` is split at spaces; `more` is passed as it is.
 */
export async function ndkpi(words, { more = [] } = {}) {
  const printed = { stdout: "", stderr: "" };
  const spies = Object.entries({ stdout, stderr }).map(([stream, outlet]) =>
    vi.spyOn(outlet, "write").mockImplementation((text) => {
      printed[stream] += text;
    }),
  );
  const folder = process.cwd();
  process.chdir(scratch);
  try {
    await runProgram([...words.split(" "), ...more]);
    return { ...printed, status: process.exitCode ?? 0 };
  } finally {
    process.exitCode = undefined;
    process.chdir(folder);
    for (const spy of spies) spy.mockRestore();
  }
}

/** Starts the built command, for a test of its streams, its environment or the modules it loads. */
export function spawnNdkpi(words, { more = [], ...options } = {}) {
  const args = [launcher, ...words.split(" "), ...more];
  return spawnSync(process.execPath, args, { cwd: scratch, encoding: "utf8", ...options });
}

export async function ndkpiJson(words, options) {
  const { stdout, stderr, status } = await ndkpi(`${words} --json`, options);
  expect(stdout, stderr).not.toBe("");
  return { ...JSON.parse(stdout), exit: status, stderr };
}

export function expectRefusal({ status, stdout, stderr }, cause) {
  expect(stderr).toMatch(cause);
  expect({ status, stdout, lines: stderr.trimEnd().split("\n").length }).toEqual({
    status: 2,
    stdout: "",
    lines: 1,
  });
}
