import { runSeeds } from "@ndkpi/testing";
import { STATUS_INVALID_PARAMETER, STATUS_NOT_SUPPORTED } from "@ndkpi/types";
import { expect, test } from "vitest";
import { connectedPair } from "../../../testing/test/support/driver-kit.ts";

/** Under the verifier, which would object to a call that reached the provider. */
async function onMinimal(body, runs = 3) {
  const play = async ({ addHost, simulation }) => {
    await using pair = await connectedPair(
      addHost({ adapter: "minimal" }),
      addHost({ adapter: "minimal" }),
    );
    await body(pair.sender, pair.receiver, simulation);
  };
  expect(await runSeeds(play, { runs })).toEqual({ warnings: [] });
}

const bytes = (count) => new Uint8Array(count);

test.for([
  ["supportsCqResize", STATUS_NOT_SUPPORTED, ({ cq }) => cq.resize(128)],
  ["supportsSrq", STATUS_NOT_SUPPORTED, ({ pd }) => pd.createSrq({ depth: 1 })],
  [
    "fast-register it",
    STATUS_NOT_SUPPORTED,
    async ({ qp, pd, buffer }) => qp.read(await pd.map(bytes(8)), buffer.remote),
  ],
  [
    "2 SGEs, but the limit is 1",
    STATUS_INVALID_PARAMETER,
    async ({ qp, buffer }) => qp.send([buffer, buffer]),
  ],
  [
    "2 SGEs, but the limit is 1",
    STATUS_INVALID_PARAMETER,
    async ({ qp, buffer }) => qp.read([buffer, buffer], buffer.remote),
  ],
  [
    "65537 bytes, but the limit is 65536",
    STATUS_INVALID_PARAMETER,
    async ({ qp, pd }) => qp.receive(await pd.register(bytes(65_537))),
  ],
  [
    "17 pages, but the limit is 16",
    STATUS_INVALID_PARAMETER,
    async ({ qp, pd }) => qp.fastRegister(await pd.createFastRegion(), await pd.map(bytes(65_537))),
  ],
])("what the adapter lacks is refused with: %s", ([words, status, attempt]) =>
  onMinimal((side) =>
    expect(attempt(side)).rejects.toMatchObject({
      status,
      message: expect.stringContaining(words),
    }),
  ),
);

test("plain bytes arrive as they were when posted, though nothing goes inline", () =>
  onMinimal(async ({ qp, cq }, receiver) => {
    const [inbox, message] = [await receiver.pd.register(bytes(8 * 256)), bytes(256)];
    for (let round = 0; round < 5; round++) {
      for (let slot = 0; slot < 8; slot++) {
        receiver.qp.receive(inbox.slice(256 * slot, 256));
        qp.send(message.fill(8 * round + slot));
      }
      for (let slot = 0; slot < 8; slot++) {
        await receiver.cq.next();
        expect(await cq.next()).toMatchObject({ operation: "send", byteLength: 0 });
      }
      expect(inbox.bytes.every((byte, index) => byte === 8 * round + (index >> 8))).toBe(true);
    }
  }, 30));
