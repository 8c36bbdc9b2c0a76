import { describe, expect, test } from "vitest";
import { Region } from "../../../testing/src/conformance/harness/memory.ts";
import { connected } from "../../../testing/src/conformance/harness/scene.ts";
import { seeds } from "../support/chaotic-cq.ts";
import { inScene } from "../support/link-sightings.ts";

/** Shorter than its target, so that the message's last byte is not the buffer's. */
const LENGTH = 40;

const TRANSFERS = {
  send({ client, server }, source, target) {
    server.receive([target.sge()]);
    client.send([source.sge(0, LENGTH)]);
    return client;
  },
  write({ client }, source, target) {
    client.write([source.sge(0, LENGTH)], target.remote());
    return client;
  },
  read({ server }, source, target) {
    server.read([target.sge(0, LENGTH)], source.remote());
    return server;
  },
};

/** The offsets that had been written, at the first moment when any had. */
const firstWritten = (transfer, seed, adapter) =>
  inScene(
    { seed, chaos: ["unordered-dma"] },
    async ({ a, b, simulation }) => {
      const [source, target] = [(await Region.create(a)).fill(), await Region.create(b)];
      const initiator = transfer(await connected(a, b), source, target);
      while (!target.bytes.some(Boolean)) await simulation.sleep(100);
      const written = [...target.bytes.keys()].filter((offset) => target.bytes[offset] !== 0);
      await initiator.requests.success();
      expect([...target.bytes]).toEqual([...source.bytes].fill(0, LENGTH));
      return written.length === LENGTH ? "all" : written.join();
    },
    adapter,
  );

describe.for(Object.entries(TRANSFERS))("the last byte of a %s", ([, transfer]) => {
  const sightings = async (adapter) =>
    new Set(await Promise.all(seeds(20).map((seed) => firstWritten(transfer, seed, adapter))));

  test("may land first without the in-order flag", async () => {
    expect(await sightings("minimal")).toEqual(new Set(["all", `${LENGTH - 1}`]));
  });

  test("never does with that flag", async () => {
    expect(await sightings("mlx5")).toEqual(new Set(["all"]));
  });
});
