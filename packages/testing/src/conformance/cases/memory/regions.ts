import * as ndk from "@ndkpi/types";
import type { ConformanceCase } from "../../fixture/case.ts";
import { assertUnreadable, assertUnwritable } from "../../harness/access.ts";
import { ALL_RIGHTS, blankLam, chain, createMr, Memory, Region } from "../../harness/memory.ts";
import { connected, defineCase } from "../../harness/scene.ts";
import { assertFailure, assertStatus, assertSuccess } from "../../harness/statuses.ts";
import { sibling } from "../pages.ts";

export const REGION_CASES: readonly ConformanceCase[] = [
  defineCase(
    "a contiguous MDL chain registers as one region",
    "NDK_FN_REGISTER_MR",
    async ({ a, b }) => {
      const { client } = await connected(a, b);
      const [source, target] = [(await Region.create(a)).fill(), await Region.create(b)];
      assertSuccess(await target.deregister());
      assertSuccess(
        await target.register(
          ALL_RIGHTS,
          chain(b, target.bytes.subarray(0, 10), target.bytes.subarray(10)),
        ),
      );
      assertSuccess(await client.outcome(client.write([source.sge()], target.remote())));
      await target.receives(source.bytes);
    },
  ),

  defineCase(
    "an MDL chain with a gap is refused",
    sibling("NDK_FN_REGISTER_MR; NDK_FN_BUILD_LAM", "ndmrinvalidbuffer"),
    async ({ a }) => {
      const { bytes } = new Memory(a, 64);
      const mdl = chain(a, bytes.subarray(0, 10), bytes.subarray(11));
      const mr = await createMr(a, false);
      assertStatus(
        await a.request((...done) => mr.Dispatch.NdkRegisterMr(mr, mdl, 20, 0, ...done)),
        ndk.STATUS_INVALID_PARAMETER,
      );
      const lam = blankLam();
      assertStatus(
        await a.request((...done) =>
          a.adapter.Dispatch.NdkBuildLAM(
            a.adapter,
            mdl,
            20,
            ...done,
            lam,
            { value: ndk.sizeofLam(2) },
            {},
          ),
        ),
        ndk.STATUS_INVALID_PARAMETER,
      );
    },
  ),

  defineCase(
    "a registration longer than its buffer is refused",
    sibling("NDK_FN_REGISTER_MR", "ndmrinvalidbuffer"),
    async ({ a }) => {
      const [{ mdl }, mr] = [new Memory(a, 64), await createMr(a, false)];
      assertFailure(
        await a.request((...done) => mr.Dispatch.NdkRegisterMr(mr, mdl, 65, 0, ...done)),
      );
    },
  ),

  defineCase(
    "a read past the end fails",
    sibling("NDK_FN_READ", "ndoverreadwrite"),
    async ({ a, b }) => {
      const { client } = await connected(a, b);
      const [target, source] = [await Region.create(a), await Region.create(b)];
      await client.assertFails(
        client.read([target.sge()], source.remote(1)),
        ndk.STATUS_REMOTE_RESOURCES,
      );
    },
  ),

  ...Object.entries({ "past the end": 1, "before the start": -1 }).map(([name, offset]) =>
    defineCase(
      `a write ${name} is refused`,
      sibling("NDK_FN_WRITE", "ndoverreadwrite"),
      async ({ a, b }) => {
        const { client } = await connected(a, b);
        const [source, target] = [(await Region.create(a)).fill(), await Region.create(b)];
        await client.assertRefused(client.write([source.sge()], target.remote(offset)));
      },
    ),
  ),

  defineCase(
    "a write without the right is refused",
    sibling("NDK_FN_REGISTER_MR", "ndwriteviolation"),
    async ({ a, b }) => {
      const target = await Region.create(
        b,
        64,
        ndk.NDK_MR_FLAG_ALLOW_LOCAL_WRITE | ndk.NDK_MR_FLAG_ALLOW_REMOTE_READ,
      );
      await assertUnwritable(await connected(a, b), target, target.remote());
    },
  ),

  defineCase("a read without the right fails", "NDK_FN_REGISTER_MR", async ({ a, b }) => {
    const source = await Region.create(b, 64, ndk.NDK_MR_FLAG_ALLOW_REMOTE_WRITE);
    await assertUnreadable(await connected(a, b), source.fill().remote());
  }),

  defineCase(
    "a deregistered region cannot be reached",
    "NDK_FN_DEREGISTER_MR",
    async ({ a, b }) => {
      const target = await Region.create(b);
      const remote = target.remote();
      assertSuccess(await target.deregister());
      await assertUnwritable(await connected(a, b), target, remote);
    },
  ),

  defineCase(
    "a region of another protection domain cannot be reached",
    "NDK_FN_CREATE_PD",
    async ({ a, b }) => {
      const target = await Region.create(b, 64, ALL_RIGHTS, await b.newPd());
      await assertUnwritable(await connected(a, b), target, target.remote());
    },
  ),

  defineCase("a send from beyond its region fails", "NDK_SGE", async ({ a, b }) => {
    const { client, server } = await connected(a, b);
    const [source, target] = [await Region.create(a), await Region.create(b)];
    assertSuccess(server.receive([target.sge()]));
    assertFailure(await client.outcome(client.send([source.sge(1, 64)])));
  }),

  defineCase(
    "a receive into memory without local write fails",
    "NDK_FN_REGISTER_MR",
    async ({ a, b }) => {
      const { client, server } = await connected(a, b);
      const [source, target] = [(await Region.create(a)).fill(), await Region.create(b, 64, 0)];
      const posted = server.receive([target.sge()]);
      if (posted === ndk.STATUS_SUCCESS) await client.assertRefused(client.send([source.sge()]));
      assertFailure(await server.receives.outcome(posted));
      target.assertUntouched();
    },
  ),

  defineCase(
    "an MDL chain may have a gap beyond the length that is used",
    "NDK_FN_REGISTER_MR; NDK_FN_BUILD_LAM",
    async ({ a }) => {
      const { adapter } = a;
      const { bytes } = new Memory(a, 64);
      const mdl = chain(a, bytes.subarray(0, 10), bytes.subarray(11));
      const [mr, lam] = [await createMr(a, false), blankLam()];
      assertSuccess(
        await a.request((...done) => mr.Dispatch.NdkRegisterMr(mr, mdl, 10, 0, ...done)),
      );
      assertSuccess(await a.request((...done) => mr.Dispatch.NdkDeregisterMr(mr, ...done)));
      assertSuccess(
        await a.request((...done) =>
          adapter.Dispatch.NdkBuildLAM(
            adapter,
            mdl,
            10,
            ...done,
            lam,
            { value: ndk.sizeofLam(2) },
            {},
          ),
        ),
      );
      adapter.Dispatch.NdkReleaseLAM(adapter, lam);
    },
  ),
];
