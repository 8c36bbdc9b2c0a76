import assert from "node:assert/strict";
import * as ndk from "@ndkpi/types";
import type { ConformanceCase } from "../../fixture/case.ts";
import { registered } from "../../harness/access.ts";
import type { End } from "../../harness/end.ts";
import { createMw, Mapping, Region } from "../../harness/memory.ts";
import { blankResults } from "../../harness/queue.ts";
import { defineCase, type Pair } from "../../harness/scene.ts";
import type { Side } from "../../harness/side.ts";
import { assertSuccess } from "../../harness/statuses.ts";
import { DEFERRED_PROCESSING } from "../pages.ts";

const STALE = 0xdead;

export const EVERY_KIND_CASES: readonly ConformanceCase[] = [
  defineCase(
    "a success has its type, and a ProviderErrorCode of zero",
    "NDK_RESULT_EX; NDK_OPERATION_TYPE",
    async ({ a, b }) => {
      const { pair, types } = await postEveryKind(a, b, 0);
      for (const type of types) await assertCleanSuccess(pair.client, "requests", type);
      for (const type of [ndk.NdkOperationTypeReceive, ndk.NdkOperationTypeReceiveAndInvalidate])
        await assertCleanSuccess(pair.server, "receives", type);
    },
  ),

  defineCase(
    "every kind of initiator request can be silent",
    "NDK_FN_SEND and the other initiator requests",
    async ({ a, b }) => {
      const {
        pair: { client },
        types,
      } = await postEveryKind(a, b, ndk.NDK_OP_FLAG_SILENT_SUCCESS);
      assertSuccess(client.send());
      const { RequestContext } = await client.requests.success();
      assert.ok(RequestContext === types.length + 1, `Silent request ${RequestContext} completed.`);
    },
  ),

  defineCase(
    "every kind of initiator request can be deferred",
    DEFERRED_PROCESSING,
    async ({ a, b }) => {
      const {
        pair: { client },
        types,
      } = await postEveryKind(a, b, ndk.NDK_OP_FLAG_DEFER);
      assertSuccess(client.send());
      for (const type of [...types, ndk.NdkOperationTypeSend])
        assert.equal((await client.requests.success()).Type, type);
    },
  ),

  defineCase(
    "every kind of initiator request can be fenced",
    "NDK_FN_SEND and the other initiator requests",
    async ({ a, b }) => {
      const { pair, kinds } = await everyKind(a, b);
      const { client } = pair;
      for (const [name, post] of kinds) {
        const [relay, source, target] = [
          await Region.create(a),
          (await Region.create(b)).fill(),
          await Region.create(b),
        ];
        // The write cannot start before the fenced request, and so not before the read has ended.
        [
          client.read([relay.sge()], source.remote()),
          post(ndk.NDK_OP_FLAG_READ_FENCE),
          client.write([relay.sge()], target.remote()),
        ].forEach(assertSuccess);
        for (const { Status } of await client.requests.take(3)) assertSuccess(Status);
        await b.waiting.until(`the bytes of a write behind a fenced ${name}`, () =>
          target.bytes.every(Boolean),
        );
      }
    },
  ),
];

/** A call's name, a function that makes it with these flags, and its completion's type. */
type Kind = readonly [string, (flags: number) => ndk.NTSTATUS, number];

/** Each kind of request, for the client to post once and in order. The server has a receive for one more send. */
async function everyKind(a: Side, b: Side): Promise<{ pair: Pair; kinds: Kind[] }> {
  const { pair, remote: revocable } = await registered(a, b);
  const { client, server } = pair;
  const [local, remote, mapping] = [
    await Region.create(a),
    await Region.create(b),
    await Mapping.create(a),
  ];
  const mw = a.info.MaxWindowSize > 0 ? await createMw(a) : null;
  [server.receive(), server.receive(), server.receive()].forEach(assertSuccess);
  const kinds: Kind[] = [
    ["NdkSend", (flags) => client.send([], flags), ndk.NdkOperationTypeSend],
    [
      "NdkSendAndInvalidate",
      (flags) => client.sendAndInvalidate(revocable.token, flags),
      ndk.NdkOperationTypeSend,
    ],
    [
      "NdkWrite",
      (flags) => client.write([local.sge(0, 8)], remote.remote(), flags),
      ndk.NdkOperationTypeWrite,
    ],
    [
      "NdkRead",
      (flags) => client.read([local.sge(8, 8)], remote.remote(8), flags),
      ndk.NdkOperationTypeRead,
    ],
    [
      "NdkFastRegister",
      (flags) => client.fastRegister(mapping, flags),
      ndk.NdkOperationTypeFastRegister,
    ],
    [
      "NdkInvalidate",
      (flags) => client.invalidate(mapping.mr, flags),
      ndk.NdkOperationTypeInvalidate,
    ],
  ];
  if (mw)
    kinds.push([
      "NdkBind",
      (flags) => client.bind(mw, local, 0, 1, flags | ndk.NDK_OP_FLAG_ALLOW_REMOTE_READ),
      ndk.NdkOperationTypeBind,
    ]);
  return { pair, kinds };
}

async function postEveryKind(
  a: Side,
  b: Side,
  flags: number,
): Promise<{ pair: Pair; types: number[] }> {
  const { pair, kinds } = await everyKind(a, b);
  for (const [, post] of kinds) assertSuccess(post(flags));
  return { pair, types: kinds.map(([, , type]) => type) };
}

/** Polls into a result that holds a stale code, as one that a consumer uses again would. */
async function assertCleanSuccess(
  end: End,
  queue: "requests" | "receives",
  type: number,
): Promise<void> {
  const { cq } = end[queue];
  const results = blankResults(1).map((blank) => ({ ...blank, ProviderErrorCode: STALE }));
  await end.side.waiting.until(
    "a completion",
    () => cq.Dispatch.NdkGetCqResultsEx(cq, results, 1) === 1,
  );
  for (const { Status, Type, ProviderErrorCode } of results) {
    assertSuccess(Status);
    assert.equal(Type, type);
    assert.ok(ProviderErrorCode === 0, `A success has the ProviderErrorCode ${ProviderErrorCode}.`);
  }
}
