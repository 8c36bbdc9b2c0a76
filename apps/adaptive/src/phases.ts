import { Adapter, type CompletionQueue, NdkError } from "@ndkpi/consumer";
import type { NdkHost } from "@ndkpi/types";

export interface Phase {
  readonly messagesPerSecond: number;
  readonly messages: number;
}

const RECEIVE_DEPTH = 256;

/** Sends at each phase's rate in turn. Returns, for each, the mean time from sending to handling. */
export async function runPhases(
  senderHost: NdkHost,
  receiverHost: NdkHost,
  phases: readonly Phase[],
  moderate: (cq: CompletionQueue) => void,
): Promise<number[]> {
  await using receiver = await Adapter.open(receiverHost);
  await using sender = await Adapter.open(senderHost);
  const depth = Math.min(
    RECEIVE_DEPTH,
    receiver.info.MaxReceiveQueueDepth,
    sender.info.MaxInitiatorQueueDepth,
  );
  const cq = await receiver.createCq({ depth: 2 * depth });
  if (receiver.supportsModeration) moderate(cq);
  const inbound = await (await receiver.createPd()).createQp({ cq, receiveDepth: depth });
  const sendCq = await sender.createCq({ depth: 2 * depth });
  const outbound = await (await sender.createPd()).createQp({
    cq: sendCq,
    initiatorDepth: depth,
  });
  for (let index = 0; index < depth; index++) inbound.receive([]);
  const listener = await receiver.listen();
  await Promise.all([
    listener.accept(inbound),
    sender.connect(outbound, { to: listener.endpoint }),
  ]);

  // Messages arrive in order, so this also tells how many receives are in use.
  const sentAtNs: number[] = [];
  let sent = 0;
  let onRoom = (): void => {};

  async function send({ messagesPerSecond, messages }: Phase): Promise<void> {
    for (let left = messages; left > 0; left--) {
      await new Promise<void>((resolve) =>
        senderHost.after(Math.round(1e9 / messagesPerSecond), resolve),
      );
      if (sentAtNs.length === depth >> 1) {
        await new Promise<void>((resolve) => {
          onRoom = resolve;
        });
      }
      // An earlier send's completion frees its slot.
      if (sent++ >= depth) await sendCq.next();
      outbound.send([]);
      sentAtNs.push(senderHost.nowNs);
    }
  }

  async function receive({ messages }: Phase): Promise<number> {
    let [received, delaySumNs] = [0, 0];
    for await (const batch of cq.batches()) {
      for (const { ok, status } of batch) {
        if (!ok) throw new NdkError(status, "The connection broke");
        delaySumNs += receiverHost.nowNs - (sentAtNs.shift() as number);
        inbound.receive([]);
      }
      onRoom();
      received += batch.length;
      if (received === messages) break;
    }
    return delaySumNs / received;
  }

  const delaysNs: number[] = [];
  for (const phase of phases) delaysNs.push((await Promise.all([receive(phase), send(phase)]))[0]);
  return delaysNs;
}
