import assert from "node:assert/strict";
import * as ndk from "@ndkpi/types";
import type { ConformanceCase } from "../../fixture/case.ts";
import { addressesOf, addressOf, FOREIGN_ADDRESS, readAddress } from "../../harness/addresses.ts";
import { End } from "../../harness/end.ts";
import { createConnector, reject } from "../../harness/handshake.ts";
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
