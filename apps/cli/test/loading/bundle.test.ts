import { spawnSync } from "node:child_process";
import { cpSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { launcher, scratch, spawnNdkpi } from "../support/run-cli.ts";

const WORDS = "simulate --poisson 1e6 --completions 100 --interval 5";

test.for([
  ["missing", (path) => rmSync(path)],
  ["not V8's", (path) => writeFileSync(path, "something else")],
])("the command runs the same if its stored code is %s", ([, spoil]) => {
  for (const folder of ["bin", "dist"])
    cpSync(join(dirname(launcher), "..", folder), join(scratch, folder), { recursive: true });
  const caches = readdirSync(join(scratch, "dist")).filter((name) => name.endsWith(".cache"));
  expect(caches).not.toEqual([]);
  for (const name of caches) spoil(join(scratch, "dist", name));

  const args = [join(scratch, "bin/ndkpi.js"), ...WORDS.split(" ")];
  const { status, stdout } = spawnSync(process.execPath, args, { encoding: "utf8" });
  expect({ status, stdout }).toEqual({ status: 0, stdout: spawnNdkpi(WORDS).stdout });
});
