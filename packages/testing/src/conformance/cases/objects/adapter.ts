import assert from "node:assert/strict";
import * as ndk from "@ndkpi/types";
import type { ConformanceCase } from "../../fixture/case.ts";
import { addressOf } from "../../harness/addresses.ts";
import type { Closable } from "../../harness/closing.ts";
import { sharedEndpointAt } from "../../harness/listening.ts";
import { createMr, createMw } from "../../harness/memory.ts";
import { Queue } from "../../harness/queue.ts";
import { connected, defineCase, needs } from "../../harness/scene.ts";
import { SharedQueue } from "../../harness/shared-queue.ts";
import type { Side } from "../../harness/side.ts";
import { assertFailure, assertStatus, assertSuccess } from "../../harness/statuses.ts";
import { sibling } from "../pages.ts";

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
      const { client, server, listening } = await connected(a, b);
      const objects: [Closable | ndk.NDK_ADAPTER, number][] = [
        [a.adapter, ndk.NdkObjectTypeAdapter],
        [await a.pd(), ndk.NdkObjectTypePd],
        [client.qp, ndk.NdkObjectTypeQp],
        [client.requests.cq, ndk.NdkObjectTypeCq],
        [client.handshake.connector, ndk.NdkObjectTypeConnector],
        [server.handshake.connector, ndk.NdkObjectTypeConnector],
        [listening.listener, ndk.NdkObjectTypeListener],
        [await createMr(a, false), ndk.NdkObjectTypeMr],
        [await a.create(sharedEndpointAt(a, addressOf(a))), ndk.NdkObjectTypeSharedEndpoint],
      ];
      if (a.info.MaxWindowSize > 0) objects.push([await createMw(a), ndk.NdkObjectTypeMw]);
      if (a.info.MaxSrqDepth > 0)
        objects.push([(await SharedQueue.create(a)).srq, ndk.NdkObjectTypeSrq]);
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
    const { status } = await a.tryCreate<ndk.NDK_CQ>((...done) =>
      a.adapter.Dispatch.NdkCreateCq(
        a.adapter,
        a.info.MaxCqDepth + 1,
        () => {},
        null,
        null,
        ...done,
      ),
    );
    assertStatus(status, ndk.STATUS_INVALID_PARAMETER);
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
];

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
