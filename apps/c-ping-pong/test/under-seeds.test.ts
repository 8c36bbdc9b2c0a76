import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { describe, expect, test } from "vitest";
import { ADAPTERS, RUNS } from "../../../packages/consumer/test/support/seeds-rig.ts";
import { expectClean, reportOf, tools } from "../../../packages/driver/test/support/rig.ts";

const files = [fileURLToPath(new URL("../src", import.meta.url))];

describe.skipIf(!tools)("the C ping-pong", { timeout: RUNS * 2000 }, () => {
  // With faults, each seed also runs without them.
  test("is clean under 1,000 seeds, with and without faults", async () => {
    expectClean(await reportOf({ files, runs: 1000, faults: true }));
  });

  test.for(ADAPTERS)("is clean on %s", async (adapter) => {
    expectClean(await reportOf({ files, adapter, runs: RUNS / 2, faults: true }));
  });

  test("hangs in its round's wait once it leaves a completion in the CQ", async () => {
    const lines = readFileSync(`${files[0]}/pingpong.c`, "utf8").split("\n");
    const line = lines.findIndex((text) => text.includes("KeWaitForMultipleObjects")) + 1;
    const { failures } = await reportOf({ files, defines: { LOSE_WAKE_UP: 1 }, runs: 60 });
    expect(failures).toMatchObject([
      {
        rule: "hang",
        message: expect.stringContaining("left from before its last callback"),
        stack: [{ line }, { function: "Play" }],
      },
    ]);
  });
});
