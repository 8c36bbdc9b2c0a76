import assert from "node:assert/strict";
import * as ndk from "@ndkpi/types";
import type { ConformanceCase } from "../../fixture/case.ts";
import { End } from "../../harness/end.ts";
import { Region } from "../../harness/memory.ts";
import { connected, defineCase, part, partAnyhow } from "../../harness/scene.ts";
import { assertFailure, assertStatus, assertSuccess } from "../../harness/statuses.ts";
import { LIFETIME, POSTING, sibling } from "../pages.ts";

export const DISCONNECTING_CASES: readonly ConformanceCase[] = [
  defineCase(
    "a disconnect tells the peer, and flushes its own queue pair",
    "NDK_FN_DISCONNECT",
    async ({ a, b }) => {
      const { client, server } = await connected(a, b);
      assertSuccess(client.receive());
      await part(client, server);
      assertStatus((await client.receives.next()).Status, ndk.STATUS_CANCELLED);
      assertFailure(await client.outcome(client.send()));
    },
  ),

  defineCase(
    "the disconnect event flushes nothing",
    "NDK_FN_DISCONNECT_EVENT_CALLBACK",
    async ({ a, b }) => {
      const { client, server } = await connected(a, b);
      assertSuccess(server.receive());
      const left = client.handshake.disconnect();
      await server.handshake.peerLeaves();
      await server.receives.assertStaysEmpty();
      (await Promise.all([server.handshake.disconnect(), left])).forEach(assertSuccess);
      assertStatus((await server.receives.next()).Status, ndk.STATUS_CANCELLED);
    },
  ),

  defineCase(
    "the extended disconnect event gives a reason, on either side",
    "NDK_FN_DISCONNECT_EVENT_CALLBACK_EX",
    async ({ a, b }) => {
      const [first, second] = [
        await connected(a, b, { extended: true }),
        await connected(a, b, { extended: true }),
      ];
      await part(first.client, first.server);
      await part(second.server, second.client);
      for (const { handshake } of [first.server, second.client])
        assert.equal(typeof handshake.disconnectReasons[0], "number");
    },
  ),

  defineCase("disconnects that cross both succeed", "NDK_FN_DISCONNECT", async ({ a, b }) => {
    const { client, server } = await connected(a, b);
    (await Promise.all([client.handshake.disconnect(), server.handshake.disconnect()])).forEach(
      assertSuccess,
    );
  }),

  defineCase(
    "receives fail once the connectors are closed",
    sibling(LIFETIME, "ndreceiveconnectorclosed"),
    async ({ a, b }) => {
      const { client, server } = await connected(a, b);
      for (const end of [client, server]) assertSuccess(end.receive());
      await client.handshake.close();
      await server.handshake.peerLeaves();
      await server.handshake.close();
      for (const { receives } of [client, server]) {
        assertFailure((await receives.next()).Status);
        await receives.assertStaysEmpty();
      }
    },
  ),

  defineCase(
    "a flush cancels receives, even before a connection",
    sibling("NDK_FN_FLUSH", "ndreceiveflushqp"),
    async ({ a }) => {
      const end = await End.create(a);
      [end.receive(), end.receive()].forEach(assertSuccess);
      end.receives.arm();
      end.flush();
      await end.receives.assertNotified(1);
      for (const { Status } of await end.receives.take(2))
        assertStatus(Status, ndk.STATUS_CANCELLED);
    },
  ),

  ...Object.entries<(end: End, peer: End) => unknown>({
    "a flush": (end) => end.flush(),
    // With requests outstanding, a disconnect need not be graceful.
    "a disconnect": partAnyhow,
    "the connector's close": (end) => end.handshake.close(),
    "the queue pair's close": (end) => Promise.all([end.side.close(end.qp), end.handshake.close()]),
  }).map(([name, interrupt]) =>
    defineCase(
      `each request completes once across ${name}`,
      `${POSTING}; ${LIFETIME}; NDK_FN_FLUSH`,
      async ({ a, b }) => {
        const { client, server } = await connected(a, b);
        const [local, remote] = [await Region.create(a), await Region.create(b)];
        [
          server.receive(),
          client.read([local.sge()], remote.remote()),
          client.send([], ndk.NDK_OP_FLAG_READ_FENCE),
          client.write([local.sge()], remote.remote()),
        ].forEach(assertSuccess);
        await interrupt(client, server);
        const results = await client.requests.take(3);
        assert.deepEqual(results.map(({ RequestContext }) => RequestContext).sort(), [1, 2, 3]);
        await client.requests.assertStaysEmpty();
      },
    ),
  ),

  defineCase(
    "a flushed request has succeeded or is cancelled",
    "NDK_FN_FLUSH",
    async ({ a, b }) => {
      const { client } = await connected(a, b);
      const [local, remote] = [await Region.create(a), await Region.create(b)];
      for (let posted = 0; posted < 4; posted++)
        assertSuccess(client.read([local.sge()], remote.remote(), ndk.NDK_OP_FLAG_READ_FENCE));
      client.flush();
      for (const { Status } of await client.requests.take(4))
        if (Status !== ndk.STATUS_SUCCESS) assertStatus(Status, ndk.STATUS_CANCELLED);
    },
  ),
];
