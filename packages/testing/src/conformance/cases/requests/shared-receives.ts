import assert from "node:assert/strict";
import * as ndk from "@ndkpi/types";
import type { ConformanceCase } from "../../fixture/case.ts";
import { Region } from "../../harness/memory.ts";
import { connected, defineCase, needs } from "../../harness/scene.ts";
import { needsSharedQueues, SharedQueue } from "../../harness/shared-queue.ts";
import type { Side } from "../../harness/side.ts";
import { assertStatus, assertSuccess } from "../../harness/statuses.ts";

export const SHARED_RECEIVE_CASES: readonly ConformanceCase[] = [
  defineCase(
    "a shared receive completes on the queue pair that got the message",
    "NDK_FN_SRQ_RECEIVE",
    async ({ a, b }) => {
      const shared = await sharedQueue(b);
      const options = { server: { srq: shared.srq } };
      for (const { client, server } of [
        await connected(a, b, options),
        await connected(a, b, options),
      ]) {
        const [source, target] = [(await Region.create(a)).fill(), await Region.create(b)];
        [shared.receive([target.sge()]), client.send([source.sge()])].forEach(assertSuccess);
        const { QPContext } = await server.receives.success();
        assert.ok(QPContext === server.requests, "The result has the wrong QPContext.");
        assert.deepEqual(target.bytes, source.bytes);
      }
    },
  ),

  defineCase(
    "a shared queue notifies once when it falls below its threshold",
    "NDK_FN_MODIFY_SRQ",
    async ({ a, b }) => {
      const shared = await sharedQueue(b);
      const { client, server } = await connected(a, b, { server: { srq: shared.srq } });
      shared.stock(4);
      assertSuccess(await shared.modify(0, 3));
      // Zero keeps the threshold and its arm.
      assertSuccess(await shared.modify(0, 0));
      for (const notificationCount of [0, 1, 1]) {
        assertSuccess(client.send());
        await server.receives.success();
        await b.waiting.quiet();
        assert.equal(shared.notifications.length, notificationCount);
      }
    },
  ),

  defineCase(
    "a threshold that is already crossed notifies",
    "NDK_FN_MODIFY_SRQ",
    async ({ a, waiting }) => {
      const shared = await sharedQueue(a);
      shared.stock(1);
      assertSuccess(await shared.modify(0, 2));
      await waiting.until("the notification", () => shared.notifications.length > 0);
      assertSuccess(shared.notifications[0]);
    },
  ),

  defineCase(
    "a shared queue cannot be deeper than the maximum",
    "NDK_FN_CREATE_SRQ; NDK_FN_MODIFY_SRQ",
    async ({ a }) => {
      needs(a.info.MaxSrqDepth < ndk.MAXULONG, "Every depth is allowed.");
      const [shared, depth] = [await sharedQueue(a), a.info.MaxSrqDepth + 1];
      assertStatus(await shared.modify(depth, 0), ndk.STATUS_INVALID_PARAMETER);
      assertStatus(await trySrq(a, depth, 1), ndk.STATUS_INVALID_PARAMETER);
    },
  ),

  defineCase(
    "a shared queue can have the maximum depth and SGEs, and no more SGEs",
    "NDK_FN_CREATE_SRQ",
    async ({ a }) => {
      needsSharedQueues(a);
      const { MaxSrqDepth, MaxReceiveRequestSge } = a.info;
      const status = await trySrq(a, MaxSrqDepth, MaxReceiveRequestSge);
      if (status !== ndk.STATUS_INSUFFICIENT_RESOURCES) assertSuccess(status);
      if (MaxReceiveRequestSge < ndk.MAXULONG)
        assertStatus(await trySrq(a, 1, MaxReceiveRequestSge + 1), ndk.STATUS_INVALID_PARAMETER);
    },
  ),

  defineCase(
    "a new depth of 0 keeps a shared queue's depth",
    "NDK_FN_MODIFY_SRQ",
    async ({ a }) => {
      needsSharedQueues(a);
      const shared = await SharedQueue.create(a, 8);
      shared.stock(2);
      assertSuccess(await shared.modify(0, 1));
      shared.stock(6);
    },
  ),

  defineCase(
    "the threshold that a shared queue is created with notifies",
    "NDK_FN_CREATE_SRQ; NDK_FN_SRQ_NOTIFICATION_CALLBACK",
    async ({ a, b, waiting }) => {
      needsSharedQueues(b);
      const shared = await SharedQueue.create(b, 8, 2);
      shared.stock(2);
      const { client } = await connected(a, b, { server: { srq: shared.srq } });
      assertSuccess(client.send());
      // A new queue is below its threshold too, so the notification may have come already.
      await waiting.until("the notification", () => shared.notifications.length > 0);
      assertSuccess(shared.notifications[0]);
    },
  ),

  defineCase(
    "only a threshold above 0 arms a shared queue again",
    "NDK_FN_MODIFY_SRQ",
    async ({ a, b, waiting }) => {
      const shared = await sharedQueue(b);
      const { client, server } = await connected(a, b, { server: { srq: shared.srq } });
      for (const [threshold, count] of [
        [1, 1],
        [0, 1],
        [1, 2],
      ] as const) {
        shared.stock(1);
        assertSuccess(await shared.modify(0, threshold));
        assertSuccess(client.send());
        await server.receives.success();
        await waiting.quiet();
        const { length } = shared.notifications;
        assert.ok(length === count, `The queue made ${length} notifications in all, not ${count}.`);
      }
    },
  ),

  defineCase(
    "a shared receive is scattered in SGE order",
    "NDK_FN_SRQ_RECEIVE; NDK_SGE",
    async ({ a, b }) => {
      needsSharedQueues(b);
      needs(b.info.MaxReceiveRequestSge > 1, "A receive takes only one SGE.");
      const shared = await SharedQueue.create(b, 1, 0, 2);
      const { client, server } = await connected(a, b, { server: { srq: shared.srq } });
      const [source, target] = [(await Region.create(a, 5)).fill(), await Region.create(b, 6)];
      [shared.receive([target.sge(4, 2), target.sge(0, 3)]), client.send([source.sge()])].forEach(
        assertSuccess,
      );
      await server.receives.success();
      assert.deepEqual([...target.bytes], [3, 4, 5, 0, 1, 2]);
    },
  ),

  defineCase(
    "a queue pair on a shared queue completes its sends on its initiator CQ",
    "NDK_FN_CREATE_QP_WITH_SRQ",
    async ({ a, b }) => {
      const { srq } = await sharedQueue(a);
      const { client, server } = await connected(a, b, { client: { srq } });
      [server.receive(), client.send()].forEach(assertSuccess);
      await client.requests.success();
      await client.receives.assertStaysEmpty();
    },
  ),
];

function sharedQueue(side: Side): Promise<SharedQueue> {
  needsSharedQueues(side);
  return SharedQueue.create(side);
}

async function trySrq(side: Side, depth: number, maxSge: number): Promise<ndk.NTSTATUS> {
  const pd = await side.pd();
  const { status } = await side.tryCreate<ndk.NDK_SRQ>((...done) =>
    pd.Dispatch.NdkCreateSrq(pd, depth, maxSge, 0, null, null, null, ...done),
  );
  return status;
}
