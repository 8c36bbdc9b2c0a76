import { Simulation } from "@ndkpi/provider";
import * as ndk from "@ndkpi/types";
import { End } from "../../../testing/src/conformance/harness/end.ts";
import { connectionData } from "../../../testing/src/conformance/harness/handshake.ts";
import { Mapping, Region } from "../../../testing/src/conformance/harness/memory.ts";
import {
  connected,
  offer,
  play,
  strangers,
} from "../../../testing/src/conformance/harness/scene.ts";

/** Plays `body` on two hosts of a simulation with these options, and returns its result. */
export async function inScene(options, body, adapter = "mlx5") {
  const simulation = new Simulation(options);
  const hosts = [simulation.addHost({ adapter }), simulation.addHost({ adapter })];
  let result = null;
  await play(
    { hosts, run: (main) => simulation.run(main), toleranceNs: 30_000, settleNs: 0 },
    async (scene) => {
      result = await body({ ...scene, simulation });
    },
  );
  return result;
}

const sighting = (body, adapter) => (options) => inScene(options, body, adapter);
const onPair = (body, adapter) =>
  sighting(
    async (scene) => body({ ...scene, ...(await connected(scene.a, scene.b, { extended: true })) }),
    adapter,
  );

/** The peer's receive, polled at the very moment of its disconnect event. */
async function polledAtEvent({ server, client, b }) {
  const { disconnectReasons } = server.handshake;
  let polled = null;
  disconnectReasons.push = (reason) => {
    polled = server.receives.poll();
    return Array.prototype.push.call(disconnectReasons, reason);
  };
  server.receive();
  await client.outcome(client.send());
  await b.waiting.quiet();
  const left = client.handshake.disconnect();
  await server.handshake.peerLeaves();
  await Promise.all([left, server.handshake.disconnect()]);
  return polled;
}

