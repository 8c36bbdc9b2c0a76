import assert from "node:assert/strict";
import * as ndk from "@ndkpi/types";
import type { ConformanceCase } from "../../fixture/case.ts";
import { addressesOf, addressOf, FOREIGN_ADDRESS, readAddress } from "../../harness/addresses.ts";
import { End } from "../../harness/end.ts";
import { connectionData, createConnector, reject } from "../../harness/handshake.ts";
import { Listening } from "../../harness/listening.ts";
import {
  connected,
  defineCase,
  deliver,
  join,
  needs,
  offer,
  strangers,
} from "../../harness/scene.ts";
import { assertFailure, assertStatus, assertSuccess } from "../../harness/statuses.ts";
import { OVERVIEW, sibling } from "../pages.ts";

const TOO_LITTLE_DATA = "The adapter takes too little private data.";

export const CONNECTING_CASES: readonly ConformanceCase[] = [
  ...Object.entries({ IPv4: ndk.AF_INET, IPv6: ndk.AF_INET6 }).map(([name, family]) =>
    defineCase(
      `both ends of an ${name} connection know both addresses`,
      `${OVERVIEW}; NDK_FN_GET_PEER_ADDRESS`,
      async ({ a, b }) => {
        needs(
          [a, b].every((side) => addressesOf(side).some(({ Family }) => Family === family)),
          `A host has no ${name} address.`,
        );
        const [client, server] = [await End.create(a), await End.create(b)];
        const listening = await Listening.start(b, addressOf(b, family));
        await join(client, server, listening);
        const [ours, theirs] = [client.handshake.connector, server.handshake.connector];
        assert.deepEqual(readAddress(ours.Dispatch.NdkGetPeerAddress, ours), listening.address);
        assert.deepEqual(
          readAddress(theirs.Dispatch.NdkGetLocalAddress, theirs),
          listening.address,
        );
        assert.deepEqual(
          readAddress(theirs.Dispatch.NdkGetPeerAddress, theirs),
          readAddress(ours.Dispatch.NdkGetLocalAddress, ours),
        );
        await deliver(client, server);
      },
    ),
  ),

  defineCase(
    "an adapter with the loopback flag connects to itself",
    "NDK_ADAPTER_INFO",
    async ({ a }) => {
      needs(
        a.has(ndk.NDK_ADAPTER_FLAG_LOOPBACK_CONNECTIONS_SUPPORTED),
        "The adapter lacks the loopback flag.",
      );
      const { client, server } = await connected(a, a);
      await deliver(client, server);
    },
  ),

  defineCase(
    "the largest private data travels both ways",
    "NDK_FN_GET_CONNECTION_DATA",
    async ({ a, b }) => {
      const { client, server, listening } = await strangers(a, b);
      const [question, answer] = [
        privateData(a.info.MaxCallerData),
        privateData(b.info.MaxCalleeData).reverse(),
      ];
      const connect = client.handshake.connect(listening.address, { data: question });
      const request = await listening.nextRequest();
      assertCarries(request, question);
      const accept = server.handshake.accept(request, { data: answer });
      assertSuccess(await connect);
      assertCarries(client.handshake.connector, answer);
      (await Promise.all([client.handshake.complete(), accept])).forEach(assertSuccess);
    },
  ),

  defineCase(
    "a short buffer gets the start of the private data",
    "NDK_FN_GET_CONNECTION_DATA",
    async ({ a, b }) => {
      needs(a.info.MaxCallerData >= 8, TOO_LITTLE_DATA);
      const { client, listening } = await strangers(a, b);
      const connect = client.handshake.connect(listening.address, { data: privateData(8) });
      const request = await listening.nextRequest();
      const [buffer, length] = [new Uint8Array(4), { value: 3 }];
      assertStatus(
        request.Dispatch.NdkGetConnectionData(request, null, null, buffer, length),
        ndk.STATUS_BUFFER_TOO_SMALL,
      );
      assert.deepEqual([...buffer], [1, 2, 3, 0]);
      assert.ok(length.value >= 8);
      assertSuccess(reject(request));
      await connect;
    },
  ),

  defineCase(
    "oversized private data is refused",
    sibling("NDK_ADAPTER_INFO", "ndlargeprivatedata"),
    async ({ a, b }) => {
      const { client, server, listening } = await strangers(a, b);
      assertFailure(
        await client.handshake.connect(listening.address, {
          data: privateData(a.info.MaxCallerData + 1),
        }),
      );
      const connect = (await End.create(a)).handshake.connect(listening.address);
      assertFailure(
        await server.handshake.accept(await listening.nextRequest(), {
          data: privateData(b.info.MaxCalleeData + 1),
        }),
      );
      await server.handshake.close();
      assertFailure(await connect);
    },
  ),

  defineCase(
    "read limits are capped by the adapter and by the peer",
    "NDK_FN_ACCEPT",
    async ({ a, b }) => {
      const { client, server, listening } = await strangers(a, b);
      const connect = client.handshake.connect(listening.address, {
        inbound: ndk.MAXULONG,
        outbound: 2,
      });
      const accept = server.handshake.accept(await listening.nextRequest(), {
        inbound: 1,
        outbound: ndk.MAXULONG,
      });
      assertSuccess(await connect);
      const { inbound, outbound } = connectionData(client.handshake.connector);
      assert.equal(inbound, Math.min(a.info.MaxInboundReadLimit, b.info.MaxOutboundReadLimit));
      assert.equal(outbound, Math.min(1, a.info.MaxOutboundReadLimit, b.info.MaxInboundReadLimit));
      await Promise.all([client.handshake.complete(), accept]);
    },
  ),

  defineCase(
    "a rejection carries private data, and the attempt can be retried",
    "NDK_FN_REJECT; NDK_FN_CONNECT",
    async ({ a, b }) => {
      const { client, server, listening } = await strangers(a, b);
      const connect = client.handshake.connect(listening.address);
      const request = await listening.nextRequest();
      const data = privateData(Math.min(8, b.info.MaxCalleeData));
      assertSuccess(reject(request, data));
      await b.close(request);
      assertStatus(await connect, ndk.STATUS_CONNECTION_REFUSED);
      assertCarries(client.handshake.connector, data);
      // The page does not say that the connector or the queue pair can be used again.
      await join(await End.create(a), server, listening);
    },
  ),

  defineCase(
    "a client can reject the acceptance, then close",
    sibling("NDK_FN_REJECT", "ndconnrejectclose"),
    async ({ a, b }) => {
      const { client, server, listening } = await strangers(a, b);
      const { accepted } = await offer(client, server, listening);
      assertSuccess(reject(client.handshake.connector));
      assertSuccess(await client.handshake.close());
      assertFailure(await accepted);
    },
  ),

  defineCase(
    "an accept fails if the client closes instead of completing",
    sibling("NDK_FN_ACCEPT", "ndconnrejectclose"),
    async ({ a, b }) => {
      const { client, server, listening } = await strangers(a, b);
      const { accepted } = await offer(client, server, listening);
      await client.handshake.close();
      assertFailure(await accepted);
    },
  ),

  defineCase(
    "a connect fails if the server closes the request",
    "NDK_FN_CONNECT",
    async ({ a, b }) => {
      const { client, listening } = await strangers(a, b);
      const connect = client.handshake.connect(listening.address);
      await b.close(await listening.nextRequest());
      assertFailure(await connect);
    },
  ),

  defineCase(
    "a connector cannot connect twice",
    sibling("NDK_FN_CONNECT", "nddualconnection"),
    async ({ a, b }) => {
      const { client, listening } = await connected(a, b);
      assertFailure(await client.handshake.connect(listening.address));
    },
  ),

  defineCase(
    "a connect to an address that nobody has fails",
    sibling("NDK_FN_CONNECT", "ndinvalidip"),
    async ({ a }) => {
      needs(
        addressesOf(a).some(({ Family }) => Family === ndk.AF_INET),
        "The host has no IPv4 address.",
      );
      assertFailure(await (await End.create(a)).handshake.connect(FOREIGN_ADDRESS));
    },
  ),

  defineCase(
    "a connector that is not connecting cannot complete",
    "NDK_FN_COMPLETE_CONNECT",
    async ({ a }) => {
      const connector = await createConnector(a);
      assertStatus(
        await a.request((...done) =>
          connector.Dispatch.NdkCompleteConnect(connector, null, null, ...done),
        ),
        ndk.STATUS_CONNECTION_INVALID,
      );
    },
  ),
];

function privateData(length: number): Uint8Array {
  return Uint8Array.from({ length }, (_, index) => index + 1);
}

function assertCarries(connector: ndk.NDK_CONNECTOR, data: Uint8Array): void {
  assert.deepEqual(connectionData(connector).data.slice(0, data.length), data);
}
