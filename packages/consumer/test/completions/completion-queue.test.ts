import { Adapter } from "@ndkpi/consumer";
import { Simulation } from "@ndkpi/provider";
import {
  DISPATCH_LEVEL,
  PASSIVE_LEVEL,
  STATUS_BUFFER_OVERFLOW,
  STATUS_CANCELLED,
  STATUS_INSUFFICIENT_RESOURCES,
  STATUS_INVALID_DEVICE_REQUEST,
  STATUS_INVALID_PARAMETER,
  STATUS_INVALID_PARAMETER_MIX,
  STATUS_NOT_SUPPORTED,
} from "@ndkpi/types";
import fc from "fast-check";
import { expect, test } from "vitest";

function withCq(hostOptions, body) {
  const simulation = new Simulation();
  const host = simulation.addHost(hostOptions);
  return simulation.run(async () => {
    await using adapter = await Adapter.open(host);
    const cq = await adapter.createCq({ depth: 64 });
    return await body({ simulation, host, adapter, cq });
  });
}

const failsWith = (status) => expect.objectContaining({ name: "NdkError", status });

test.for([
  ["unmoderated", { intervalUs: 10 }, STATUS_NOT_SUPPORTED],
  ["ideal", { count: 65 }, STATUS_INVALID_PARAMETER_MIX],
  ["ideal", {}, STATUS_INVALID_PARAMETER_MIX],
  ["ideal", { intervalUs: -1 }, STATUS_INVALID_PARAMETER],
  ["ideal", { interval: 10 }, STATUS_INVALID_PARAMETER],
])("on %s, %j is refused before the provider is called", ([adapter, options, status]) =>
  withCq({ adapter }, ({ simulation, cq }) => {
    simulation.observe({ moderationCalled: () => expect.unreachable() });
    expect(() => cq.moderate(options)).toThrow(failsWith(status));
  }),
);

test("a provider's failure becomes an error with its status", () =>
  withCq({}, async ({ host, adapter, cq }) => {
    host.failNext("NdkControlCqInterruptModeration");
    expect(() => cq.moderate("off")).toThrow(failsWith(STATUS_INSUFFICIENT_RESOURCES));
    host.failNext("NdkCreateCq");
    await expect(adapter.createCq({ depth: 1 })).rejects.toEqual(
      failsWith(STATUS_INSUFFICIENT_RESOURCES),
    );
  }));

test("the loop loses no wake-up, however long the consumer dawdles", async () => {
  const scenario = fc.record({
    gapsNs: fc.array(fc.nat(3000), { minLength: 1, maxLength: 60, size: "max" }),
    pauseNs: fc.nat(4000),
    batches: fc.record({
      pollBatch: fc.integer({ min: 1, max: 20 }),
      dpcBudget: fc.option(fc.integer({ min: 1, max: 20 }), { nil: undefined, freq: 2 }),
      spinUs: fc.constantFrom(0, 0, 1, 5),
    }),
    scheduling: fc.constantFrom("in-turn", "by-priority"),
    moderation: fc.record({ intervalUs: fc.nat(10), count: fc.nat(10) }),
    completeCalls: fc.constantFrom("inline", "pending"),
  });
  const property = fc.asyncProperty(
    scenario,
    ({ gapsNs, pauseNs, batches, moderation, ...hostOptions }) =>
      withCq({ adapter: "mlx5", ...hostOptions }, async ({ simulation, host, cq }) => {
        cq.moderate(moderation);
        host.placeCompletions(
          cq,
          gapsNs.map((_, index) => gapsNs.slice(0, index + 1).reduce((a, b) => a + b)),
        );
        const seen = [];
        for await (const batch of cq.batches(batches)) {
          if (pauseNs > 0) await simulation.sleep(pauseNs);
          if (seen.push(...batch.map(({ context }) => context)) === gapsNs.length) break;
        }
        expect(seen).toEqual([...gapsNs.keys()]);
      }),
  );
  await fc.assert(property, { seed: 1 });
});