/** For each freedom of closes, requests and connections, whether a consumer saw the provider take it. */
export const LINK_SIGHTINGS = {
  "slow-handshake": sighting(async ({ a, b }) => {
    const { client, server, listening } = await strangers(a, b);
    server.receive();
    const { accepted } = await offer(client, server, listening);
    const arrivedFirst = accepted.then(() => server.receives.poll().length > 0);
    await client.handshake.complete();
    client.send();
    return arrivedFirst;
  }),
  "late-close": sighting(async ({ a }) => {
    const end = await End.create(a);
    end.receive();
    a.close(end.qp);
    // A completion that is only held back comes within 5 µs.
    await a.waiting.sleep(6000);
    return end.receives.poll().length === 0;
  }),
  "close-inside-call": sighting(
    ({ a: { adapter } }) =>
      new Promise((resolve) => {
        const out = {};
        const close = (pd) => {
          let hasRun = false;
          const status = pd.Dispatch.NdkClosePd(
            pd,
            () => {
              hasRun = true;
            },
            null,
          );
          resolve(hasRun && status === ndk.STATUS_PENDING);
        };
        if (adapter.Dispatch.NdkCreatePd(adapter, (_, __, pd) => close(pd), null, out) === 0)
          close(out.value);
      }),
  ),
  "junk-fields": onPair(async ({ client, server }) => {
    server.receive();
    client.send();
    const [sent, received] = [await client.requests.success(), await server.receives.success()];
    if (received.BytesTransferred !== 0 || sent.ProviderErrorCode !== 0)
      throw new Error("A defined field held junk.");
    return sent.BytesTransferred !== 0 || received.TypeSpecificCompletionOutput !== 0;
  }),
  "padded-private-data": sighting(async ({ a, b }) => {
    const { client, listening } = await strangers(a, b);
    client.handshake.connect(listening.address, { data: Uint8Array.of(7) });
    const [first, ...rest] = connectionData(await listening.nextRequest()).data;
    if (first !== 7 || rest.some(Boolean) || rest.length >= b.info.MaxCallerData)
      throw new Error("That is no padding.");
    return rest.length > 0;
  }),
  "slot-held-until-polled": sighting(async ({ a, b }) => {
    const { client, server } = await connected(a, b, { client: { depth: 1 } });
    server.receive();
    server.receive();
    client.send();
    await a.waiting.quiet();
    if (client.send() === ndk.STATUS_SUCCESS) return false;
    client.requests.poll();
    return client.send() === ndk.STATUS_SUCCESS;
  }),
  "overtaken-read": onPair(async ({ a, b, client }) => {
    const [sink, fresh, remote] = [
      await Region.create(a),
      (await Region.create(a)).fill(),
      await Region.create(b),
    ];
    client.read([sink.sge()], remote.remote());
    client.write([fresh.sge()], remote.remote());
    await client.requests.take(2);
    return sink.bytes[0] !== 0;
  }),
  "unordered-dma": onPair(async ({ a, b, client }) => {
    const [source, target] = [(await Region.create(a)).fill(), await Region.create(b)];
    client.write([source.sge()], target.remote());
    return target.bytes.at(-1) !== 0 && target.bytes[0] === 0;
  }, "minimal"),
  "lost-at-disconnect": onPair(async ({ client, server }) => {
    server.receive();
    client.send();
    await client.handshake.disconnect();
    await server.handshake.disconnect();
    return (await server.receives.next()).Status !== ndk.STATUS_SUCCESS;
  }),
  "unanswered-disconnect": onPair(
    async ({ client }) => (await client.handshake.disconnect()) === ndk.STATUS_IO_TIMEOUT,
  ),
  "abortive-close": onPair(async ({ client, server }) => {
    await client.handshake.close();
    await server.handshake.peerLeaves();
    return (await server.handshake.disconnect()) === ndk.STATUS_CONNECTION_ABORTED;
  }),
  "early-indication": onPair(async (pair) => (await polledAtEvent(pair)).length === 0),
  "optional-indication": onPair(async ({ a, client, server }) => {
    const left = client.handshake.disconnect();
    await server.handshake.peerLeaves();
    await Promise.all([left, server.handshake.disconnect(), a.waiting.quiet()]);
    return client.handshake.disconnectReasons.length > 0;
  }),
  "late-registration": onPair(async ({ a, b, client, server }) => {
    const [mapping, source] = [await Mapping.create(b), await Region.create(a)];
    server.fastRegister(mapping, ndk.NDK_OP_FLAG_ALLOW_REMOTE_WRITE);
    return (
      (await client.outcome(client.write([source.sge()], mapping.remote()))) !== ndk.STATUS_SUCCESS
    );
  }),
  "close-after-successors": onPair(async ({ a, client }) => {
    client.receive();
    a.close(client.qp);
    await a.waiting.sleep(1_000_000);
    const wasFlushed = client.receives.poll().length > 0;
    await client.handshake.close();
    return !wasFlushed && (await client.receives.next()).Status === ndk.STATUS_CANCELLED;
  }),
  "final-flush": onPair(async ({ client, server }) => {
    server.receive();
    client.flush();
    return client.send() === ndk.STATUS_CONNECTION_INVALID;
  }),
  "inline-failure": onPair(async ({ a, b, client }) => {
    const [sink, remote] = [await Region.create(a), await Region.create(b)];
    return client.read([sink.sge()], remote.remote(1)) === ndk.STATUS_REMOTE_RESOURCES;
  }),
  "invalidated-on-failure": onPair(async ({ a, b, client }) => {
    const [sink, other] = [await Mapping.create(a), (await connected(a, b)).client];
    await client.outcome(client.fastRegister(sink, ndk.NDK_OP_FLAG_ALLOW_LOCAL_WRITE));
    const nowhere = { address: 0n, token: 5 };
    await client.outcome(
      client.read([sink.sge()], nowhere, ndk.NDK_OP_FLAG_RDMA_READ_LOCAL_INVALIDATE),
    );
    return (await other.outcome(other.invalidate(sink.mr))) !== ndk.STATUS_SUCCESS;
  }),
  "lagging-initiator-cq": onPair(async ({ a, client, server }) => {
    server.receive();
    client.send();
    // A round trip takes about 2 µs, and a completion that is only held back comes within 5 µs more.
    await a.waiting.sleep(8000);
    return client.requests.poll().length === 0;
  }),
};
