import assert from "node:assert/strict";
import * as ndk from "@ndkpi/types";
import type { ConformanceCase } from "../../fixture/case.ts";
import { addressOf, readAddress } from "../../harness/addresses.ts";
import { End } from "../../harness/end.ts";
import { Listening, sharedEndpointAt, tryListen } from "../../harness/listening.ts";
import { connected, defineCase, deliver, join, part, strangers } from "../../harness/scene.ts";
import { assertFailure, assertStatus, assertSuccess } from "../../harness/statuses.ts";
import { ENDPOINTS, sibling } from "../pages.ts";

export const ENDPOINT_CASES: readonly ConformanceCase[] = [
  defineCase(
    "port 0 gets an ephemeral port",
    "NDK_FN_LISTEN; NDK_FN_CREATE_SHARED_ENDPOINT",
    async ({ a }) => {
      const endpoint = await a.create(sharedEndpointAt(a, addressOf(a)));
      assertEphemeral((await Listening.start(a)).address);
      assertEphemeral(readAddress(endpoint.Dispatch.NdkGetLocalAddress, endpoint));
    },
  ),

  defineCase(
    "an address reports the size that it needs",
    "NDK_FN_GET_LISTENER_LOCAL_ADDRESS",
    async ({ a }) => {
      const { listener } = await Listening.start(a);
      assertReportsSize((size) => listener.Dispatch.NdkGetLocalAddress(listener, {}, size));
    },
  ),

  defineCase(
    "a port that is listened on cannot be taken again",
    sibling("NDK_FN_LISTEN", "ndduallisten"),
    async ({ a, b }) => {
      const { address } = await Listening.start(a);
      assertStatus(await tryListen(a, address), ndk.STATUS_SHARING_VIOLATION);
      assertStatus(
        (await a.tryCreate(sharedEndpointAt(a, address))).status,
        ndk.STATUS_SHARING_VIOLATION,
      );
      const { client, listening } = await strangers(a, b);
      assertStatus(
        await client.handshake.connect(listening.address, { from: address }),
        ndk.STATUS_SHARING_VIOLATION,
      );
    },
  ),

  defineCase(
    "a listener cannot listen twice",
    sibling("NDK_FN_LISTEN", "ndduallisten"),
    async ({ a }) => {
      const listening = await Listening.start(a);
      assertFailure(await listening.listen(listening.address));
    },
  ),

  defineCase(
    "a local address must be the adapter's",
    "NDK_FN_LISTEN; NDK_FN_CONNECT",
    async ({ a, b }) => {
      const { client, listening } = await strangers(a, b);
      const from = addressOf(b);
      assertStatus(await tryListen(a, from), ndk.STATUS_INVALID_ADDRESS);
      assertStatus(
        (await a.tryCreate(sharedEndpointAt(a, from))).status,
        ndk.STATUS_INVALID_ADDRESS,
      );
      assertStatus(
        await client.handshake.connect(listening.address, { from }),
        ndk.STATUS_INVALID_ADDRESS,
      );
    },
  ),

  defineCase(
    "a closed listener refuses requests",
    sibling("NDK_FN_CONNECT", "ndconnectlistenerclosing"),
    async ({ a, b }) => {
      const { client, listening } = await strangers(a, b);
      const { address } = listening;
      await b.close(listening.listener);
      assertStatus(await client.handshake.connect(address), ndk.STATUS_CONNECTION_REFUSED);
    },
  ),

  defineCase(
    "a closing listener refuses requests, and keeps its connections",
    sibling(ENDPOINTS, "ndconnectlistenerclosing"),
    async ({ a, b }) => {
      const { client, server, listening } = await connected(a, b);
      const { address } = listening;
      void b.close(listening.listener);
      assertStatus(
        await (await End.create(a)).handshake.connect(address),
        ndk.STATUS_CONNECTION_REFUSED,
      );
      await deliver(client, server);
    },
  ),

  defineCase(
    "a listener's port is taken until its last connector closes",
    ENDPOINTS,
    async ({ a, b }) => {
      const { server, listening } = await connected(a, b);
      const { address } = listening;
      const closed = b.close(listening.listener);
      assertFailure(await tryListen(b, address));
      await Promise.all([server.handshake.close(), closed]);
      assertSuccess(await tryListen(b, address));
    },
  ),

  defineCase("a connector's port is taken until it closes", ENDPOINTS, async ({ a, b }) => {
    const { client, server } = await connected(a, b);
    const { handshake } = client;
    const address = readAddress(
      handshake.connector.Dispatch.NdkGetLocalAddress,
      handshake.connector,
    );
    await part(client, server);
    assertFailure(await tryListen(a, address));
    await handshake.close();
    assertSuccess(await tryListen(a, address));
  }),

  defineCase(
    "a shared endpoint's port is taken until its last connector closes",
    ENDPOINTS,
    async ({ a, b }) => {
      const from = await a.create(sharedEndpointAt(a, addressOf(a)));
      const address = readAddress(from.Dispatch.NdkGetLocalAddress, from);
      const { client } = await connected(a, b, { from });
      const closed = a.close(from);
      assertFailure(await tryListen(a, address));
      await Promise.all([client.handshake.close(), closed]);
      assertSuccess(await tryListen(a, address));
    },
  ),

  defineCase(
    "a shared endpoint has one connection to each destination",
    "NDK_FN_CONNECT_WITH_SHARED_ENDPOINT",
    async ({ a, b }) => {
      const from = await a.create(sharedEndpointAt(a, addressOf(a)));
      for (const { server, listening } of [
        await connected(a, b, { from }),
        await connected(a, b, { from }),
      ]) {
        const { connector } = server.handshake;
        assert.deepEqual(
          readAddress(connector.Dispatch.NdkGetPeerAddress, connector),
          readAddress(from.Dispatch.NdkGetLocalAddress, from),
        );
        assertStatus(
          await (await End.create(a)).handshake.connect(listening.address, { from }),
          ndk.STATUS_ADDRESS_ALREADY_EXISTS,
        );
      }
    },
  ),

  defineCase(
    "a paused listener refuses requests until it resumes",
    "NDK_FN_CONTROL_CONNECT_EVENTS",
    async ({ a, b }) => {
      const { client, server, listening } = await strangers(a, b);
      listening.pause(true);
      assertStatus(
        await client.handshake.connect(listening.address),
        ndk.STATUS_CONNECTION_REFUSED,
      );
      assert.equal(listening.requests.length, 0);
      listening.pause(false);
      await join(await End.create(a), server, listening);
    },
  ),

  defineCase("a connect from port 0 gets an ephemeral port", "NDK_FN_CONNECT", async ({ a, b }) => {
    const { connector } = (await connected(a, b)).client.handshake;
    assertEphemeral(readAddress(connector.Dispatch.NdkGetLocalAddress, connector));
  }),

  defineCase(
    "a connector and a shared endpoint report the size that an address needs",
    "NDK_FN_GET_LOCAL_ADDRESS; NDK_FN_GET_PEER_ADDRESS; NDK_FN_GET_SHARED_ENDPOINT_LOCAL_ADDRESS",
    async ({ a, b }) => {
      const from = await a.create(sharedEndpointAt(a, addressOf(a)));
      const { connector } = (await connected(a, b, { from })).client.handshake;
      assertReportsSize((size) => from.Dispatch.NdkGetLocalAddress(from, {}, size));
      assertReportsSize((size) => connector.Dispatch.NdkGetLocalAddress(connector, {}, size));
      assertReportsSize((size) => connector.Dispatch.NdkGetPeerAddress(connector, {}, size));
    },
  ),
];

function assertEphemeral({ Port }: ndk.SOCKADDR): void {
  assert.ok(Port >= 49_152 && Port <= 65_535, `Port ${Port} is not ephemeral.`);
}

function assertReportsSize(query: (size: ndk.InOut<number>) => ndk.NTSTATUS): void {
  const size = { value: 1 };
  assertStatus(query(size), ndk.STATUS_BUFFER_TOO_SMALL);
  assertSuccess(query(size));
}
