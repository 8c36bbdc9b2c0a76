import assert from "node:assert/strict";
import * as ndk from "@ndkpi/types";
import type { ConformanceCase } from "../../fixture/case.ts";
import { aborting, assertUnreadable, assertUnwritable, registered } from "../../harness/access.ts";
import {
  blankLam,
  chain,
  createMr,
  Mapping,
  Memory,
  privilegedToken,
  Region,
} from "../../harness/memory.ts";
import { blankResults } from "../../harness/queue.ts";
import { connected, defineCase, needs } from "../../harness/scene.ts";
import { assertFailure, assertStatus, assertSuccess } from "../../harness/statuses.ts";
import { COMPLETION_HANDLING } from "../pages.ts";

const READ_WRITE = ndk.NDK_OP_FLAG_ALLOW_REMOTE_READ | ndk.NDK_OP_FLAG_ALLOW_REMOTE_WRITE;
const LEAST_FRMR_PAGES = 16;
/** A larger FRMRPageCount is tried only this far. */
const MOST_FRMR_PAGES = 256;

export const FAST_REGISTRATION_CASES: readonly ConformanceCase[] = [
  defineCase("a mapping reports the size that it needs", "NDK_FN_BUILD_LAM", async ({ a }) => {
    const { mdl } = new Memory(a, 2 * ndk.PAGE_SIZE);
    const [lam, size] = [blankLam(), { value: ndk.sizeofLam(1) }];
    assertStatus(
      await a.request((...done) =>
        a.adapter.Dispatch.NdkBuildLAM(a.adapter, mdl, mdl.Bytes.length, ...done, lam, size, {}),
      ),
      ndk.STATUS_BUFFER_TOO_SMALL,
    );
    assert.ok(size.value >= ndk.sizeofLam(2));
  }),

  defineCase(
    "the privileged token sends from logical pages",
    "NDK_FN_GET_PRIVILEGED_MEMORY_REGION_TOKEN; NDK_LOGICAL_ADDRESS_MAPPING",
    async ({ a, b }) => {
      needs(a.info.MaxInitiatorRequestSge > 1, "A request takes only one SGE.");
      const { client, server } = await connected(a, b);
      const [source, target] = [
        (await Mapping.create(a, ndk.PAGE_SIZE)).fill(),
        await Region.create(b, ndk.PAGE_SIZE),
      ];
      const MemoryRegionToken = await privilegedToken(a);
      const offset = source.firstOffset.value;
      const sgl = source.lam.AdapterPageArray.slice(0, source.lam.AdapterPageCount).map(
        (page, index) => {
          assert.equal(page % BigInt(ndk.PAGE_SIZE), 0n);
          return index === 0
            ? {
                LogicalAddress: page + BigInt(offset),
                Length: ndk.PAGE_SIZE - offset,
                MemoryRegionToken,
              }
            : { LogicalAddress: page, Length: offset, MemoryRegionToken };
        },
      );
      [server.receive([target.sge()]), client.send(sgl)].forEach(assertSuccess);
      await server.receives.success();
      assert.deepEqual(target.bytes, source.bytes);
    },
  ),

  defineCase(
    "the privileged token gives a peer nothing",
    "NDK_FN_GET_PRIVILEGED_MEMORY_REGION_TOKEN",
    async ({ a, b }) => {
      const target = await Mapping.create(b);
      const address = (target.lam.AdapterPageArray[0] ?? 0n) + BigInt(target.firstOffset.value);
      await assertUnwritable(await connected(a, b), target, {
        address,
        token: await privilegedToken(b),
      });
    },
  ),

  defineCase(
    "a region cannot be prepared for too many pages",
    "NDK_FN_INITIALIZE_FAST_REGISTER_MR",
    async ({ a }) => {
      const mr = await createMr(a, true);
      assertStatus(
        await a.request((...done) =>
          mr.Dispatch.NdkInitializeFastRegisterMr(mr, ndk.MAXULONG, true, ...done),
        ),
        ndk.STATUS_IMPLEMENTATION_LIMIT,
      );
    },
  ),

  defineCase(
    "a fast registration joins pages at the consumer's address, again and again",
    "NDK_FN_FAST_REGISTER",
    async ({ a, b }) => {
      const { client, server } = await connected(a, b);
      const length = 2 * ndk.PAGE_SIZE + 1;
      const [source, target] = [
        (await Region.create(a, length)).fill(),
        await Mapping.create(b, length),
      ];
      for (const page of [7, 9]) {
        const address = BigInt(page * ndk.PAGE_SIZE + target.firstOffset.value);
        target.bytes.fill(0);
        assertSuccess(server.fastRegister(target, READ_WRITE, address));
        const { token } = target.remote();
        assert.equal((await server.requests.success()).Type, ndk.NdkOperationTypeFastRegister);
        assertSuccess(await client.outcome(client.write([source.sge()], { address, token })));
        await target.receives(source.bytes);
        assertSuccess(await server.outcome(server.invalidate(target.mr)));
      }
    },
  ),

  defineCase(
    "remote rights need a region that was prepared for them",
    "NDK_FN_FAST_REGISTER",
    async ({ a, b }) => {
      const { client } = await connected(a, b);
      await client.assertFails(
        client.fastRegister(await Mapping.create(a, 64, false), READ_WRITE),
        ndk.STATUS_ACCESS_VIOLATION,
      );
    },
  ),

  defineCase(
    "an invalidated fast registration cannot be reached",
    "NDK_FN_INVALIDATE",
    async ({ a, b }) => {
      const { pair, mapping, remote } = await registered(a, b);
      assertSuccess(await pair.server.outcome(pair.server.invalidate(mapping.mr)));
      await assertUnwritable(pair, mapping, remote);
    },
  ),

  defineCase(
    "a send can invalidate a token, and the receive names it",
    "NDK_FN_SEND_AND_INVALIDATE; NDK_RESULT_EX",
    async ({ a, b }) => {
      const { pair, mapping, remote } = await registered(a, b);
      [pair.server.receive(), pair.client.sendAndInvalidate(remote.token)].forEach(assertSuccess);
      assert.equal((await pair.client.requests.success()).Type, ndk.NdkOperationTypeSend);
      const { Type, TypeSpecificCompletionOutput } = await pair.server.receives.success();
      assert.deepEqual(
        [Type, TypeSpecificCompletionOutput],
        [ndk.NdkOperationTypeReceiveAndInvalidate, remote.token],
      );
      await assertUnwritable(pair, mapping, remote);
    },
  ),

  defineCase(
    "a remote invalidation holds under the plain poll too",
    COMPLETION_HANDLING,
    async ({ a, b, waiting }) => {
      const {
        pair: { client, server },
        mapping,
        remote,
      } = await registered(a, b);
      const { cq } = server.receives;
      [server.receive(), client.sendAndInvalidate(remote.token)].forEach(assertSuccess);
      await waiting.until(
        "the receive",
        () => cq.Dispatch.NdkGetCqResults(cq, blankResults(1), 1) === 1,
      );
      assertFailure(await server.outcome(server.invalidate(mapping.mr)));
    },
  ),

  defineCase(
    "invalidating a bad token aborts the connection",
    "NDK_FN_SEND_AND_INVALIDATE",
    async ({ a, b }) => {
      const { client } = await aborting(a, b);
      await client.handshake.peerLeaves();
    },
  ),

  defineCase("a read can invalidate its own buffer", "NDK_FN_READ", async ({ a, b }) => {
    needs(
      b.has(ndk.NDK_ADAPTER_FLAG_RDMA_READ_LOCAL_INVALIDATE_SUPPORTED),
      "The adapter lacks the local invalidation flag.",
    );
    const { pair, mapping, remote } = await registered(a, b);
    const source = (await Region.create(a)).fill();
    assertSuccess(
      await pair.server.outcome(
        pair.server.read(
          [mapping.sge()],
          source.remote(),
          ndk.NDK_OP_FLAG_RDMA_READ_LOCAL_INVALIDATE,
        ),
      ),
    );
    assert.deepEqual(mapping.bytes, source.bytes);
    await assertUnreadable(pair, remote);
  }),

  defineCase(
    "the privileged token receives into logical pages",
    "NDK_FN_GET_PRIVILEGED_MEMORY_REGION_TOKEN",
    async ({ a, b }) => {
      const { client, server } = await connected(a, b);
      const target = await Mapping.create(b);
      const sge = await target.logicalSge();
      const source = (await Region.create(a, sge.Length)).fill();
      [server.receive([sge]), client.send([source.sge()])].forEach(assertSuccess);
      await server.receives.success();
      assert.deepEqual(target.bytes.subarray(0, sge.Length), source.bytes);
    },
  ),

  defineCase(
    "a released mapping leaves its MDL chain as it was",
    "NDK_FN_RELEASE_LAM",
    async ({ a }) => {
      const { adapter } = a;
      const { bytes } = new Memory(a, 64).fill();
      const [mdl, lam] = [chain(a, bytes.subarray(0, 10), bytes.subarray(10)), blankLam()];
      const describe = (): unknown[] =>
        [mdl, mdl.Next].map((each) => each && [each.VirtualAddress, [...each.Bytes]]);
      const before = describe();
      assertSuccess(
        await a.request((...done) =>
          adapter.Dispatch.NdkBuildLAM(
            adapter,
            mdl,
            64,
            ...done,
            lam,
            { value: ndk.sizeofLam(2) },
            {},
          ),
        ),
      );
      adapter.Dispatch.NdkReleaseLAM(adapter, lam);
      assert.deepEqual(describe(), before, "The MDL chain has changed.");
    },
  ),

  defineCase(
    "a fast registration holds FRMRPageCount pages, which is 16 or more",
    "NDK_ADAPTER_INFO",
    async ({ a, b }) => {
      const { FRMRPageCount, MaxRegistrationSize } = b.info;
      assert.ok(FRMRPageCount >= LEAST_FRMR_PAGES, `FRMRPageCount is ${FRMRPageCount}.`);
      const { client, server } = await connected(a, b);
      // This spans that many pages, wherever in a page it starts.
      const spanning = (Math.min(MOST_FRMR_PAGES, FRMRPageCount) - 1) * ndk.PAGE_SIZE + 1;
      const length = Math.min(spanning, MaxRegistrationSize);
      const [source, target] = [
        (await Region.create(a, 8)).fill(),
        await Mapping.create(b, length),
      ];
      assertSuccess(await server.outcome(server.fastRegister(target, READ_WRITE)));
      assertSuccess(await client.outcome(client.write([source.sge()], target.remote(length - 8))));
      await target.receives(source.bytes, length - 8);
    },
  ),

  defineCase(
    "a fast registration gives only its own rights",
    "NDK_FN_FAST_REGISTER",
    async ({ a, b }) => {
      const readable = await registered(a, b, ndk.NDK_OP_FLAG_ALLOW_REMOTE_READ);
      await assertUnwritable(readable.pair, readable.mapping, readable.remote);
      const writable = await registered(a, b, ndk.NDK_OP_FLAG_ALLOW_REMOTE_WRITE);
      writable.mapping.fill();
      await assertUnreadable(writable.pair, writable.remote);
    },
  ),
];
