import * as ndk from "@ndkpi/types";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Region } from "../../../testing/src/conformance/harness/memory.ts";
import { connected } from "../../../testing/src/conformance/harness/scene.ts";
import { assertSuccess } from "../../../testing/src/conformance/harness/statuses.ts";
import { playScene } from "../support/scene-rig.ts";
import { REGION_BYTES, REGIONS, statesAfter } from "../support/shadow-model.ts";

const mostly = (usual, rare) =>
  fc.oneof({ arbitrary: usual, weight: 14 }, { arbitrary: rare, weight: 1 });
const place = fc.record({
  region: mostly(fc.constant(0), fc.nat(REGIONS.length - 1)),
  offset: mostly(fc.nat(REGION_BYTES / 2), fc.integer({ min: -4, max: REGION_BYTES + 4 })),
  badToken: fc.nat(40).map((draw) => draw === 20),
});
const request = fc.record({
  kind: fc.constantFrom("send", "read", "write"),
  near: place,
  far: place,
  length: fc.nat(REGION_BYTES / 2),
  splitAt: fc.nat(REGION_BYTES / 2),
  hasReceive: mostly(fc.constant(true), fc.constant(false)),
  silent: fc.boolean(),
  deferred: fc.boolean(),
});

const INTERRUPTIONS = {
  none: () => {},
  flush: (near) => near.flush(),
  disconnect: (near) => near.handshake.disconnect(),
  close: (near) => Promise.all([near.side.close(near.qp), near.handshake.close()]),
  peerFlush: (_, far) => far.flush(),
  peerDisconnect: (_, far) => far.handshake.disconnect(),
  peerClose: (_, far) => far.handshake.close(),
};

/** One side posts a burst, and something may cut across it. */
const round = fc.record({
  reversed: fc.boolean(),
  requests: fc.array(request, { minLength: 1, maxLength: 6 }),
  interruption: fc.oneof(fc.constant("none"), fc.constantFrom(...Object.keys(INTERRUPTIONS))),
  afterNs: fc.option(fc.nat(5000)),
});

function sglOf(regions, { region, offset, badToken }, { length, splitAt }) {
  const first = Math.min(splitAt, length);
  const sgl = [
    regions[region].sge(offset, first),
    regions[region].sge(offset + first, length - first),
  ];
  return badToken ? sgl.map((sge) => ({ ...sge, MemoryRegionToken: 1 })) : sgl;
}

/** Returns how many receives it posted. */
function post(requests, near, far) {
  const sends = requests.filter(({ kind }) => kind === "send");
  const unmatched = sends.findIndex(({ hasReceive }) => !hasReceive);
  const matched = unmatched < 0 ? sends : sends.slice(0, unmatched);
  for (const send of matched) assertSuccess(far.end.receive(sglOf(far.regions, send.far, send)));

  for (const [index, each] of requests.entries()) {
    // The fence makes the requests take effect one after another, as the shadow's do.
    const flags =
      ndk.NDK_OP_FLAG_READ_FENCE |
      (each.silent ? ndk.NDK_OP_FLAG_SILENT_SUCCESS : 0) |
      (each.deferred && index < requests.length - 1 ? ndk.NDK_OP_FLAG_DEFER : 0);
    const sgl = sglOf(near.regions, each.near, each);
    const remote = {
      ...far.regions[each.far.region].remote(each.far.offset),
      ...(each.far.badToken && { token: 1 }),
    };
    assertSuccess(
      each.kind === "send" ? near.end.send(sgl, flags) : near.end[each.kind](sgl, remote, flags),
    );
  }
  return matched.length;
}

/** Checks that each request ended once and in order, and returns how many succeeded. */
function successesAmong(requests, results) {
  const failed = results.find(({ Status }) => Status !== ndk.STATUS_SUCCESS);
  const successes = failed ? failed.RequestContext - 1 : requests.length;
  const due = requests.flatMap(({ silent }, index) =>
    silent && index < successes ? [] : [[index + 1, index < successes]],
  );
  expect(
    results.map(({ RequestContext, Status }) => [RequestContext, Status === ndk.STATUS_SUCCESS]),
  ).toEqual(due);
  return successes;
}

async function playRound(
  { reversed, requests, interruption, afterNs },
  { a, b, waiting },
  regions,
) {
  const { client, server } = await connected(a, b);
  const parties = [
    { end: client, regions: regions[0] },
    { end: server, regions: regions[1] },
  ];
  const [near, far] = reversed ? parties.reverse() : parties;
  const contents = (party) => party.regions.map(({ bytes }) => [...bytes]);
  const memory = () => ({ near: contents(near), far: contents(far) });
  const states = statesAfter(requests, memory());

  const receiveCount = post(requests, near, far);
  if (afterNs !== null) await waiting.sleep(afterNs);
  await INTERRUPTIONS[interruption](near.end, far.end);
  await waiting.quiet();

  const successes = successesAmong(requests, near.end.requests.poll());
  if (interruption === "none") expect(successes).toBe(states.length - 1);
  // A cancelled request may have taken effect before its answer was cut off.
  expect(states.slice(successes)).toContainEqual(memory());

  await far.end.handshake.close();
  expect(far.end.receives.poll().map(({ RequestContext }) => RequestContext)).toEqual(
    Array.from({ length: receiveCount }, (_, index) => index + 1),
  );
  return successes;
}

async function distinctRegions(side, sideIndex) {
  const regions = [];
  for (const [index, { flags }] of REGIONS.entries()) {
    const region = await Region.create(side, REGION_BYTES, flags);
    region.bytes.set(region.bytes.map((_, at) => (sideIndex * REGIONS.length + index) * 41 + at));
    regions.push(region);
  }
  return regions;
}

// The harness checks the guard bytes around every region as each scene ends.
test("random requests move the shadow's bytes and no others, and complete exactly once", async () => {
  const host = fc.record({
    adapter: fc.constantFrom("ideal", "mlx5", "coarse"),
    completeCalls: fc.constantFrom("inline", "pending"),
  });
  const tally = { succeeded: 0, failed: 0 };
  const property = fc.asyncProperty(
    host,
    host,
    fc.array(round, { minLength: 1, maxLength: 5 }),
    async (first, second, rounds) => {
      await playScene(
        async (scene) => {
          const regions = [await distinctRegions(scene.a, 0), await distinctRegions(scene.b, 1)];
          for (const each of rounds) {
            const successes = await playRound(each, scene, regions);
            tally.succeeded += successes;
            tally.failed += each.requests.length - successes;
          }
        },
        first,
        second,
      );
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 400 });
  // Lest the generators drift into testing only one of the two.
  expect(Math.min(tally.succeeded, tally.failed)).toBeGreaterThan(400);
});
