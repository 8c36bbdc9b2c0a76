import { expect } from "vitest";
import { testUnderSeeds } from "../../../packages/consumer/test/support/seeds-rig.ts";
import { blockStorage } from "../src/block-storage.ts";

// The sample checks each block's bytes itself.
testUnderSeeds("block storage", async ({ seed, addHost }) => {
  const moderation = seed % 2 === 0 ? "off" : { intervalUs: 10, count: 4 };
  const job = { queueDepth: 1 + (seed % 7), ioCount: 16, moderation };
  const { iops, meanLatencyNs } = await blockStorage(addHost(), addHost(), job);
  // No I/O is faster than the device, and Little's law bounds how many are in flight.
  expect(meanLatencyNs).toBeGreaterThanOrEqual(10_000);
  expect((iops * meanLatencyNs) / 1e9).toBeLessThan(job.queueDepth + 1e-9);
});
