import {
  Adapter,
  type CompletionQueue,
  type MemoryRegion,
  type ModerationOptions,
  type QueuePair,
} from "@ndkpi/consumer";
import type { NdkHost } from "@ndkpi/types";

interface Player {
  cq: CompletionQueue;
  /** Never has to interrupt: a send's completion is taken a round later, only to free its slot. */
  sendCq: CompletionQueue;
  qp: QueuePair;
  inbox: MemoryRegion;
}

/** Bounces a counter between two hosts, and returns the mean round-trip time in nanoseconds. */
export async function pingPong(
  clientHost: NdkHost,
  serverHost: NdkHost,
  moderation: ModerationOptions,
  rounds: number,
): Promise<number> {
  await using server = await Adapter.open(serverHost);
  await using client = await Adapter.open(clientHost);
  const ping = await createPlayer(client, moderation);
  const pong = await createPlayer(server, moderation);
  const listener = await server.listen();
  await Promise.all([listener.accept(pong.qp), client.connect(ping.qp, { to: listener.endpoint })]);

  const [roundTripNs] = await Promise.all([serve(ping, clientHost, rounds), echo(pong, rounds)]);
  return roundTripNs;
}

async function createPlayer(adapter: Adapter, moderation: ModerationOptions): Promise<Player> {
  const cq = await adapter.createCq({ depth: 32 });
  if (adapter.supportsModeration) cq.moderate(moderation);
  const pd = await adapter.createPd();
  const sendCq = await adapter.createCq({ depth: 16 });
  const qp = await pd.createQp({ cq, initiatorCq: sendCq });
  const inbox = await pd.register(new Uint8Array(1));
  qp.receive(inbox);
  return { cq, sendCq, qp, inbox };
}

async function serve(
  { cq, sendCq, qp, inbox }: Player,
  host: NdkHost,
  rounds: number,
): Promise<number> {
  const startNs = host.nowNs;
  for (let round = 0; round < rounds; round++) {
    qp.send(Uint8Array.of(round));
    if (round > 0) await sendCq.next();
    await cq.next();
    if (inbox.bytes[0] !== round % 256) throw new Error(`Round ${round} came back wrong.`);
    qp.receive(inbox);
  }
  return (host.nowNs - startNs) / rounds;
}

async function echo({ cq, sendCq, qp, inbox }: Player, rounds: number): Promise<void> {
  for (let round = 0; round < rounds; round++) {
    await cq.next();
    qp.receive(inbox);
    qp.send(inbox.bytes);
    if (round > 0) await sendCq.next();
  }
}
