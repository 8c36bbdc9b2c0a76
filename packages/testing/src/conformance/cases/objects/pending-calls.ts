import assert from "node:assert/strict";
import * as ndk from "@ndkpi/types";
import type { ConformanceCase } from "../../fixture/case.ts";
import { addressOf, sized } from "../../harness/addresses.ts";
import { End } from "../../harness/end.ts";
import { Listening } from "../../harness/listening.ts";
import { blankLam, createMr, Memory, Region } from "../../harness/memory.ts";
import { connected, defineCase, join, needs, offer, strangers } from "../../harness/scene.ts";
import { needsSharedQueues, SharedQueue } from "../../harness/shared-queue.ts";
import { assertSuccess } from "../../harness/statuses.ts";
import { everyObject } from "./every-object.ts";

// Each case looks from inside the completion routine, or straight after a call that ended inline.

const RULE = "NDK_FN_REQUEST_COMPLETION";

export const PENDING_CALL_CASES: readonly ConformanceCase[] = [
  defineCase(
    "a creation that pends gives its object to the callback only",
    "NDK_FN_CREATE_COMPLETION",
    async ({ a, b }) => {
      // The harness notes an out parameter that is written, and fails a success without an object.
      await everyObject(a, b);
    },
  ),

  defineCase(
    "a mapping is whole once NdkBuildLAM has completed",
    `${RULE}; NDK_FN_BUILD_LAM`,
    async ({ a }) => {
      const { adapter } = a;
      const length = 2 * ndk.PAGE_SIZE;
      const [{ mdl }, lam] = [new Memory(a, length), blankLam()];
      const [size, firstOffset] = [{ value: ndk.sizeofLam(8) }, { value: ndk.PAGE_SIZE }];
      await a.calls.onSuccess(
        (...done) =>
          adapter.Dispatch.NdkBuildLAM(adapter, mdl, length, ...done, lam, size, firstOffset),
        () => {
          a.releaseAtEnd(() => adapter.Dispatch.NdkReleaseLAM(adapter, lam));
          assert.ok(firstOffset.value < ndk.PAGE_SIZE, "The FBO is not within the first page.");
          const count = Math.ceil((firstOffset.value + length) / ndk.PAGE_SIZE);
          const pages = lam.AdapterPageArray.slice(0, lam.AdapterPageCount);
          assert.ok(pages.length === count, `The mapping has ${pages.length} pages, not ${count}.`);
          assert.ok(
            pages.every((page) => page % BigInt(ndk.PAGE_SIZE) === 0n),
            "A logical page is not aligned.",
          );
          assert.ok(
            size.value === ndk.sizeofLam(count),
            "The size is not that of what was written.",
          );
        },
      );
    },
  ),

  defineCase(
    "a listener has its port once NdkListen has completed",
    `${RULE}; NDK_FN_LISTEN`,
    async ({ a, b }) => {
      const [client, server] = [await End.create(a), await End.create(b)];
      const listening = await Listening.create(b);
      const { listener } = listening;
      await b.calls.onSuccess(
        (...done) => listener.Dispatch.NdkListen(listener, ...sized(addressOf(b)), ...done),
        () => assert.ok(listening.address.Port !== 0, "The listener has no port."),
      );
      await join(client, server, listening);
    },
  ),

  defineCase(
    "a shared queue has its new depth once NdkModifySrq has completed",
    `${RULE}; NDK_FN_MODIFY_SRQ`,
    async ({ a }) => {
      needsSharedQueues(a);
      const shared = await SharedQueue.create(a, 1);
      await a.calls.onSuccess(
        (...done) => shared.srq.Dispatch.NdkModifySrq(shared.srq, 8, 0, ...done),
        () => shared.stock(8),
      );
    },
  ),

  defineCase(
    "a CQ has its new depth once NdkResizeCq has completed",
    `${RULE}; NDK_FN_RESIZE_CQ`,
    async ({ a }) => {
      needs(a.has(ndk.NDK_ADAPTER_FLAG_CQ_RESIZE_SUPPORTED), "The adapter lacks the resize flag.");
      const depth = 16;
      const end = await End.create(a, { depth, receiveCq: { depth: 1 } });
      const { cq } = end.receives;
      await a.calls.onSuccess(
        (...done) => cq.Dispatch.NdkResizeCq(cq, depth, ...done),
        () => {
          for (let posted = 0; posted < depth; posted++) assertSuccess(end.receive());
          end.flush();
        },
      );
      await end.receives.take(depth);
    },
  ),

  defineCase(
    "a region can be used once NdkRegisterMr has completed",
    `${RULE}; NDK_FN_REGISTER_MR`,
    async ({ a, b }) => {
      const { client } = await connected(a, b);
      const [source, mr] = [new Memory(a, 64).fill(), await createMr(a, false)];
      const target = await Region.create(b);
      const remote = target.remote();
      await a.calls.onSuccess(
        (...done) => mr.Dispatch.NdkRegisterMr(mr, source.mdl, 64, 0, ...done),
        () => {
          a.releaseAtEnd(() => a.request((...done) => mr.Dispatch.NdkDeregisterMr(mr, ...done)));
          const MemoryRegionToken = mr.Dispatch.NdkGetLocalTokenFromMr(mr);
          const sge = { VirtualAddress: source.addressAt(0), Length: 64, MemoryRegionToken };
          assertSuccess(client.write([sge], remote));
        },
      );
      await client.requests.success();
      await target.receives(source.bytes);
    },
  ),

  defineCase(
    "a region is out of reach once NdkDeregisterMr has completed",
    `${RULE}; NDK_FN_DEREGISTER_MR`,
    async ({ a, b }) => {
      const { client } = await connected(a, b);
      const [source, target] = [(await Region.create(a)).fill(), await Region.create(b)];
      const remote = target.remote();
      assertSuccess(await target.deregister());
      assertSuccess(client.write([source.sge()], remote));
      await a.waiting.quiet();
      target.assertUntouched();
    },
  ),

  defineCase(
    "a send from the completion of NdkCompleteConnect is received",
    `${RULE}; NDK_FN_COMPLETE_CONNECT`,
    async ({ a, b }) => {
      const { client, server, listening } = await strangers(a, b);
      assertSuccess(server.receive());
      const { accepted } = await offer(client, server, listening);
      const { connector } = client.handshake;
      await a.calls.onSuccess(
        (...done) => connector.Dispatch.NdkCompleteConnect(connector, null, null, ...done),
        () => assertSuccess(client.send()),
      );
      assertSuccess(await accepted);
      await client.requests.success();
      await server.receives.success();
    },
  ),
];
