import assert from "node:assert/strict";
import * as ndk from "@ndkpi/types";
import type { ConformanceCase } from "../../fixture/case.ts";
import { End } from "../../harness/end.ts";
import { createMw, Mapping, Region } from "../../harness/memory.ts";
import { connected, defineCase, join, needs, strangers } from "../../harness/scene.ts";
import { assertFailure, assertStatus, assertSuccess } from "../../harness/statuses.ts";
import { DEFERRED_PROCESSING, POSTING } from "../pages.ts";

export const POSTING_CASES: readonly ConformanceCase[] = [
  defineCase(
    "a queue pair that is not connected takes receives only",
    "NDK_FN_SEND and the other initiator requests",
    async ({ a }) => {
      const end = await End.create(a);
      const [region, mapping] = [await Region.create(a), await Mapping.create(a)];
      const statuses = [
        end.send(),
        end.sendAndInvalidate(1),
        end.read([region.sge()], region.remote()),
        end.write([region.sge()], region.remote()),
        end.fastRegister(mapping, 0),
        end.invalidate(mapping.mr),
      ];
      if (a.info.MaxWindowSize > 0) statuses.push(end.bind(await createMw(a), region, 0, 8, 0));
      for (const status of statuses) assertStatus(status, ndk.STATUS_CONNECTION_INVALID);
      assertSuccess(end.receive());
      await end.requests.assertStaysEmpty();
    },
  ),

  defineCase(
    "a receive posted before the connection takes the first message",
    "NDK_FN_RECEIVE",
    async ({ a, b }) => {
      const { client, server, listening } = await strangers(a, b);
      assertSuccess(server.receive());
      await join(client, server, listening);
      assertSuccess(client.send());
      await server.receives.success();
    },
  ),

  defineCase(
    "full queues complete in the order of posting",
    `${POSTING}; NDK_FN_CREATE_QP; NetworkDirect's IND2CompletionQueue`,
    async ({ a, b }) => {
      const numbers = [1, 2, 3, 4, 5, 6, 7, 8];
      const options = { depth: numbers.length };
      const { client, server } = await connected(a, b, { client: options, server: options });
      const [source, target] = [await Region.create(a), await Region.create(b)];
      for (const length of numbers)
        [server.receive([target.sge()]), client.send([source.sge(0, length)])].forEach(
          assertSuccess,
        );
      const [sent, received] = [await client.requests.take(8), await server.receives.take(8)];
      assert.deepEqual(
        sent.map(({ RequestContext }) => RequestContext),
        numbers,
      );
      assert.deepEqual(
        received.map(({ RequestContext }) => RequestContext),
        numbers,
      );
      assert.deepEqual(
        received.map(({ BytesTransferred }) => BytesTransferred),
        numbers,
      );
    },
  ),

  defineCase("a silent request completes only if it fails", "NDK_FN_READ", async ({ a, b }) => {
    const { client } = await connected(a, b);
    const [target, source] = [await Region.create(a), (await Region.create(b)).fill()];
    assertSuccess(client.read([target.sge()], source.remote(), ndk.NDK_OP_FLAG_SILENT_SUCCESS));
    await target.receives(source.bytes);
    await client.requests.assertStaysEmpty();
    assertFailure(
      await client.outcome(
        client.read([target.sge()], source.remote(1), ndk.NDK_OP_FLAG_SILENT_SUCCESS),
      ),
    );
  }),

  defineCase(
    "a deferred chain completes once it is ended",
    DEFERRED_PROCESSING,
    async ({ a, b }) => {
      const { client, server } = await connected(a, b);
      const [first, second] = [await Mapping.create(a), await Mapping.create(a)];
      [
        server.receive(),
        client.fastRegister(first, ndk.NDK_OP_FLAG_DEFER),
        client.fastRegister(second, ndk.NDK_OP_FLAG_DEFER),
        client.send(),
      ].forEach(assertSuccess);
      for (const context of [1, 2, 3])
        assert.equal((await client.requests.success()).RequestContext, context);
    },
  ),

  defineCase(
    "a call that fails ends a deferred chain, and has no completion",
    DEFERRED_PROCESSING,
    async ({ a, b }) => {
      const { client } = await connected(a, b);
      const [good, localOnly] = [await Mapping.create(a), await Mapping.create(a, 64, false)];
      assertSuccess(client.fastRegister(good, ndk.NDK_OP_FLAG_DEFER));
      const status = client.fastRegister(
        localOnly,
        ndk.NDK_OP_FLAG_DEFER | ndk.NDK_OP_FLAG_ALLOW_REMOTE_READ,
      );
      if (status === ndk.STATUS_SUCCESS) client.invalidate(good.mr);
      needs(status !== ndk.STATUS_SUCCESS, "The provider reports this error by completion.");
      assert.equal((await client.requests.success()).RequestContext, 1);
      await client.requests.assertStaysEmpty();
    },
  ),
];
