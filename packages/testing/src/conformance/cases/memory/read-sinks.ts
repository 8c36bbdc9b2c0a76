import assert from "node:assert/strict";
import * as ndk from "@ndkpi/types";
import type { ConformanceCase } from "../../fixture/case.ts";
import { registered } from "../../harness/access.ts";
import type { End } from "../../harness/end.ts";
import { Mapping, type Memory, Region } from "../../harness/memory.ts";
import { connected, defineCase } from "../../harness/scene.ts";
import type { Side } from "../../harness/side.ts";
import { assertSuccess } from "../../harness/statuses.ts";

export const READ_SINK_CASES: readonly ConformanceCase[] = [
  defineCase(
    "every adapter takes the read sink flag, in both kinds of registration",
    "NDK_FN_REGISTER_MR; NDK_FN_FAST_REGISTER",
    async ({ a, b }) => {
      const {
        pair: { server },
        mapping,
      } = await registered(
        a,
        b,
        ndk.NDK_OP_FLAG_ALLOW_LOCAL_WRITE | ndk.NDK_OP_FLAG_RDMA_READ_SINK,
      );
      const region = await Region.create(
        b,
        64,
        ndk.NDK_MR_FLAG_ALLOW_LOCAL_WRITE | ndk.NDK_MR_FLAG_RDMA_READ_SINK,
      );
      for (const sink of [region, mapping]) await assertReadLands(a, server, sink, sink.sge());
    },
  ),

  defineCase(
    "a read needs the sink right only where the adapter says so",
    "NDK_ADAPTER_INFO",
    async ({ a, b }) => {
      const { server } = await connected(a, b);
      const isRequired = !b.has(ndk.NDK_ADAPTER_FLAG_RDMA_READ_SINK_NOT_REQUIRED);
      const region = await Region.create(
        b,
        64,
        ndk.NDK_MR_FLAG_ALLOW_LOCAL_WRITE | (isRequired ? ndk.NDK_MR_FLAG_RDMA_READ_SINK : 0),
      );
      await assertReadLands(a, server, region, region.sge());
      if (isRequired) return;
      const mapping = await Mapping.create(b);
      await assertReadLands(a, server, mapping, await mapping.logicalSge());
    },
  ),

  defineCase(
    "a read invalidates its buffer only with its own flag and the adapter's",
    "NDK_FN_READ",
    async ({ a, b }) => {
      const {
        pair: { client, server },
        mapping,
        remote,
      } = await registered(a, b);
      const isIgnored = !b.has(ndk.NDK_ADAPTER_FLAG_RDMA_READ_LOCAL_INVALIDATE_SUPPORTED);
      await assertReadLands(
        a,
        server,
        mapping,
        mapping.sge(),
        isIgnored ? ndk.NDK_OP_FLAG_RDMA_READ_LOCAL_INVALIDATE : 0,
      );
      const target = await Region.create(a);
      assertSuccess(await client.outcome(client.read([target.sge()], remote)));
    },
  ),
];

async function assertReadLands(
  peer: Side,
  reader: End,
  sink: Memory,
  sge: ndk.NDK_SGE,
  flags = 0,
): Promise<void> {
  const source = (await Region.create(peer, sge.Length)).fill();
  assertSuccess(await reader.outcome(reader.read([sge], source.remote(), flags)));
  assert.deepEqual(sink.bytes.subarray(0, sge.Length), source.bytes);
}
