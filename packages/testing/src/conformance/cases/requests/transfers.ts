import assert from "node:assert/strict";
import * as ndk from "@ndkpi/types";
import type { ConformanceCase } from "../../fixture/case.ts";
import { registered } from "../../harness/access.ts";
import { Memory, Region } from "../../harness/memory.ts";
import { connected, defineCase, needs } from "../../harness/scene.ts";
import { assertFailure, assertSuccess } from "../../harness/statuses.ts";
import { sibling } from "../pages.ts";

export const TRANSFER_CASES: readonly ConformanceCase[] = [
  defineCase(
    "a send fills a receive, and both complete with their contexts",
    "NDK_FN_SEND; NDK_RESULT_EX",
    async ({ a, b }) => {
      const { client, server } = await connected(a, b);
      const [source, target] = [(await Region.create(a, 40)).fill(), await Region.create(b, 64)];
      [server.receive([target.sge()]), client.send([source.sge()])].forEach(assertSuccess);
      const [sent, received] = [await client.requests.success(), await server.receives.success()];
      assert.deepEqual(
        [sent.Type, sent.RequestContext, sent.ProviderErrorCode],
        [ndk.NdkOperationTypeSend, 1, 0],
      );
      assert.deepEqual(
        [received.Type, received.RequestContext, received.BytesTransferred],
        [ndk.NdkOperationTypeReceive, 1, 40],
      );
      assert.ok(
        sent.QPContext === client.requests && received.QPContext === server.requests,
        "A result has the wrong QPContext.",
      );
      assert.deepEqual([...target.bytes], [...source.bytes, ...new Uint8Array(24)]);
    },
  ),

  defineCase("a message is gathered and scattered in SGE order", "NDK_SGE", async ({ a, b }) => {
    needs(
      a.info.MaxInitiatorRequestSge > 1 && b.info.MaxReceiveRequestSge > 1,
      "A request takes only one SGE.",
    );
    const { client, server } = await connected(a, b);
    const [source, target] = [(await Region.create(a, 8)).fill(), await Region.create(b, 8)];
    [
      server.receive([target.sge(6, 2), target.sge(0, 4)]),
      client.send([source.sge(5, 3), source.sge(0, 2)]),
    ].forEach(assertSuccess);
    await server.receives.success();
    assert.deepEqual([...target.bytes], [8, 1, 2, 0, 0, 0, 6, 7]);
  }),

  defineCase(
    "inline data is copied during the call, whatever its tokens and SGE count",
    "NDK_FN_SEND; NDK_SGE",
    async ({ a, b }) => {
      const length = a.info.MaxInitiatorRequestSge + 1;
      needs(a.info.MaxInlineDataSize >= length, "The adapter takes too little inline data.");
      const { client, server } = await connected(a, b);
      const [source, target] = [new Memory(a, length).fill(), await Region.create(b, length)];
      const expected = source.bytes.slice();
      const sgl = Array.from({ length }, (_, index) => ({
        VirtualAddress: source.addressAt(index),
        Length: 1,
        MemoryRegionToken: 0,
      }));
      [server.receive([target.sge()]), client.send(sgl, ndk.NDK_OP_FLAG_INLINE)].forEach(
        assertSuccess,
      );
      source.bytes.fill(0);
      await server.receives.success();
      assert.deepEqual(target.bytes, expected);
    },
  ),

  defineCase(
    "a write lands at its offset, with no completion at the peer",
    "NDK_FN_WRITE",
    async ({ a, b }) => {
      const { client, server } = await connected(a, b);
      const [source, target] = [(await Region.create(a, 3)).fill(), await Region.create(b, 6)];
      [server.receive(), client.write([source.sge()], target.remote(2))].forEach(assertSuccess);
      assert.equal((await client.requests.success()).Type, ndk.NdkOperationTypeWrite);
      await target.receives(Uint8Array.of(0, 0, 1, 2, 3, 0));
      await server.receives.assertStaysEmpty();
    },
  ),

  defineCase("a read fetches from its offset", "NDK_FN_READ", async ({ a, b }) => {
    const { client } = await connected(a, b);
    const [target, source] = [await Region.create(a, 3), (await Region.create(b, 6)).fill()];
    assertSuccess(client.read([target.sge()], source.remote(3)));
    assert.equal((await client.requests.success()).Type, ndk.NdkOperationTypeRead);
    assert.deepEqual([...target.bytes], [4, 5, 6]);
  }),

  defineCase(
    "a fenced send carries what the read before it fetched",
    "NDK_FN_SEND",
    async ({ a, b }) => {
      const { client, server } = await connected(a, b);
      const [relay, source, target] = [
        await Region.create(a),
        (await Region.create(b)).fill(),
        await Region.create(b),
      ];
      [
        server.receive([target.sge()]),
        client.read([relay.sge()], source.remote()),
        client.send([relay.sge()], ndk.NDK_OP_FLAG_READ_FENCE),
      ].forEach(assertSuccess);
      await server.receives.success();
      assert.deepEqual(target.bytes, source.bytes);
    },
  ),

  defineCase(
    "a send with no receive posted delivers nothing, and completes once",
    sibling("NDK_FN_SEND", "ndsendnoreceive"),
    async ({ a, b }) => {
      const { client, server } = await connected(a, b);
      assertSuccess(client.send());
      await server.receives.assertStaysEmpty();
      // A provider may retry for ever.
      client.flush();
      await client.requests.next();
      await client.requests.assertStaysEmpty();
    },
  ),

  defineCase(
    "a message longer than its receive fails that receive",
    "NDK_FN_RECEIVE; NetworkDirect's IND2CompletionQueue",
    async ({ a, b }) => {
      const { client, server } = await connected(a, b);
      const [source, target] = [(await Region.create(a, 9)).fill(), await Region.create(b, 8)];
      assertSuccess(server.receive([target.sge()]));
      await client.assertRefused(client.send([source.sge()]));
      assertFailure((await server.receives.next()).Status);
    },
  ),

  defineCase(
    "a fenced write carries what the read before it fetched",
    "NDK_FN_WRITE",
    async ({ a, b }) => {
      const { client } = await connected(a, b);
      const [relay, source, target] = [
        await Region.create(a),
        (await Region.create(b)).fill(),
        await Region.create(b),
      ];
      [
        client.read([relay.sge()], source.remote()),
        client.write([relay.sge()], target.remote(), ndk.NDK_OP_FLAG_READ_FENCE),
      ].forEach(assertSuccess);
      await target.receives(source.bytes);
    },
  ),

  defineCase(
    "the plain poll gives a receive's status, length and contexts",
    "NDK_FN_GET_CQ_RESULTS; NDK_RESULT",
    async ({ a, b, waiting }) => {
      const { client, server } = await connected(a, b);
      const [source, target] = [await Region.create(a, 40), await Region.create(b, 64)];
      const { cq } = server.receives;
      const result: ndk.NDK_RESULT = {
        Status: ndk.STATUS_PENDING,
        BytesTransferred: 0,
        QPContext: null,
        RequestContext: null,
      };
      [server.receive([target.sge()]), client.send([source.sge()])].forEach(assertSuccess);
      await waiting.until("the receive", () => cq.Dispatch.NdkGetCqResults(cq, [result], 1) === 1);
      assertSuccess(result.Status);
      assert.deepEqual([result.BytesTransferred, result.RequestContext], [40, 1]);
      assert.ok(result.QPContext === server.requests, "The result has the wrong QPContext.");
    },
  ),

  defineCase("a write is gathered in SGE order", "NDK_FN_WRITE; NDK_SGE", async ({ a, b }) => {
    needs(a.info.MaxInitiatorRequestSge > 1, "A request takes only one SGE.");
    const { client } = await connected(a, b);
    const [source, target] = [(await Region.create(a, 8)).fill(), await Region.create(b, 5)];
    assertSuccess(client.write([source.sge(5, 3), source.sge(0, 2)], target.remote()));
    await target.receives(Uint8Array.of(6, 7, 8, 1, 2));
  }),

  defineCase(
    "a send that invalidates can be inline",
    "NDK_FN_SEND_AND_INVALIDATE",
    async ({ a, b }) => {
      needs(a.info.MaxInlineDataSize > 0, "The adapter takes too little inline data.");
      const {
        pair: { client, server },
        remote,
      } = await registered(a, b);
      const [source, target] = [new Memory(a, 1).fill(), await Region.create(b, 1)];
      const sge = { VirtualAddress: source.addressAt(0), Length: 1, MemoryRegionToken: 0 };
      assertSuccess(server.receive([target.sge()]));
      assertSuccess(client.sendAndInvalidate(remote.token, ndk.NDK_OP_FLAG_INLINE, [sge]));
      source.bytes.fill(0);
      await client.requests.success();
      await server.receives.success();
      assert.deepEqual([...target.bytes], [1]);
    },
  ),
];
