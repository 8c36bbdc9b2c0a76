import { FREEDOMS, Simulation } from "@ndkpi/provider";
import { Random } from "@ndkpi/rnic/internal";
import { MAXULONG } from "@ndkpi/types";
import { describe, expect, test } from "vitest";
import { analyzed, logEvents } from "../../../trace/test/support/analyzing.ts";
import { chaoticCq, seeds } from "../support/chaotic-cq.ts";
import { LINK_SIGHTINGS } from "../support/link-sightings.ts";
import { withPair } from "../support/pair-rig.ts";

/** Two calls' worth, since under the "finish" policy a call waits for the one before it. */
const SETTLE_NS = 2 * 200_000;

async function firstCallback(options, intervalUs, count) {
  const rig = await chaoticCq(options);
  rig.moderate(intervalUs, count);
  rig.at(SETTLE_NS, () => rig.arm());
  rig.place([2 * SETTLE_NS]);
  await rig.run();
  return rig.callbacks[0];
}

/** For each freedom, whether a consumer saw the provider take it. */
const SIGHTINGS = {
  ...LINK_SIGHTINGS,
  "pending-completion": async (options) => (await chaoticCq(options)).creation === "later",
  "completion-inside-call": async (options) => (await chaoticCq(options)).creation === "inside",
  async "late-settings"(options) {
    const rig = await chaoticCq(options);
    rig.moderate(MAXULONG, 2);
    rig.arm();
    rig.place([0]);
    await rig.run();
    return rig.callbacks.length > 0;
  },
  async "rounded-interval"(options) {
    const deferralNs = (await firstCallback(options, 50, MAXULONG)).atNs - 2 * SETTLE_NS;
    return deferralNs < 50_000 && deferralNs % 1000 === 0;
  },
  "early-interrupt": async (options) => (await firstCallback(options, MAXULONG, 2)) !== undefined,
  async "old-entries"(options) {
    const rig = await chaoticCq(options);
    rig.arm();
    rig.place([0]);
    rig.at(10_000, () => rig.arm());
    await rig.run();
    return rig.callbacks.length === 2;
  },
  async "placement-between-calls"(options) {
    const rig = await chaoticCq(options);
    const counts = [];
    rig.place([0]);
    rig.at(0, () => counts.push(rig.poll(), rig.poll()));
    await rig.run();
    return counts.join() === "0,1";
  },
  "eager-deferred-request": (options) =>
    withPair(async ({ simulation, client, server, connect }) => {
      await connect();
      server.qp.receive([]);
      client.qp.send([], { defer: true });
      await simulation.sleep(10_000);
      return server.cq.poll().length === 1;
    }, options),
  "other-cpu": async (options) => (await firstCallback(options, 0, 0)).cpu !== 0,
};

describe.for(Object.keys(FREEDOMS))("%s", (freedom) => {
  const sightings = (chaos) =>
    Promise.all(seeds(40).map((seed) => SIGHTINGS[freedom]({ seed, chaos })));

  test("shows under some seeds and not under others", async () => {
    expect(new Set(await sightings([freedom]))).toEqual(new Set([true, false]));
    expect(await sightings(true)).toContain(true);
  });

  test("never shows without chaos", async () => {
    expect(await sightings(false)).not.toContain(true);
  });
});

test("of two waiting calls, the first is cancelled under some seeds and finished under others", async () => {
  const histories = new Set();
  for (const seed of seeds(40)) {
    const rig = await chaoticCq({ seed, chaos: ["late-settings"] });
    const late = [];
    rig.simulation.observe({
      moderationApplied: (cq, { intervalUs }) => cq.nowNs > 0 && late.push(intervalUs),
    });
    rig.moderate(10, MAXULONG);
    rig.moderate(20, MAXULONG);
    await rig.run();
    if (rig.simulation.freedomsUsed["late-settings"] === 2) histories.add(late.join());
  }
  expect(histories).toEqual(new Set(["20", "10,20"]));
});

/** Random calls and arrivals, chosen by `scriptSeed`, on a CQ whose provider `options` describe. */
async function playScript(scriptSeed, options) {
  const random = new Random(scriptSeed);
  const pick = (...choices) => choices[random.below(choices.length)];
  const anyTimeNs = () => random.below(3_000_000);
  const hostOptions = {
    adapter: { name: "test", timerStart: pick("first-completion", "last-interrupt") },
    deliveryNs: pick(0, 2500),
    interruptCostNs: pick(0, 1500),
  };
  let csv = null;
  const settings = { called: null, applied: null };
  const rig = await chaoticCq(options, hostOptions, (simulation) => {
    csv = logEvents(simulation, { applied: pick(true, false), notified: true });
    simulation.observe({
      moderationCalled: (_, called, status) => status === 0 && Object.assign(settings, { called }),
      moderationApplied: (_, applied) => Object.assign(settings, { applied }),
    });
  });
  if (pick(true, false)) rig.onCallback = () => [rig.poll(), rig.arm()];

  const moderate = () => rig.moderate(pick(0, 5, 30, 200, MAXULONG), pick(1, 2, 6, 40, MAXULONG));
  const steps = [
    () => rig.arm(pick(0, 1, 1, 2)),
    () => rig.arm(pick(1, 2)),
    () => rig.poll(pick(1, 3, 100)),
    () => rig.resize(pick(200, 256)),
  ];
  rig.moderate(30, 6);
  // Few, so that settings are often known to bind.
  for (let call = 0; call < 5; call++) rig.at(anyTimeNs(), moderate);
  for (let step = 0; step < 80; step++) rig.at(anyTimeNs(), pick(...steps));
  for (const solicited of [true, false]) {
    const timesNs = Array.from({ length: 100 }, anyTimeNs).sort((a, b) => a - b);
    rig.place(timesNs, { solicited, result: { QPContext: solicited } });
  }
  await rig.run();
  rig.poll();
  return { ...rig, csv: csv(), settings };
}

