import assert from "node:assert/strict";
import type * as ndk from "@ndkpi/types";
import type { ConformanceCase } from "../../fixture/case.ts";
import { addressOf, sized } from "../../harness/addresses.ts";
import type { StartRequest } from "../../harness/calls.ts";
import type { Closable } from "../../harness/closing.ts";
import { End } from "../../harness/end.ts";
import { Listening } from "../../harness/listening.ts";
import { createMr, Memory } from "../../harness/memory.ts";
import { connected, defineCase, offer, strangers } from "../../harness/scene.ts";
import { needsSharedQueues, SharedQueue } from "../../harness/shared-queue.ts";
import type { Side } from "../../harness/side.ts";
import { assertFailure, assertSuccess } from "../../harness/statuses.ts";
import { LIFETIME } from "../pages.ts";

// The harness and the verifier note any callback that comes after its object's close.

export const CLOSING_CASES: readonly ConformanceCase[] = [
  defineCase(
    "an antecedent's close ends after its successor's close callback",
    LIFETIME,
    async ({ a, b, waiting }) => {
      const { client } = await connected(a, b);
      const antecedents = [await a.pd(), client.requests.cq, client.receives.cq];
      // The connector is still open, so the queue pair's close must end through its callback.
      const closes = [...antecedents, client.qp].map((object) => a.close(object));
      await waiting.quiet();
      await Promise.all([client.handshake.close(), ...closes]);
      const earlier = a.closed.slice(0, a.closed.indexOf(client.qp));
      assert.ok(
        !antecedents.some((object) => earlier.includes(object)),
        "An antecedent's close ended before its queue pair's.",
      );
    },
  ),

  defineCase(
    "a close ends after the calls that pend on its object",
    `${LIFETIME}; NDK_FN_CLOSE_COMPLETION`,
    async ({ a }) => {
      const [{ mdl }, mr, fast] = [
        new Memory(a, 64),
        await createMr(a, false),
        await createMr(a, true),
      ];
      const { listener } = await Listening.create(a);
      const calls: [Closable, StartRequest][] = [
        [mr, (...done) => mr.Dispatch.NdkRegisterMr(mr, mdl, 64, 0, ...done)],
        [fast, (...done) => fast.Dispatch.NdkInitializeFastRegisterMr(fast, 1, false, ...done)],
        [
          listener,
          (...done) => listener.Dispatch.NdkListen(listener, ...sized(addressOf(a)), ...done),
        ],
      ];
      for (const [object, start] of calls) await assertEndsBeforeClose(a, object, a.request(start));
    },
  ),

  defineCase("a connector's close ends its pending accept first", LIFETIME, async ({ a, b }) => {
    const { client, server, listening } = await strangers(a, b);
    const { accepted } = await offer(client, server, listening);
    await assertEndsBeforeClose(b, server.handshake.connector, accepted);
  }),

  defineCase(
    "a connector's close ends its pending disconnect first",
    LIFETIME,
    async ({ a, b }) => {
      const { handshake } = (await connected(a, b)).client;
      await assertEndsBeforeClose(a, handshake.connector, handshake.disconnect());
    },
  ),

  defineCase(
    "a close from inside the disconnect event ends after that event",
    LIFETIME,
    async ({ a, b }) => {
      const {
        client,
        server: { handshake },
      } = await connected(a, b);
      let closedEarly = false;
      handshake.onPeerLeaves = () => {
        void handshake.close();
        closedEarly = b.closed.includes(handshake.connector);
      };
      await client.handshake.close();
      await handshake.peerLeaves();
      assert.ok(!closedEarly, "The close ended while the event's callback was running.");
    },
  ),

  defineCase(
    "a closed connector gets no disconnect event",
    "NDK_FN_CLOSE_OBJECT",
    async ({ a, b, waiting }) => {
      for (const delayNs of waiting.raceDelaysNs) {
        const { client, server } = await connected(a, b);
        void client.handshake.disconnect();
        await waiting.sleep(delayNs);
        await server.handshake.close();
      }
    },
  ),

  defineCase(
    "a closed listener gets no connect event",
    "NDK_FN_CLOSE_OBJECT",
    async ({ a, b, waiting }) => {
      for (const delayNs of waiting.raceDelaysNs) {
        const [client, listening] = [await End.create(a), await Listening.start(b)];
        const connect = client.handshake.connect(listening.address);
        await waiting.sleep(delayNs);
        await Promise.all(
          [listening.listener, ...listening.requests].map((object) => b.close(object)),
        );
        assertFailure(await connect);
      }
    },
  ),

  defineCase("a closed shared queue gets no notification", "NDK_FN_CLOSE_OBJECT", async ({ a }) => {
    needsSharedQueues(a);
    const shared = await SharedQueue.create(a);
    // The queue is empty, so this makes a notification due.
    await assertEndsBeforeClose(a, shared.srq, shared.modify(0, 1));
  }),
];

/** Closes `object` while `call` may still pend. The call may end with any status. */
async function assertEndsBeforeClose(
  side: Side,
  object: Closable,
  call: Promise<ndk.NTSTATUS>,
): Promise<void> {
  assertSuccess(await side.waiting.endOf("the close", side.close(object)));
  await side.waiting.endOf("a call on a closed object", call);
}
