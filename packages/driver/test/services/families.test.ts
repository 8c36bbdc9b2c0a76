import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { SHIM_FOLDER } from "../../src/test-driver.ts";
import { kernelRoutinesIn } from "../../src/toolchain/build.ts";
import { expectClean, FIXTURES, reportOf, run, tools } from "../support/rig.ts";

const registry = { "Parameters\\Port": 5000, "Parameters\\Peer": "host" };

describe.skipIf(!tools)("the kernel", () => {
  // Each driver asserts what Microsoft's pages say of a family of routines.
  test.for(readdirSync(join(FIXTURES, "services")))("keeps every assertion of %s", async (name) => {
    expectClean(await reportOf({ files: [join(FIXTURES, "services", name)], registry, runs: 40 }));
  });

  test("defines every function that its headers declare", async () => {
    const folder = join(SHIM_FOLDER, "include/generated");
    const declared = readdirSync(folder).flatMap((name) =>
      [...readFileSync(join(folder, name), "utf8").matchAll(/^(?!#|\/\/).*?(\w+)\(/gm)].map(
        (match) => match[1],
      ),
    );
    const all = [...declared, ...(await kernelRoutinesIn(SHIM_FOLDER))];
    expect(all.length).toBeGreaterThan(500);
    expectClean(await run(`PVOID All[] = { ${all} }; static VOID Test(VOID) { CHECK(All[0]); }`));
  });

  test("uses an address again once all are spent, and still sees a use after free", async () => {
    const { failures } = await run(`static VOID Test(VOID) {
      PUCHAR block;
      for (int i = 0; i < 40; i++) { CHECK(block = NEW(16 << 20)); ExFreePool(block); }
      block[0] = 1;
    }`);
    expect(failures).toMatchObject([{ rule: "use-after-free", stack: [{ line: 5 }, {}] }]);
  });

  test("keeps the last thousand lines of DbgPrint, and counts the rest", async () => {
    const { failures } = await run(`static VOID Test(VOID) {
      for (int i = 1; i <= 1002; i++) { DbgPrint("line "); KdPrint(("%d\\r\\n", i)); }
      DbgPrintEx(DPFLTR_IHVDRIVER_ID, DPFLTR_ERROR_LEVEL, "no end");
      CHECK(FALSE);
    }`);
    const lines = failures[0].debugOutput;
    expect([lines.length, ...lines.slice(0, 2), lines.at(-1)]).toEqual([
      1002,
      "(2 earlier lines)",
      "line 3",
      "no end",
    ]);
  });
});
