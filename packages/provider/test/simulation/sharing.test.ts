import { Adapter } from "@ndkpi/consumer";
import { Simulation } from "@ndkpi/provider";
import { Random } from "@ndkpi/rnic/internal";
import { expect, test } from "vitest";
import { seeds } from "../support/chaotic-cq.ts";
import { FREE } from "../support/cq-rig.ts";

// 8 Gb/s is one byte a nanosecond.
const [LATENCY, REQUEST, TURN] = [500, 100, 65_536];
const LINK = { name: "test", linkGbps: 8, linkLatencyNs: LATENCY, requestNs: REQUEST };
const MIB = 2 ** 20;

/** Gives `body` some connections from one host to another, and memory on each. */
function withLanes(count, body) {
  const simulation = new Simulation();
  const side = async () => {
    const adapter = await Adapter.open(simulation.addHost({ ...FREE, adapter: LINK }));
    const pd = await adapter.createPd();
    const memory = await pd.register(new Uint8Array(4 * MIB), {
      remoteRead: true,
      remoteWrite: true,
    });
    const lane = async () => {
      const cq = await adapter.createCq({ depth: 32_768 });
      return { cq, qp: await pd.createQp({ cq, initiatorDepth: 32_768 }) };
    };
    return { adapter, memory, lane };
  };
  return simulation.run(async () => {
    const [client, server] = [await side(), await side()];
    const listener = await server.adapter.listen();
    const lanes = [];
    while (lanes.length < count) {
      const { cq, qp } = await client.lane();
      await Promise.all([
        client.adapter.connect(qp, { to: listener.endpoint }),
        listener.accept((await server.lane()).qp),
      ]);
      const post = (kind, byteCount, options) =>
        qp[kind](client.memory.slice(0, byteCount), server.memory.remote, options);
      lanes.push({ cq, post });
    }
    const startNs = simulation.nowNs;
    return body(lanes, () => simulation.nowNs - startNs, simulation);
  });
}

test.for([
  ["read", 4 * MIB, 4],
  ["write", 4 * MIB, 4],
  ["write", 4096, 4096],
  ["write", 0, 30_000],
])(
  "beside %ss of %i bytes × %i, a small request waits for one turn at most",
  ([kind, byteCount, count]) =>
    withLanes(2, async ([bulk, small], elapsedNs, simulation) => {
      for (let index = 0; index < count; index++) bulk.post(kind, byteCount, { silent: true });
      await simulation.sleep(10_000);
      small.post(kind, 64);
      await small.cq.next();
      expect(elapsedNs() - 10_000).toBeLessThanOrEqual(TURN + REQUEST + 64 + 2 * LATENCY);
    }),
);

test("equal transfers on three queue pairs end within two turns of each other, and waste no time", () =>
  withLanes(3, async (lanes, elapsedNs) => {
    for (const { post } of lanes) post("write", MIB);
    const endsNs = await Promise.all(lanes.map(({ cq }) => cq.next().then(elapsedNs)));
    const lastNs = REQUEST + 3 * MIB + 2 * LATENCY;
    expect(endsNs).toEqual([lastNs - 2 * TURN, lastNs - TURN, lastNs]);
  }));

test("alone on its link, a queue pair loses no time to its turns", async () => {
  for (const seed of seeds(20)) {
    const random = new Random(seed);
    const sizes = Array.from({ length: 40 }, () => random.below(2 ** random.below(19)));
    let leftNs = 0;
    const expected = sizes.map((size, index) => {
      leftNs = Math.max(leftNs, (index + 1) * REQUEST) + size;
      return leftNs + 2 * LATENCY;
    });
    const endsNs = await withLanes(1, async ([{ cq, post }], elapsedNs) => {
      for (const size of sizes) post("write", size);
      const times = [];
      for (const _ of sizes) times.push(await cq.next().then(elapsedNs));
      return times;
    });
    expect(endsNs, `seed ${seed}`).toEqual(expected);
  }
});
