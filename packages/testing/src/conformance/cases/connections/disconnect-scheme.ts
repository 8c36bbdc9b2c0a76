import assert from "node:assert/strict";
import * as ndk from "@ndkpi/types";
import type { ConformanceCase } from "../../fixture/case.ts";
import { aborting } from "../../harness/access.ts";
import type { End } from "../../harness/end.ts";
import { Region } from "../../harness/memory.ts";
import { connected, defineCase, type Pair } from "../../harness/scene.ts";
import { assertFailure, assertSuccess } from "../../harness/statuses.ts";
import { DISCONNECT_SCHEME } from "../pages.ts";

/** `Memory.fill` never writes it. */
const LATE_BYTE = 0xff;

export const DISCONNECT_SCHEME_CASES: readonly ConformanceCase[] = [
  // The harness notes a second event.
  defineCase("an abort is indicated once on each side", DISCONNECT_SCHEME, async ({ a, b }) => {
    const { client, server } = await aborting(a, b);
    for (const { handshake } of [client, server]) await handshake.peerLeaves();
    for (const end of [client, server]) await endOfDisconnect(end);
  }),

  defineCase("a disconnect fails after an abort", DISCONNECT_SCHEME, async ({ a, b }) => {
    const { client, server } = await aborting(a, b);
    await client.handshake.peerLeaves();
    for (const end of [client, server]) assertFailure(await endOfDisconnect(end));
  }),

  defineCase(
    "a disconnect ends though the peer's consumer never answers",
    `${DISCONNECT_SCHEME}; NDK_FN_DISCONNECT`,
    async ({ a, b }) => {
      const { client, server } = await connected(a, b);
      // It succeeds if the peer's provider answers by itself, and times out if not.
      await endOfDisconnect(client);
      await server.handshake.peerLeaves();
    },
  ),

  defineCase(
    "a disconnect outlasts the DMA of a silent read",
    DISCONNECT_SCHEME,
    async ({ a, b, waiting }) => {
      const pair = await connected(a, b);
      const [target, source] = [await Region.create(a), (await Region.create(b)).fill()];
      assertSuccess(
        pair.client.read([target.sge()], source.remote(), ndk.NDK_OP_FLAG_SILENT_SUCCESS),
      );
      await disconnectAndThen(pair, () => target.bytes.fill(0));
      await waiting.quiet();
      assert.ok(!target.bytes.some(Boolean), "A read landed after the disconnect had completed.");
    },
  ),

  defineCase(
    "a disconnect outlasts the DMA of a silent write",
    DISCONNECT_SCHEME,
    async ({ a, b, waiting }) => {
      const pair = await connected(a, b);
      const [source, target] = [(await Region.create(a)).fill(), await Region.create(b)];
      assertSuccess(
        pair.client.write([source.sge()], target.remote(), ndk.NDK_OP_FLAG_SILENT_SUCCESS),
      );
      await disconnectAndThen(pair, () => source.bytes.fill(LATE_BYTE));
      await waiting.quiet();
      assert.ok(
        !target.bytes.includes(LATE_BYTE),
        "A write read its buffer after the disconnect had completed.",
      );
    },
  ),

  defineCase(
    "a connection is closed both ways once its disconnect has ended",
    DISCONNECT_SCHEME,
    async ({ a, b, waiting }) => {
      const { client, server } = await connected(a, b);
      const [target, source] = [await Region.create(a), (await Region.create(b)).fill()];
      await endOfDisconnect(client);
      // The peer's consumer has not disconnected, so its post may be taken or refused.
      server.write([source.sge()], target.remote());
      await waiting.quiet();
      target.assertUntouched();
      assertFailure(await client.outcome(client.send()));
    },
  ),

  defineCase(
    "a send that completed before the disconnect is received",
    DISCONNECT_SCHEME,
    async ({ a, b }) => {
      const { client, server } = await connected(a, b);
      const [source, target] = [(await Region.create(a)).fill(), await Region.create(b)];
      assertSuccess(server.receive([target.sge()]));
      assertSuccess(await client.outcome(client.send([source.sge()])));
      const left = client.handshake.disconnect();
      await server.handshake.peerLeaves();
      // The event says nothing of completions, so an answer now might flush the receive.
      await server.receives.success();
      assert.deepEqual(target.bytes, source.bytes);
      (await Promise.all([server.handshake.disconnect(), left])).forEach(assertSuccess);
    },
  ),

  defineCase(
    "a connection needs no callback for its disconnect event",
    "NDK_FN_ACCEPT; NDK_FN_COMPLETE_CONNECT",
    async ({ a, b, waiting }) => {
      const { client, server } = await connected(a, b, { deaf: true });
      const left = client.handshake.disconnect();
      await waiting.quiet();
      (await Promise.all([server.handshake.disconnect(), left])).forEach(assertSuccess);
    },
  ),
];

function endOfDisconnect({ side, handshake }: End): Promise<ndk.NTSTATUS> {
  return side.waiting.endOf("the disconnect", handshake.disconnect());
}

/** Runs `step` the moment that the client's disconnect has ended, with success or not. */
async function disconnectAndThen({ client, server }: Pair, step: () => void): Promise<void> {
  const { connector } = client.handshake;
  const left = client.side.calls.request(
    (...done) => connector.Dispatch.NdkDisconnect(connector, ...done),
    step,
  );
  await server.handshake.peerLeaves();
  await Promise.all([server.handshake.disconnect(), left]);
}