test("a batch comes after the deferral, the delivery and the interrupt's cost", () =>
  withCq({ deliveryNs: 1000, interruptCostNs: 500 }, async ({ host, cq }) => {
    cq.moderate({ intervalUs: 50 });
    host.placeCompletions(cq, [0, 10]);
    const { value } = await cq.batches().next();
    expect([value.length, host.nowNs]).toEqual([2, 51_500]);
  }));

test("a hang says who waits for what", async () => {
  const run = withCq({}, async ({ host, cq }) => {
    cq.moderate({ count: 16 });
    host.placeCompletions(cq, [1, 2]);
    await cq.next();
  });
  await expect(run).rejects.toThrow("CQ 1 holds 2 completions, count-only moderation waits for 16");
});

test("an overrun ends the loop with its status, now and later", () =>
  withCq({}, async ({ host, cq }) => {
    host.placeCompletions(cq, Array(65).fill(1));
    await expect(cq.next()).rejects.toEqual(failsWith(STATUS_BUFFER_OVERFLOW));
    await expect(cq.batches().next()).rejects.toEqual(failsWith(STATUS_BUFFER_OVERFLOW));
  }));

test("closing the adapter closes its CQs and ends their loops", () =>
  withCq({}, async ({ adapter, cq }) => {
    const [batch, one] = [cq.batches().next(), cq.next().catch((error) => error)];
    await adapter.close();
    expect([(await batch).done, (await one).status]).toEqual([true, STATUS_CANCELLED]);
    expect(() => cq.poll()).toThrow(failsWith(STATUS_INVALID_DEVICE_REQUEST));
  }));

test("a call that fails in a handler rejects its loop, and leaves later batches for the next", () =>
  withCq({}, async ({ simulation, host, cq }) => {
    host.placeCompletions(cq, [1, 2]);
    host.failNext("NdkControlCqInterruptModeration");
    await expect(cq.consume(() => cq.moderate("off"), { pollBatch: 1 })).rejects.toEqual(
      failsWith(STATUS_INSUFFICIENT_RESOURCES),
    );
    await simulation.sleep(10_000);
    expect((await cq.next()).context).toBe(1);
  }));

test("arm, poll and resize work by hand", () =>
  withCq({ completeCalls: "pending" }, async ({ host, cq }) => {
    await cq.resize(128);
    cq.moderate({ count: 100 });
    host.placeCompletions(cq, [...Array(100).keys()]);
    await cq.arm();
    expect([cq.poll(70).length, cq.poll(70).length, cq.poll().length]).toEqual([70, 30, 0]);
  }));

test("a DPC budget lets another CQ of the CPU take its turn", () =>
  withCq({ scheduling: "by-priority" }, async ({ simulation, host, adapter, cq }) => {
    const other = await adapter.createCq({ depth: 64 });
    const turns = [];
    for (const [name, each] of Object.entries({ a: cq, b: other })) {
      each.consume((_, count) => turns.push(name + count), { pollBatch: 4, dpcBudget: 6 });
      host.placeCompletions(each, new Array(9).fill(1000));
    }
    await simulation.sleep(1e5);
    expect(turns.join(" ")).toBe("a4 a2 b4 b2 a3 b3");
  }));

test("a polling thread takes what comes within its limit, and arms after it", () =>
  withCq(
    { deliveryNs: 1000, interruptCostNs: 0, completionCostNs: 0 },
    async ({ simulation, host, cq }) => {
      const taken = [];
      cq.consume(() => taken.push([host.nowNs, host.currentIrql]), { spinUs: 10 });
      host.placeCompletions(cq, [5000, 15_000, 26_000]);
      await simulation.sleep(1e5);
      expect(taken).toEqual([
        [6000, DISPATCH_LEVEL],
        [15_000, PASSIVE_LEVEL],
        [27_000, DISPATCH_LEVEL],
      ]);
    },
  ));