test("a chaotic CQ keeps the contract, as the trace checker judges it", async () => {
  const [passed, used] = [new Set(), new Set()];
  for (const seed of seeds(200)) {
    const { csv, taken, settings, simulation } = await playScript(seed, { seed, chaos: true });
    const { contract } = (await analyzed(csv, { settleNs: SETTLE_NS })).sources[0];
    expect(contract.breaches, `seed ${seed}`).toEqual([]);
    expect(settings.applied, `seed ${seed}: the last call wins`).toBe(settings.called);
    for (const stream of [true, false]) {
      const numbers = taken
        .filter((each) => each.QPContext === stream)
        .map((each) => each.RequestContext);
      expect(numbers, `seed ${seed}: each once, in order`).toEqual([...Array(100).keys()]);
    }
    for (const { rule, verdict } of contract.rules) if (verdict === "passed") passed.add(rule);
    for (const freedom of Object.keys(simulation.freedomsUsed)) used.add(freedom);
  }
  // The checker had the evidence for each of its five rules, and every freedom of a CQ was taken.
  expect(passed.size).toBe(5);
  expect(Object.keys(FREEDOMS).filter((freedom) => !used.has(freedom))).toEqual([
    "eager-deferred-request",
    ...Object.keys(LINK_SIGHTINGS),
  ]);
});

test("the checker would notice: it accuses late settings that are held to no delay", async () => {
  const verdicts = [];
  for (const seed of seeds(20)) {
    const { csv } = await playScript(seed, { seed, chaos: ["late-settings"] });
    verdicts.push((await analyzed(csv, { settleNs: 0 })).sources[0].contract.verdict);
  }
  expect(verdicts).toContain("breached");
});

test("a seed replays its events, and other seeds give others", async () => {
  const logs = () =>
    Promise.all(seeds(20).map(async (seed) => (await playScript(1, { seed, chaos: true })).csv));
  const first = await logs();
  expect(await logs()).toEqual(first);
  // Not all 20: a seed may leave every freedom unused.
  expect(new Set(first).size).toBeGreaterThan(10);
});

test("without chaos, the seed changes nothing", async () => {
  const [one, two] = [await playScript(1, { seed: 1 }), await playScript(1, { seed: 2 })];
  expect(two.csv).toBe(one.csv);
  expect(one.simulation.freedomsUsed).toEqual({});
});

test("only the freedoms that are listed are taken", async () => {
  const used = new Set();
  for (const seed of seeds(20)) {
    const { simulation } = await playScript(seed, { seed, chaos: ["old-entries", "other-cpu"] });
    for (const freedom of Object.keys(simulation.freedomsUsed)) used.add(freedom);
  }
  expect(used).toEqual(new Set(["old-entries", "other-cpu"]));
});

test("an unknown freedom is refused, with the list of known ones", () => {
  expect(() => new Simulation({ chaos: ["late"] })).toThrow(/chaos.*late-settings/s);
});

test("an early indication hides no completion of another queue pair", async () => {
  for (const seed of seeds(20)) {
    const body = async ({ server, connect }) => {
      const [outgoing, incoming] = await connect();
      const other = await server.pd.createQp({ cq: server.cq });
      other.receive([]);
      await other.close();
      outgoing.disconnect();
      await incoming.disconnected;
      return server.cq.poll().length;
    };
    expect(await withPair(body, { seed, chaos: ["early-indication", "pending-completion"] })).toBe(
      1,
    );
  }
});

test("a shared queue gets its slots back from a CQ that closes unpolled", async () => {
  for (const seed of seeds(20)) {
    const body = async ({ client, server, listener, dial }) => {
      const [srq, cq] = [
        await server.pd.createSrq({ depth: 1 }),
        await server.adapter.createCq({ depth: 32 }),
      ];
      await Promise.all([dial(), listener.accept(await server.pd.createQp({ cq, srq }))]);
      srq.receive([]);
      client.qp.send([]);
      await client.cq.next();
      await cq.close();
      expect(() => srq.receive([])).not.toThrow();
    };
    await withPair(body, { seed, chaos: ["slot-held-until-polled"] });
  }
});
