import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, expect } from "vitest";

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

/** Runs the built command. `words` is split at spaces; `more` is passed as it is. */
export function ndkpi(words, { more = [], ...options } = {}) {
  const args = [launcher, ...words.split(" "), ...more];
  return spawnSync(process.execPath, args, {
    cwd: scratch,
    encoding: "utf8",
    maxBuffer: 2 ** 28,
    ...options,
  });
}

export function ndkpiJson(words, options) {
  const { stdout, stderr, status } = ndkpi(`${words} --json`, options);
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
