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
        assert.ok((await server.receives.success()).QPContext === server.requests);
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
      const [shared, pd, depth] = [await sharedQueue(a), await a.pd(), a.info.MaxSrqDepth + 1];
      assertStatus(await shared.modify(depth, 0), ndk.STATUS_INVALID_PARAMETER);
      const { status } = await a.tryCreate<ndk.NDK_SRQ>((...done) =>
        pd.Dispatch.NdkCreateSrq(pd, depth, 1, 0, null, null, null, ...done),
      );
      assertStatus(status, ndk.STATUS_INVALID_PARAMETER);
    },
  ),
];

function sharedQueue(side: Side): Promise<SharedQueue> {
  needsSharedQueues(side);
  return SharedQueue.create(side);
}
