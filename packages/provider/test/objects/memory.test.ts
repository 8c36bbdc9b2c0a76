import { expect } from "vitest";
import { assertUnwritable } from "../../../testing/src/conformance/harness/access.ts";
import {
  ALL_RIGHTS,
  createMw,
  Mapping,
  Region,
} from "../../../testing/src/conformance/harness/memory.ts";
import { connected } from "../../../testing/src/conformance/harness/scene.ts";
import { named, sceneTest, statusesOf } from "../support/scene-rig.ts";

sceneTest("a region in the wrong state refuses the call", async ({ a, b }) => {
  const { client } = await connected(a, b);
  const [region, mw] = [await Region.create(a), await createMw(a)];
  await client.outcome(client.bind(mw, region, 0, 8, 0));
  expect(named(await region.register(0), await region.deregister())).toEqual([
    "INVALID_DEVICE_REQUEST",
    "DEVICE_BUSY",
  ]);
  await a.close(mw);
  expect(named(await region.deregister(), await region.deregister())).toEqual([
    "SUCCESS",
    "INVALID_DEVICE_REQUEST",
  ]);
});

sceneTest("a token does not outlive its registration", async ({ a, b }) => {
  const target = await Region.create(b);
  const stale = target.remote();
  await target.deregister();
  await target.register(ALL_RIGHTS);
  await assertUnwritable(await connected(a, b), target, stale);
});

sceneTest("logical pages are never consecutive", async ({ a }) => {
  const [first, second] = (await Mapping.create(a, 8192)).lam.AdapterPageArray;
  expect(second).not.toBe(first + 4096n);
});

sceneTest("a send's bytes are read on arrival", async ({ a, b }) => {
  const { client, server } = await connected(a, b);
  const [source, target] = [await Region.create(a), await Region.create(b)];
  server.receive([target.sge()]);
  client.send([source.sge()]);
  source.fill();
  await server.receives.success();
  expect(target.bytes).toEqual(source.bytes);
});

sceneTest("a transfer of no bytes needs no token", async ({ a, b }) => {
  const { client } = await connected(a, b);
  client.write([], { address: 0n, token: 0 });
  client.read([], { address: 0n, token: 0 });
  expect(await statusesOf(client)).toEqual(["SUCCESS", "SUCCESS"]);
});
