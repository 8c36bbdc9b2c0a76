import assert from "node:assert/strict";
import * as ndk from "@ndkpi/types";
import type { ConformanceCase } from "../../fixture/case.ts";
import { Queue } from "../../harness/queue.ts";
import { connected, defineCase, deliver, needs } from "../../harness/scene.ts";
import { needsSharedQueues, SharedQueue } from "../../harness/shared-queue.ts";
import type { Side } from "../../harness/side.ts";
import { assertFailure, assertStatus, assertSuccess } from "../../harness/statuses.ts";
import { sibling } from "../pages.ts";
import { everyObject } from "./every-object.ts";

export const ADAPTER_CASES: readonly ConformanceCase[] = [
  defineCase(
    "adapter information reports the size that it needs",
    "NDK_FN_QUERY_ADAPTER_INFO",
    async ({ a: { adapter } }) => {
      const size = { value: 1 };
      assertStatus(
        adapter.Dispatch.NdkQueryAdapterInfo(adapter, {}, size),
        ndk.STATUS_BUFFER_TOO_SMALL,
      );
      assertSuccess(adapter.Dispatch.NdkQueryAdapterInfo(adapter, {}, size));
    },
  ),

  defineCase(
    "every object states its type, and lacks an unknown extension",
    "NDK_OBJECT_HEADER; NDK_FN_QUERY_EXTENSION_INTERFACE",
    async ({ a, b }) => {
      const { objects } = await everyObject(a, b);
      const unknown = "6e646b70-6900-4000-8000-000000000000";
      for (const [object, type] of objects) {
        assert.equal(object.Header.ObjectType, type);
        assertFailure(
          object.Dispatch.NdkQueryExtension(object, unknown, { Major: 1, Minor: 0 }, {}),
        );
      }
    },
  ),

  defineCase("a CQ deeper than the maximum is refused", "NDK_FN_CREATE_CQ", async ({ a }) => {
    needs(a.info.MaxCqDepth < ndk.MAXULONG, "Every depth is allowed.");
    assertStatus(await tryCq(a, a.info.MaxCqDepth + 1), ndk.STATUS_INVALID_PARAMETER);
  }),

  defineCase(
    "a queue pair can have every maximum at once",
    sibling("NDK_FN_CREATE_QP", "ndqpmaxall"),
    async ({ a }) => {
      const status = await tryQp(a, maximums(a));
      if (status !== ndk.STATUS_INSUFFICIENT_RESOURCES) assertSuccess(status);
    },
  ),

  defineCase(
    "a queue pair above any one maximum is refused",
    sibling("NDK_FN_CREATE_QP", "ndlargeqpdepth"),
    async ({ a }) => {
      for (const [index, maximum] of maximums(a).entries()) {
        const limits: QpLimits = [1, 1, 1, 1, 0];
        limits[index] = maximum + 1;
        if (maximum < ndk.MAXULONG)
          assertStatus(await tryQp(a, limits), ndk.STATUS_INVALID_PARAMETER);
      }
    },
  ),

  defineCase(
    "a queue pair on a shared queue is refused above any one maximum",
    "NDK_FN_CREATE_QP_WITH_SRQ",
    async ({ a }) => {
      needsSharedQueues(a);
      const [pd, { cq }, { srq }] = [
        await a.pd(),
        await Queue.create(a),
        await SharedQueue.create(a),
      ];
      const { MaxInitiatorQueueDepth, MaxInitiatorRequestSge, MaxInlineDataSize } = a.info;
      const excesses: [number, number, number][] = [
        [MaxInitiatorQueueDepth + 1, 1, 0],
        [1, MaxInitiatorRequestSge + 1, 0],
        [1, 1, MaxInlineDataSize + 1],
      ];
      for (const limits of excesses.filter((each) => Math.max(...each) <= ndk.MAXULONG)) {
        const { status } = await a.tryCreate<ndk.NDK_QP>((...done) =>
          pd.Dispatch.NdkCreateQpWithSrq(pd, cq, cq, srq, null, ...limits, ...done),
        );
        assertStatus(status, ndk.STATUS_INVALID_PARAMETER);
      }
    },
  ),

  defineCase("a CQ can have the maximum depth", "NDK_FN_CREATE_CQ", async ({ a }) => {
    const status = await tryCq(a, a.info.MaxCqDepth);
    if (status !== ndk.STATUS_INSUFFICIENT_RESOURCES) assertSuccess(status);
  }),

  defineCase(
    "an adapter can be open several times, and each instance closes alone",
    "OPEN_NDK_ADAPTER_HANDLER; CLOSE_NDK_ADAPTER_HANDLER",
    async ({ a, b, open }) => {
      const other = open(a.host);
      const pairs = [await connected(a, b), await connected(other, b)] as const;
      for (const { client, server } of pairs) await deliver(client, server);
      await other.closeAll();
      await deliver(pairs[0].client, pairs[0].server);
    },
  ),
];

async function tryCq(side: Side, depth: number): Promise<ndk.NTSTATUS> {
  const { status } = await side.tryCreate<ndk.NDK_CQ>((...done) =>
    side.adapter.Dispatch.NdkCreateCq(side.adapter, depth, () => {}, null, null, ...done),
  );
  return status;
}

/** NdkCreateQp's five limits, in its order. */
type QpLimits = [number, number, number, number, number];

function maximums({ info }: Side): QpLimits {
  return [
    info.MaxReceiveQueueDepth,
    info.MaxInitiatorQueueDepth,
    info.MaxReceiveRequestSge,
    info.MaxInitiatorRequestSge,
    info.MaxInlineDataSize,
  ];
}

async function tryQp(side: Side, limits: QpLimits): Promise<ndk.NTSTATUS> {
  const pd = await side.pd();
  const { cq } = await Queue.create(side, {
    depth: Math.min(side.info.MaxCqDepth, limits[0] + limits[1]),
  });
  const { status } = await side.tryCreate<ndk.NDK_QP>((...done) =>
    pd.Dispatch.NdkCreateQp(pd, cq, cq, null, ...limits, ...done),
  );
  return status;
}
