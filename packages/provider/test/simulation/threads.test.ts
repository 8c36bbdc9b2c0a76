import { Simulation } from "@ndkpi/provider";
import { DISPATCH_LEVEL, PASSIVE_LEVEL } from "@ndkpi/types";
import fc from "fast-check";
import { expect, test } from "vitest";

/** Runs `start`, and returns when and how each named piece of work ran. */
async function ran(hostOptions, start) {
  const simulation = new Simulation();
  const host = simulation.addHost(hostOptions);
  const log = {};
  const note = (name) => () => {
    log[name] = [host.nowNs, host.currentCpu, host.currentIrql];
  };
  await simulation.run(async () => {
    start(host, note);
    await simulation.sleep(1e6);
  });
  return { log, host };
}

test.for(["in-turn", "by-priority"])(
  "%s, a DPC pre-empts only its own CPU's thread",
  async (scheduling) => {
    const { log, host } = await ran({ scheduling }, (host, note) => {
      host.queueWork(note("first"), 1000, 0);
      host.queueWork(note("second"), 500, 0);
      host.queueWork(note("elsewhere"), 1000, 1);
      host.after(400, () => host.defer(note("dpc"), 300, 0));
    });
    expect(log).toEqual({
      dpc: [700, 0, DISPATCH_LEVEL],
      elsewhere: [1000, 1, PASSIVE_LEVEL],
      first: [1300, 0, PASSIVE_LEVEL],
      second: [1800, 0, PASSIVE_LEVEL],
    });
    expect([0, 1, 2].map((cpu) => host.cpuUsage(cpu).busyNs)).toEqual([1800, 1000, 0]);
  },
);

test("work ends when a CPU that is stepped nanosecond by nanosecond ends it", async () => {
  const job = fc.record({
    atNs: fc.nat(300),
    costNs: fc.integer({ min: 1, max: 60 }),
    isDpc: fc.boolean(),
  });
  const jobsAtDistinctTimes = fc.uniqueArray(job, { selector: ({ atNs }) => atNs, maxLength: 12 });
  const property = fc.asyncProperty(jobsAtDistinctTimes, async (jobs) => {
    const waiting = jobs
      .map((each, name) => ({ ...each, name, leftNs: each.costNs }))
      .sort((a, b) => b.isDpc - a.isDpc || a.atNs - b.atNs);
    const endsNs = [];
    for (let nowNs = 0; nowNs < 1100; nowNs++) {
      const running = waiting.find(({ atNs, leftNs }) => atNs <= nowNs && leftNs > 0);
      if (running && --running.leftNs === 0) endsNs[running.name] = nowNs + 1;
    }

    const { log } = await ran({ scheduling: "by-priority" }, (host, note) => {
      for (const [name, { atNs, costNs, isDpc }] of jobs.entries())
        host.after(atNs, () => host[isDpc ? "defer" : "queueWork"](note(name), costNs));
    });
    expect(Object.values(log).map(([atNs]) => atNs)).toEqual(endsNs);
  });
  await fc.assert(property, { seed: 1, numRuns: 500 });
});

test("work for a CPU that the host lacks is refused", () => {
  const host = new Simulation().addHost({ cpuCount: 2 });
  expect(() => host.queueWork(() => {}, 0, 2)).toThrow(/has no CPU 2/);
});
