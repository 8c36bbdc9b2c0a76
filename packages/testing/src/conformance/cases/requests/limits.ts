import assert from "node:assert/strict";
import * as ndk from "@ndkpi/types";
import type { ConformanceCase } from "../../fixture/case.ts";
import { Memory, Region } from "../../harness/memory.ts";
import type { Queue } from "../../harness/queue.ts";
import { connected, defineCase, needs } from "../../harness/scene.ts";
import type { Side } from "../../harness/side.ts";
import { assertSuccess } from "../../harness/statuses.ts";

// A larger limit is tried only this far, so that a case stays quick.
const MOST_SGES = 64;
const MOST_REQUESTS = 64;
const MOST_BYTES = 65_536;

const RULE = "NDK_ADAPTER_INFO";

export const LIMIT_CASES: readonly ConformanceCase[] = [
  defineCase(
    "a send and a receive take as many SGEs as the adapter states",
    RULE,
    async ({ a, b }) => {
      const { client, server } = await connected(a, b);
      const sendCount = Math.min(MOST_SGES, a.info.MaxInitiatorRequestSge);
      const receiveCount = Math.min(MOST_SGES, b.info.MaxReceiveRequestSge);
      const length = sendCount * receiveCount;
      const [source, target] = [
        (await Region.create(a, length)).fill(),
        await Region.create(b, length),
      ];
      [server.receive(split(target, receiveCount)), client.send(split(source, sendCount))].forEach(
        assertSuccess,
      );
      await server.receives.success();
      assert.deepEqual(target.bytes, source.bytes);
    },
  ),

  defineCase("a read takes MaxReadRequestSge SGEs", RULE, async ({ a, b }) => {
    const { client } = await connected(a, b);
    const count = Math.min(MOST_SGES, a.info.MaxReadRequestSge);
    const [target, source] = [
      await Region.create(a, 4 * count),
      (await Region.create(b, 4 * count)).fill(),
    ];
    assertSuccess(await client.outcome(client.read(split(target, count), source.remote())));
    assert.deepEqual(target.bytes, source.bytes);
  }),

  defineCase("a send, a read and a write carry up to MaxTransferLength", RULE, async ({ a, b }) => {
    const { client, server } = await connected(a, b);
    const length = Math.min(
      MOST_BYTES,
      ...[a, b].flatMap(({ info }) => [info.MaxTransferLength, info.MaxRegistrationSize]),
    );
    const [near, far] = [(await Region.create(a, length)).fill(), await Region.create(b, length)];
    const expected = near.bytes.slice();
    assertSuccess(server.receive([far.sge()]));
    assertSuccess(await client.outcome(client.send([near.sge()])));
    assert.equal((await server.receives.success()).BytesTransferred, length);
    near.bytes.fill(0);
    assertSuccess(await client.outcome(client.read([near.sge()], far.remote())));
    far.bytes.fill(0);
    assertSuccess(await client.outcome(client.write([near.sge()], far.remote())));
    await far.receives(expected);
  }),

  defineCase(
    "a send and a write carry MaxInlineDataSize inline",
    `${RULE}; NDK_FN_CREATE_QP`,
    async ({ a, b }) => {
      const Length = Math.min(ndk.PAGE_SIZE, a.info.MaxInlineDataSize);
      needs(Length > 0, "The adapter takes too little inline data.");
      const { client, server } = await connected(a, b);
      const source = new Memory(a, Length).fill();
      const [received, written] = [await Region.create(b, Length), await Region.create(b, Length)];
      const sgl = [{ VirtualAddress: source.addressAt(0), Length, MemoryRegionToken: 0 }];
      assertSuccess(server.receive([received.sge()]));
      assertSuccess(await client.outcome(client.send(sgl, ndk.NDK_OP_FLAG_INLINE)));
      assertSuccess(
        await client.outcome(client.write(sgl, written.remote(), ndk.NDK_OP_FLAG_INLINE)),
      );
      for (const target of [received, written]) await target.receives(source.bytes);
    },
  ),

  defineCase(
    "as many reads as the read limit can be posted at once",
    `${RULE}; NDK_FN_CONNECT`,
    async ({ a, b }) => {
      const count = Math.min(depthOf(a), a.info.MaxOutboundReadLimit, b.info.MaxInboundReadLimit);
      const { client } = await connected(a, b, {
        inbound: count,
        outbound: count,
        client: { depth: count },
      });
      const [target, source] = [
        await Region.create(a, count),
        (await Region.create(b, count)).fill(),
      ];
      for (let offset = 0; offset < count; offset++)
        assertSuccess(client.read([target.sge(offset, 1)], source.remote(offset)));
      await successes(client.requests, count);
      assert.deepEqual(target.bytes, source.bytes);
    },
  ),

  defineCase(
    "a queue holds its depth again once its completions are polled",
    "NDK_FN_CREATE_QP; NDK_FN_CREATE_CQ",
    async ({ a, b }) => {
      const depth = Math.min(depthOf(a), depthOf(b));
      const { client, server } = await connected(a, b, { client: { depth }, server: { depth } });
      for (let round = 0; round < 2; round++) {
        for (let posted = 0; posted < depth; posted++)
          [server.receive(), client.send()].forEach(assertSuccess);
        await successes(client.requests, depth);
        await successes(server.receives, depth);
      }
    },
  ),

  defineCase(
    "a silent request's slot is free once a later completion is polled",
    "NDK_FN_CREATE_QP; NDK_FN_WRITE",
    async ({ a, b }) => {
      const depth = 4;
      const { client } = await connected(a, b, { client: { depth } });
      const [source, target] = [await Region.create(a), await Region.create(b)];
      const write = (flags: number): ndk.NTSTATUS =>
        client.write([source.sge()], target.remote(), flags);
      for (let round = 0; round < 4; round++) {
        for (let posted = 1; posted < depth; posted++)
          assertSuccess(write(ndk.NDK_OP_FLAG_SILENT_SUCCESS));
        assertSuccess(await client.outcome(write(0)));
      }
    },
  ),

  defineCase(
    "with the in-order flag, a write's last byte lands last",
    RULE,
    async ({ a, b, waiting }) => {
      const { client } = await connected(a, b);
      const length = 2 * ndk.PAGE_SIZE;
      const [source, target] = [
        (await Region.create(a, length)).fill(),
        await Region.create(b, length),
      ];
      const hasLanded = (): boolean => target.bytes[length - 1] !== 0;
      assertSuccess(client.write([source.sge()], target.remote()));
      for (const delayNs of waiting.raceDelaysNs) if (!hasLanded()) await waiting.sleep(delayNs);
      await waiting.until("the last byte", hasLanded);
      if (b.has(ndk.NDK_ADAPTER_FLAG_IN_ORDER_DMA_SUPPORTED))
        assert.ok(!target.bytes.includes(0), "The last byte landed before an earlier one.");
      await target.receives(source.bytes);
    },
  ),
];

/** The deepest queues that an `End` with its usual CQs can fill. */
function depthOf({ info }: Side): number {
  return Math.min(
    MOST_REQUESTS,
    info.MaxInitiatorQueueDepth,
    info.MaxReceiveQueueDepth,
    info.MaxCqDepth,
  );
}

function split(region: Region, count: number): ndk.NDK_SGE[] {
  const length = region.bytes.length / count;
  return Array.from({ length: count }, (_, index) => region.sge(index * length, length));
}

async function successes(queue: Queue, count: number): Promise<void> {
  for (const { Status } of await queue.take(count)) assertSuccess(Status);
}
