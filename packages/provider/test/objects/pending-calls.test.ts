import * as ndk from "@ndkpi/types";
import { expect, test } from "vitest";
import { addressOf } from "../../../testing/src/conformance/harness/addresses.ts";
import { End } from "../../../testing/src/conformance/harness/end.ts";
import { Listening } from "../../../testing/src/conformance/harness/listening.ts";
import { Memory, Region } from "../../../testing/src/conformance/harness/memory.ts";
import { offer, strangers } from "../../../testing/src/conformance/harness/scene.ts";
import { SharedQueue } from "../../../testing/src/conformance/harness/shared-queue.ts";
import { seeds } from "../support/chaotic-cq.ts";
import { inScene } from "../support/link-sightings.ts";

/** Each makes a call, and returns its promise with a probe for its effect. */
const CALLS = {
  async NdkBuildLAM({ a }) {
    const { adapter } = a;
    const { mdl } = new Memory(a, 64);
    const [lam, size, offset] = [{ AdapterPageCount: 0, AdapterPageArray: [] }, { value: 999 }, {}];
    a.releaseAtEnd(() => adapter.Dispatch.NdkReleaseLAM(adapter, lam));
    return [
      a.request((...done) =>
        adapter.Dispatch.NdkBuildLAM(adapter, mdl, 64, ...done, lam, size, offset),
      ),
      () => lam.AdapterPageCount > 0 || size.value !== 999 || "value" in offset,
    ];
  },
  async NdkListen({ a }) {
    const listening = await Listening.create(a);
    return [
      listening.listen(addressOf(a)),
      () => a.host.queryOid(ndk.OID_NDK_LOCAL_ENDPOINTS).Count === 1,
    ];
  },
  async NdkModifySrq({ a }) {
    const shared = await SharedQueue.create(a, 1);
    shared.stock(1);
    return [shared.modify(2, 0), () => shared.receive() === ndk.STATUS_SUCCESS];
  },
  async NdkResizeCq({ a }) {
    const { cq } = (await End.create(a, { receiveCq: { depth: 16 } })).receives;
    return [
      a.request((...done) => cq.Dispatch.NdkResizeCq(cq, 32, ...done)),
      () =>
        cq.Dispatch.NdkControlCqInterruptModeration(cq, ndk.MAXULONG, 32) === ndk.STATUS_SUCCESS,
    ];
  },
  async NdkDeregisterMr({ a }) {
    const region = await Region.create(a);
    return [region.deregister(), () => region.mr.grant === null];
  },
  async NdkRegisterMr({ a }) {
    const region = await Region.create(a);
    await region.deregister();
    return [region.register(0), () => region.mr.grant !== null];
  },
  async NdkCompleteConnect({ a, b }) {
    const { client, server, listening } = await strangers(a, b);
    await offer(client, server, listening);
    server.receive();
    return [client.handshake.complete(), () => client.send() === ndk.STATUS_SUCCESS];
  },
};

test.for(Object.keys(CALLS))(
  "a pending %s has done nothing, and a completed one has",
  async (name) => {
    const outcomes = new Set();
    for (const seed of seeds(30)) {
      const outcome = await inScene({ seed, chaos: ["pending-completion"] }, async (scene) => {
        const taken = () => scene.simulation.freedomsUsed["pending-completion"] ?? 0;
        const request = scene.a.calls.request.bind(scene.a.calls);
        let pended = false;
        scene.a.calls.request = (...args) => {
          const before = taken();
          const ending = request(...args);
          pended = taken() > before;
          return ending;
        };
        const [ending, hasEffect] = await CALLS[name](scene);
        if (!pended) return `inline, ${hasEffect()}`;
        const early = hasEffect();
        await ending;
        return `pending, ${early} and then ${hasEffect()}`;
      });
      outcomes.add(outcome);
    }
    expect(outcomes).toEqual(new Set(["inline, true", "pending, false and then true"]));
  },
);

test("a connector need not know its addresses until NdkConnect has completed", async () => {
  const outcomes = new Set();
  for (const seed of seeds(20))
    await inScene({ seed, chaos: ["pending-completion"] }, async ({ a, b }) => {
      const { client, server, listening } = await strangers(a, b);
      const { handshake } = client;
      const known = () =>
        ["NdkGetLocalAddress", "NdkGetPeerAddress"].filter((name) => {
          const size = { value: ndk.SIZEOF_SOCKADDR_IN6 };
          return (
            handshake.connector.Dispatch[name](handshake.connector, {}, size) === ndk.STATUS_SUCCESS
          );
        }).length;
      const answered = handshake.connect(listening.address);
      const request = await listening.nextRequest();
      outcomes.add(known());
      server.handshake.accept(request);
      await answered;
      expect(known()).toBe(2);
    });
  expect([...outcomes]).toEqual(expect.arrayContaining([0, 2]));
});
