import * as ndk from "@ndkpi/types";
import { expect } from "vitest";
import { End } from "../../../testing/src/conformance/harness/end.ts";
import { Region } from "../../../testing/src/conformance/harness/memory.ts";
import { connected } from "../../../testing/src/conformance/harness/scene.ts";
import { sceneTest } from "../support/scene-rig.ts";

// 8 Gb/s is one byte a nanosecond.
const LATENCY = 500;
const REQUEST = 100;
const LINK = { name: "test", linkGbps: 8, linkLatencyNs: LATENCY, requestNs: REQUEST };
const WIRED = { adapter: LINK };

/** When each host's CQs get completions, from the moment of `post`. */
async function placements({ simulation, waiting }, post) {
  await waiting.quiet();
  const startNs = simulation.nowNs;
  const times = {};
  const stop = simulation.observe({
    placed: ({ hostName, nowNs }) => {
      times[hostName] = [...(times[hostName] ?? []), nowNs - startNs];
    },
  });
  post();
  await waiting.quiet();
  stop();
  return times;
}

/** Connects, and returns a function that sends one message of this size. */
async function sender(from, to, byteCount) {
  const { client, server } = await connected(from, to);
  const [source, target] = [
    await Region.create(from, byteCount),
    await Region.create(to, byteCount),
  ];
  return () => [server.receive([target.sge()]), client.send([source.sge()])];
}

sceneTest("on the ideal adapter a send takes no time", async (scene) => {
  expect(await placements(scene, await sender(scene.a, scene.b, 4000))).toEqual({
    host1: [0],
    host2: [0],
  });
});

sceneTest(
  "a send arrives after adapter time, wire time and latency, and completes a latency later",
  async (scene) => {
    const arrival = REQUEST + 4000 + LATENCY;
    expect(await placements(scene, await sender(scene.a, scene.b, 4000))).toEqual({
      host2: [arrival],
      host1: [arrival + LATENCY],
    });
  },
  WIRED,
);

for (const [limit, byteCount, gap] of [
  ["link", 1000, 1000],
  ["adapter", 10, REQUEST],
]) {
  sceneTest(
    `a burst is paced by the ${limit} when that is the slower`,
    async (scene) => {
      const send = await sender(scene.a, scene.b, byteCount);
      const { host2 } = await placements(scene, () => [send(), send(), send()]);
      expect(host2).toEqual([0, 1, 2].map((index) => REQUEST + byteCount + LATENCY + index * gap));
    },
    WIRED,
  );
}

sceneTest(
  "a slower receiver sets the pace, even when it was idle",
  async (scene) => {
    const { host2 } = await placements(scene, await sender(scene.a, scene.b, 1000));
    expect(host2).toEqual([REQUEST + 4 * 1000 + LATENCY]);
  },
  WIRED,
  { adapter: { ...LINK, linkGbps: 2 } },
);

sceneTest(
  "two senders share the receiver's link",
  async (scene) => {
    const third = scene.open(scene.simulation.addHost(WIRED));
    const sends = [await sender(scene.a, scene.b, 1000), await sender(third, scene.b, 1000)];
    const { host2 } = await placements(scene, () => sends.map((send) => send()));
    expect(host2).toEqual([REQUEST + 1000 + LATENCY, REQUEST + 2000 + LATENCY]);
  },
  WIRED,
);

const READ = REQUEST + LATENCY + 200 + LATENCY;
for (const [name, outbound, flags, expected] of [
  ["reads within the limit overlap", 2, 0, [READ, READ + 200]],
  ["a read beyond the limit waits for an earlier one", 1, 0, [READ, 2 * READ]],
  ["a fenced request waits for earlier reads", 2, ndk.NDK_OP_FLAG_READ_FENCE, [READ, 2 * READ]],
]) {
  sceneTest(
    name,
    async (scene) => {
      const { client } = await connected(scene.a, scene.b, { outbound });
      const [target, source] = [
        await Region.create(scene.a, 200),
        await Region.create(scene.b, 200),
      ];
      const read = (extra) => client.read([target.sge()], source.remote(), extra);
      expect(await placements(scene, () => [read(0), read(flags)])).toEqual({ host1: expected });
    },
    WIRED,
  );
}

for (const [name, cpus, expected] of [
  [
    "CQs on one CPU take turns",
    [1, 1],
    [
      [1, 1000],
      [1, 1700],
    ],
  ],
  [
    "CQs on different CPUs do not",
    [1, 2],
    [
      [1, 1000],
      [2, 1000],
    ],
  ],
]) {
  sceneTest(
    name,
    async ({ a, waiting }) => {
      const ends = [];
      for (const cpu of cpus)
        ends.push(
          await End.create(a, { receiveCq: { affinity: { Group: 0, Mask: 1n << BigInt(cpu) } } }),
        );
      const startNs = a.host.nowNs;
      const callbacks = [];
      for (const end of ends) {
        end.receives.onNotify = () => callbacks.push([a.host.currentCpu, a.host.nowNs - startNs]);
        end.receives.arm();
        end.receive();
        end.flush();
      }
      await waiting.quiet();
      expect(callbacks).toEqual(expected);
    },
    { deliveryNs: 300, interruptCostNs: 700 },
  );
}
