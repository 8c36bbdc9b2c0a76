import { expect } from "vitest";
import { connected } from "../../../testing/src/conformance/harness/scene.ts";
import { SharedQueue } from "../../../testing/src/conformance/harness/shared-queue.ts";
import { named, sceneTest, statusesOf } from "../support/scene-rig.ts";

sceneTest(
  "the threshold of the creation is armed, and only a modification arms it again",
  async ({ a, b }) => {
    const shared = await SharedQueue.create(b, 8, 2);
    const { client } = await connected(a, b, { server: { srq: shared.srq } });
    const countAfterSend = async () => {
      client.send();
      await statusesOf(client);
      return shared.notifications.length;
    };
    shared.stock(3);
    expect([await countAfterSend(), await countAfterSend()]).toEqual([0, 1]);
    shared.stock(1);
    expect(await countAfterSend()).toBe(1);
    await shared.modify(0, 1);
    expect(await countAfterSend()).toBe(2);
  },
);

sceneTest("a shared queue's receives outlast a flush and a connection", async ({ a, b }) => {
  const shared = await SharedQueue.create(b);
  const options = { server: { srq: shared.srq } };
  const [first, second] = [await connected(a, b, options), await connected(a, b, options)];
  shared.stock(1);
  expect(named(first.server.receive())).toEqual(["INVALID_DEVICE_REQUEST"]);
  first.server.flush();
  await first.server.handshake.close();
  second.client.send();
  expect([
    await statusesOf(first.server, "receives"),
    await statusesOf(second.server, "receives"),
  ]).toEqual([[], ["SUCCESS"]]);
});

sceneTest("a shared queue can grow, but not shrink below what it holds", async ({ a }) => {
  const shared = await SharedQueue.create(a, 2);
  shared.stock(2);
  expect(
    named(shared.receive(), await shared.modify(1, 0), await shared.modify(3, 0), shared.receive()),
  ).toEqual(["INSUFFICIENT_RESOURCES", "INVALID_PARAMETER", "SUCCESS", "SUCCESS"]);
});
