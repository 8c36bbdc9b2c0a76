import assert from "node:assert/strict";
import * as ndk from "@ndkpi/types";
import type { ConformanceCase } from "../../fixture/case.ts";
import { assertUnreadable, assertUnwritable } from "../../harness/access.ts";
import { createMw, needsWindows, Region, type Remote } from "../../harness/memory.ts";
import { connected, defineCase, type Pair } from "../../harness/scene.ts";
import type { Side } from "../../harness/side.ts";
import { assertFailure, assertSuccess } from "../../harness/statuses.ts";
import { sibling } from "../pages.ts";

const READ_WRITE = ndk.NDK_OP_FLAG_ALLOW_REMOTE_READ | ndk.NDK_OP_FLAG_ALLOW_REMOTE_WRITE;
const WINDOW_OFFSET = 16;
const WINDOW_BYTES = 8;

export const WINDOW_CASES: readonly ConformanceCase[] = [
  defineCase(
    "a window opens part of a region that has no remote rights",
    "NDK_FN_BIND",
    async ({ a, b }) => {
      const { pair, region, remote } = await bound(a, b, READ_WRITE);
      const source = (await Region.create(a, WINDOW_BYTES)).fill();
      assertSuccess(await pair.client.outcome(pair.client.write([source.sge()], remote)));
      await region.receives(source.bytes, WINDOW_OFFSET);
    },
  ),

  defineCase("a window reaches no further than its length", "NDK_FN_BIND", async ({ a, b }) => {
    const { pair, region, remote } = await bound(a, b, READ_WRITE);
    await assertUnwritable(pair, region, {
      ...remote,
      address: remote.address + BigInt(WINDOW_BYTES),
    });
  }),

  defineCase(
    "a window gives only its own rights",
    sibling("NDK_FN_BIND", "ndwriteviolation"),
    async ({ a, b }) => {
      const { pair, region, remote } = await bound(a, b, ndk.NDK_OP_FLAG_ALLOW_REMOTE_READ);
      await assertUnwritable(pair, region, remote);
    },
  ),

  defineCase(
    "a writable window needs a region with local write",
    "NDK_FN_BIND",
    async ({ a, b }) => {
      needsWindows(b);
      const { server } = await connected(a, b);
      const status = server.bind(
        await createMw(b),
        await Region.create(b, 64, 0),
        0,
        8,
        READ_WRITE,
      );
      await server.assertFails(status, ndk.STATUS_ACCESS_VIOLATION);
    },
  ),

  defineCase("a window cannot extend past its region", "NDK_FN_BIND", async ({ a, b }) => {
    needsWindows(b);
    const { server } = await connected(a, b);
    assertFailure(
      await server.outcome(
        server.bind(await createMw(b), await Region.create(b), 1, 64, READ_WRITE),
      ),
    );
  }),

  defineCase(
    "an invalidated window cannot be written",
    sibling("NDK_FN_INVALIDATE", "ndinvalidreadwrite"),
    async ({ a, b }) => {
      const { pair, region, mw, remote } = await bound(a, b, READ_WRITE);
      assertSuccess(pair.server.invalidate(mw));
      assert.equal((await pair.server.requests.success()).Type, ndk.NdkOperationTypeInvalidate);
      await assertUnwritable(pair, region, remote);
    },
  ),

  defineCase(
    "an invalidated window cannot be read",
    sibling("NDK_FN_INVALIDATE", "ndinvalidreadwrite"),
    async ({ a, b }) => {
      const { pair, region, mw, remote } = await bound(a, b, READ_WRITE);
      region.fill();
      assertSuccess(await pair.server.outcome(pair.server.invalidate(mw)));
      await assertUnreadable(pair, remote);
    },
  ),

  defineCase(
    "a window does not outlive its region's registration",
    sibling("NDK_FN_DEREGISTER_MR", "ndmrderegister"),
    async ({ a, b }) => {
      const { pair, region, mw, remote } = await bound(a, b, READ_WRITE);
      // The page lets a provider refuse this, hold it back, or take the window's access away.
      const deregistered = b.calls.attend(region.deregister());
      if ((await Promise.race([deregistered, b.waiting.quiet()])) === ndk.STATUS_SUCCESS) {
        await assertUnwritable(pair, region, remote);
        return;
      }
      assertSuccess(await pair.server.outcome(pair.server.invalidate(mw)));
      if ((await deregistered) !== ndk.STATUS_SUCCESS) assertSuccess(await region.deregister());
    },
  ),

  defineCase("a send can invalidate a window", "NDK_FN_SEND_AND_INVALIDATE", async ({ a, b }) => {
    const { pair, region, remote } = await bound(a, b, READ_WRITE);
    [pair.server.receive(), pair.client.sendAndInvalidate(remote.token)].forEach(assertSuccess);
    await pair.client.requests.success();
    await pair.server.receives.success();
    await assertUnwritable(pair, region, remote);
  }),
];

interface Bound {
  readonly pair: Pair;
  readonly region: Region;
  readonly mw: ndk.NDK_MW;
  readonly remote: Remote;
}

/** A connection whose server has bound a window in the middle of a region. */
async function bound(a: Side, b: Side, flags: number): Promise<Bound> {
  needsWindows(b);
  const pair = await connected(a, b);
  const [region, mw] = [
    await Region.create(b, 64, ndk.NDK_MR_FLAG_ALLOW_LOCAL_WRITE),
    await createMw(b),
  ];
  assertSuccess(pair.server.bind(mw, region, WINDOW_OFFSET, WINDOW_BYTES, flags));
  const remote = {
    address: region.addressAt(WINDOW_OFFSET),
    token: mw.Dispatch.NdkGetRemoteTokenFromMw(mw),
  };
  assert.equal((await pair.server.requests.success()).Type, ndk.NdkOperationTypeBind);
  return { pair, region, mw, remote };
}
