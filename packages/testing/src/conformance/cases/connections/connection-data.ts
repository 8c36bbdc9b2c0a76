import assert from "node:assert/strict";
import * as ndk from "@ndkpi/types";
import type { ConformanceCase } from "../../fixture/case.ts";
import { addressOf } from "../../harness/addresses.ts";
import { End } from "../../harness/end.ts";
import { connectionData, reject, type Terms } from "../../harness/handshake.ts";
import { sharedEndpointAt } from "../../harness/listening.ts";
import { defineCase, join, needs, type Scene, strangers } from "../../harness/scene.ts";
import { assertFailure, assertStatus, assertSuccess } from "../../harness/statuses.ts";
import { sibling } from "../pages.ts";

const TOO_LITTLE_DATA = "The adapter takes too little private data.";

export const CONNECTION_DATA_CASES: readonly ConformanceCase[] = [
  defineCase("the largest private data travels both ways", "NDK_FN_GET_CONNECTION_DATA", (scene) =>
    exchangePrivateData(scene, {}),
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

  defineCase("read limits are capped by the adapter and by the peer", "NDK_FN_ACCEPT", (scene) =>
    agreeOnReadLimits(scene, {}),
  ),

  defineCase(
    "private data and read limits travel through a shared endpoint and NdkAcceptEx",
    "NDK_FN_CONNECT_WITH_SHARED_ENDPOINT; NDK_FN_ACCEPT_EX",
    async (scene) => {
      const from = await scene.a.create(sharedEndpointAt(scene.a, addressOf(scene.a)));
      await exchangePrivateData(scene, { from, extended: true });
      await agreeOnReadLimits(scene, { from, extended: true });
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
    "a long buffer gets the private data and its size, and no more",
    "NDK_FN_GET_CONNECTION_DATA",
    async ({ a, b }) => {
      needs(a.info.MaxCallerData >= 8, TOO_LITTLE_DATA);
      const { client, listening } = await strangers(a, b);
      void client.handshake.connect(listening.address, { data: privateData(8) });
      const request = await listening.nextRequest();
      const size = connectionData(request).data.length;
      const [buffer, length] = [new Uint8Array(size + 8).fill(0xee), { value: size + 8 }];
      assertSuccess(request.Dispatch.NdkGetConnectionData(request, null, null, buffer, length));
      assert.ok(
        length.value === size,
        `The size is given as ${size}, and then as ${length.value}.`,
      );
      assert.deepEqual(buffer.slice(0, 8), privateData(8));
      assert.ok(
        buffer.subarray(size).every((byte) => byte === 0xee),
        "The buffer was written beyond the private data.",
      );
    },
  ),

  defineCase(
    "a rejection carries the largest private data",
    "NDK_FN_REJECT; NDK_ADAPTER_INFO",
    async ({ a, b }) => {
      const { client, listening } = await strangers(a, b);
      const data = privateData(b.info.MaxCalleeData);
      const connect = client.handshake.connect(listening.address);
      assertSuccess(reject(await listening.nextRequest(), data));
      assertStatus(await connect, ndk.STATUS_CONNECTION_REFUSED);
      assertCarries(client.handshake.connector, data);
    },
  ),

  defineCase(
    "a request's read limits are within the peer's and the adapter's",
    "NDK_FN_GET_CONNECTION_DATA",
    async ({ a, b }) => {
      const { client, listening } = await strangers(a, b);
      void client.handshake.connect(listening.address, { inbound: ndk.MAXULONG, outbound: 1 });
      const { inbound = Infinity, outbound = Infinity } = connectionData(
        await listening.nextRequest(),
      );
      assert.ok(
        inbound <= 1,
        `The inbound limit is ${inbound}, above the 1 that the peer asked for.`,
      );
      const most = Math.min(a.info.MaxInboundReadLimit, b.info.MaxOutboundReadLimit);
      assert.ok(outbound <= most, `The outbound limit is ${outbound}, above ${most}.`);
    },
  ),
];

async function exchangePrivateData({ a, b }: Scene, terms: Terms): Promise<void> {
  const { client, server, listening } = await strangers(a, b);
  const [question, answer] = [
    privateData(a.info.MaxCallerData),
    privateData(b.info.MaxCalleeData).reverse(),
  ];
  const connect = client.handshake.connect(listening.address, { ...terms, data: question });
  const request = await listening.nextRequest();
  assertCarries(request, question);
  const accept = server.handshake.accept(request, { ...terms, data: answer });
  assertSuccess(await connect);
  assertCarries(client.handshake.connector, answer);
  (await Promise.all([client.handshake.complete(), accept])).forEach(assertSuccess);
}

async function agreeOnReadLimits({ a, b }: Scene, terms: Terms): Promise<void> {
  const { client, server, listening } = await strangers(a, b);
  const connect = client.handshake.connect(listening.address, {
    ...terms,
    inbound: ndk.MAXULONG,
    outbound: 2,
  });
  const accept = server.handshake.accept(await listening.nextRequest(), {
    ...terms,
    inbound: 1,
    outbound: ndk.MAXULONG,
  });
  assertSuccess(await connect);
  const { inbound, outbound } = connectionData(client.handshake.connector);
  assert.equal(inbound, Math.min(a.info.MaxInboundReadLimit, b.info.MaxOutboundReadLimit));
  assert.equal(outbound, Math.min(1, a.info.MaxOutboundReadLimit, b.info.MaxInboundReadLimit));
  await Promise.all([client.handshake.complete(), accept]);
}

function privateData(length: number): Uint8Array {
  return Uint8Array.from({ length }, (_, index) => index + 1);
}

function assertCarries(connector: ndk.NDK_CONNECTOR, data: Uint8Array): void {
  assert.deepEqual(connectionData(connector).data.slice(0, data.length), data);
}
