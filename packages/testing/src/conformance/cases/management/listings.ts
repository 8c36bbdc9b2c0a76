import assert from "node:assert/strict";
import * as ndk from "@ndkpi/types";
import type { ConformanceCase } from "../../fixture/case.ts";
import { addressOf, readAddress } from "../../harness/addresses.ts";
import { Listening, sharedEndpointAt } from "../../harness/listening.ts";
import { connected, defineCase, part } from "../../harness/scene.ts";
import type { Side } from "../../harness/side.ts";
import { query } from "./query.ts";

const USER_MODE = "An entry of the kernel's has a user-mode owner.";

export const LISTING_CASES: readonly ConformanceCase[] = [
  defineCase(
    "a connection is listed on both sides until it is closed",
    "OID_NDK_CONNECTIONS; NDIS_NDK_CONNECTIONS",
    async ({ a, b, waiting }) => {
      // Two, so that a TCP entry out of its place shows.
      const pairs = [await connected(a, b), await connected(a, b)];
      const listed = pairs
        .flatMap(({ client, server }) => [client, server])
        .map(({ side, handshake: { connector } }) => {
          const local = readAddress(connector.Dispatch.NdkGetLocalAddress, connector);
          const remote = readAddress(connector.Dispatch.NdkGetPeerAddress, connector);
          return () =>
            connectionsOf(side).filter(
              ({ Local, Remote }) => isSame(Local, local) && isSame(Remote, remote),
            );
        });
      for (const entries of listed) assert.ok(!only(entries()).UserModeOwner, USER_MODE);
      for (const { client, server } of pairs) {
        await part(client, server);
        await Promise.all([client.handshake.close(), server.handshake.close()]);
      }
      await waiting.until("the closed connections to leave the list", () =>
        listed.every((entries) => entries().length === 0),
      );
    },
  ),

  defineCase(
    "a listener and a shared endpoint are listed until they are closed",
    "OID_NDK_LOCAL_ENDPOINTS; NDIS_NDK_LOCAL_ENDPOINTS",
    async ({ a, waiting }) => {
      const listening = await Listening.start(a);
      const shared = await a.create(sharedEndpointAt(a, addressOf(a)));
      const endpoints = [
        [listening.listener, listening.address, true],
        [shared, readAddress(shared.Dispatch.NdkGetLocalAddress, shared), false],
      ] as const;
      const entriesAt = (address: ndk.SOCKADDR): ndk.NDIS_NDK_LOCAL_ENDPOINT_ENTRY[] =>
        endpointsOf(a).filter(({ Local }) => isSame(Local, address));
      for (const [, address, isListener] of endpoints) {
        const { Listener, UserModeOwner } = only(entriesAt(address));
        assert.ok(Listener === isListener, `An entry has Listener ${Listener}, not ${isListener}.`);
        assert.ok(!UserModeOwner, USER_MODE);
      }
      for (const [object, address] of endpoints) {
        await a.close(object);
        await waiting.until(
          "a closed endpoint to leave the list",
          () => entriesAt(address).length === 0,
        );
      }
    },
  ),
];

function connectionsOf(side: Side): ndk.NDIS_NDK_CONNECTION_ENTRY[] {
  const { Count, NDConnectionsMappedtoTCPConnections, Connections } = query(
    side,
    ndk.OID_NDK_CONNECTIONS,
  );
  return withoutTcp(Connections, Count, NDConnectionsMappedtoTCPConnections);
}

function endpointsOf(side: Side): ndk.NDIS_NDK_LOCAL_ENDPOINT_ENTRY[] {
  const { Count, NDLocalEndpointsMappedtoTCPLocalEndpoints, LocalEndpoints } = query(
    side,
    ndk.OID_NDK_LOCAL_ENDPOINTS,
  );
  return withoutTcp(LocalEndpoints, Count, NDLocalEndpointsMappedtoTCPLocalEndpoints);
}

/** In a list that is mapped to TCP, every second entry has the TCP addresses of the one before. */
function withoutTcp<Entry>(entries: readonly Entry[], count: number, isMapped: boolean): Entry[] {
  assert.ok(count === entries.length, `Count is ${count}, for ${entries.length} entries.`);
  assert.ok(!isMapped || count % 2 === 0, "An entry lacks its TCP entry.");
  return entries.filter((_, index) => !isMapped || index % 2 === 0);
}

function only<Entry>(entries: readonly Entry[]): Entry {
  const [entry] = entries;
  assert.ok(
    entry && entries.length === 1,
    `An open object is listed ${entries.length} times, not once.`,
  );
  return entry;
}

function isSame(one: ndk.SOCKADDR, other: ndk.SOCKADDR): boolean {
  return one.Address === other.Address && one.Port === other.Port;
}
