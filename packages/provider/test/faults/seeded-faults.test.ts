import { Adapter } from "@ndkpi/consumer";
import { Simulation } from "@ndkpi/provider";
import { statusName } from "@ndkpi/types";
import { expect, test } from "vitest";
import { seeds } from "../support/chaotic-cq.ts";
import { withPair } from "../support/pair-rig.ts";

const LATEST_START_NS = 10_000_000;
const RETRY_NS = 500_000_000;

const named = ({ status }) => statusName(status).slice(7);

/** Sends one message once every fault has begun. These links take no time, so set-up precedes them. */
function sendAfterFaults(options) {
  return withPair(async ({ simulation, client, server, connect }) => {
    await connect();
    server.qp.receive([]);
    await simulation.sleep(LATEST_START_NS);
    const deliver = async () => {
      client.qp.send([], { silent: true });
      await server.cq.next();
    };
    const outcome = await deliver().then(() => "SUCCESS", named);
    return { outcome, atNs: simulation.nowNs, faults: simulation.faultsInjected };
  }, options);
}

const runsWith = (faults, count = 60) =>
  Promise.all(seeds(count).map((seed) => sendAfterFaults({ seed, faults })));
const endOf = ({ atNs, description }) => atNs + Number(description.match(/for (\d+) ns/)[1]);

test("without faults, nothing is injected", async () => {
  for (const run of await runsWith(false, 5))
    expect(run).toEqual({ outcome: "SUCCESS", atNs: LATEST_START_NS, faults: [] });
});

test("a shortage fails exactly the calls that it reports", async () => {
  for (const seed of seeds(20)) {
    const simulation = new Simulation({ seed, faults: ["resources"] });
    const failures = [];
    await simulation.run(async () => {
      await using adapter = await Adapter.open(simulation.addHost());
      for (let call = 0; call < 200; call++)
        await adapter.createPd().catch((error) => failures.push(named(error)));
    });
    expect([1, 2]).toContain(failures.length);
    expect(new Set(failures)).toEqual(new Set(["INSUFFICIENT_RESOURCES"]));
    expect(simulation.faultsInjected.map(({ description }) => description)).toEqual(
      failures.map(() => "host1: NdkCreatePd ran short of resources"),
    );
  }
});

test("a stall delays a message until the end that it reports, and loses nothing", async () => {
  const runs = await runsWith(["link-stall"]);
  for (const { outcome, atNs, faults } of runs)
    expect([outcome, atNs]).toEqual(["SUCCESS", Math.max(LATEST_START_NS, ...faults.map(endOf))]);
  expect(runs.some(({ atNs }) => atNs > LATEST_START_NS)).toBe(true);
});

test("a link that goes down breaks a connection only by staying down for half a second", async () => {
  const runs = await runsWith(["link-down"]);
  for (const { outcome, faults } of runs) {
    const lasts = faults.some((fault) => endOf(fault) - fault.atNs >= RETRY_NS);
    expect(outcome).toBe(lasts ? "CANCELLED" : "SUCCESS");
  }
  expect(new Set(runs.map(({ outcome }) => outcome))).toEqual(new Set(["SUCCESS", "CANCELLED"]));
});

test.for(["cq-error", "vanish"])("%s ends the connection, on either host", async (kind) => {
  const runs = await runsWith([kind], 20);
  expect(runs.map(({ outcome }) => outcome)).not.toContain("SUCCESS");
  const struck = runs.flatMap(({ faults }) =>
    faults.map((fault) => `${fault.kind} ${fault.description.split(":")[0]}`),
  );
  expect(new Set(struck)).toEqual(new Set([`${kind} client`, `${kind} server`]));
});

test("a full backlog refuses requests for as long as it reports, and a retry gets through", async () => {
  const body = async ({ simulation, server, listener, dial }) => {
    await simulation.sleep(LATEST_START_NS);
    const ends = simulation.faultsInjected
      .filter(({ description }) => description.startsWith("server"))
      .map(endOf);
    const untilNs = Math.max(simulation.nowNs, ...ends);
    const accepted = listener.accept(server.qp);
    const isFull = untilNs > simulation.nowNs;
    if (isFull) await expect(dial()).rejects.toThrow(/REFUSED.*the backlog of listener 1 is full/);
    await simulation.sleep(untilNs - simulation.nowNs);
    await Promise.all([dial(), accepted]);
    return isFull;
  };
  const runs = seeds(40).map((seed) => withPair(body, { seed, faults: ["backlog-full"] }));
  expect(new Set(await Promise.all(runs))).toEqual(new Set([true, false]));
});

test("seeds bring about every kind, at most two a run, and the same ones again", async () => {
  async function faultsOf(seed) {
    const simulation = new Simulation({ seed, faults: true });
    await simulation.run(async () => {
      await using adapter = await Adapter.open(simulation.addHost());
      const useSrq = async (cq, pd) => pd.createQp({ cq, srq: await pd.createSrq({ depth: 1 }) });
      for (let round = 0; round < 5; round++)
        await Promise.all([adapter.createCq({ depth: 1 }), adapter.createPd()])
          .then((made) => useSrq(...made))
          .catch(() => {});
      await simulation.sleep(LATEST_START_NS);
    });
    return simulation.faultsInjected;
  }
  const first = await Promise.all(seeds(40).map(faultsOf));
  expect(await Promise.all(seeds(40).map(faultsOf))).toEqual(first);
  expect(Math.max(...first.map(({ length }) => length))).toBe(2);
  expect(new Set(first.flat().map(({ kind }) => kind))).toEqual(
    new Set([
      "resources",
      "cq-error",
      "link-stall",
      "link-down",
      "vanish",
      "srq-error",
      "ndk-disabled",
      "backlog-full",
    ]),
  );
});

test("an unknown kind is refused, with the list of known ones", () => {
  expect(() => new Simulation({ faults: ["flood"] })).toThrow(/faults.*link-stall/s);
});
