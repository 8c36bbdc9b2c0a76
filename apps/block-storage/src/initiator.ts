import {
  type Adapter,
  type Endpoint,
  type ModerationOptions,
  NdkError,
  type Slice,
} from "@ndkpi/consumer";
import { commandsThatFit, decodeResponse, encodeCommand, RESPONSE_BYTES } from "./protocol.ts";
import { createSlots, type Slot } from "./slot.ts";

export interface Job {
  readonly queueDepth: number;
  readonly ioCount: number;
  readonly moderation: ModerationOptions;
}

export interface Performance {
  readonly iops: number;
  readonly meanLatencyNs: number;
  readonly moderated: boolean;
}

/** Writes blocks and reads them back, `queueDepth` at a time or as many as the adapter allows. */
export async function runInitiator(
  adapter: Adapter,
  target: Endpoint,
  job: Job,
): Promise<Performance> {
  const { host } = adapter;
  const { ioCount, moderation } = job;
  const queueDepth = commandsThatFit(adapter, job.queueDepth);
  const cq = await adapter.createCq({ depth: 4 * queueDepth });
  const moderated = moderation !== "off" && adapter.supportsModeration;
  if (moderated) cq.moderate(moderation);

  const pd = await adapter.createPd();
  const initiatorCq = await adapter.createCq({ depth: 2 * queueDepth });
  const qp = await pd.createQp({
    cq,
    initiatorCq,
    receiveDepth: queueDepth,
    initiatorDepth: 2 * queueDepth,
  });
  const slots = await createSlots(pd, queueDepth);
  const inboxes = await pd.register(new Uint8Array(queueDepth * RESPONSE_BYTES));
  for (const { tag } of slots) {
    const inbox = inboxes.slice(tag * RESPONSE_BYTES, RESPONSE_BYTES);
    qp.receive(inbox, { context: inbox });
  }
  await using connection = await adapter.connect(qp, { to: target });

  const idle = [...slots];
  const startNs = host.nowNs;
  let [credits, issued, done, latencySumNs] = [connection.peer.privateData[0] ?? 0, 0, 0, 0];

  async function issueWhatCreditsAllow(): Promise<void> {
    for (; credits > 0 && idle.length > 0 && issued < ioCount; credits--, issued++) {
      // An earlier command's completion frees its two places in the queue.
      if (issued >= queueDepth) await initiatorCq.next();
      const slot = idle.shift() as Slot;
      const { isWrite, block } = slot.begin(host.nowNs);
      // The target reads what we write, and writes what we read.
      const access = { remoteRead: isWrite, remoteWrite: !isWrite };
      const buffer = qp.fastRegister(slot.region, slot.mapping, {
        ...access,
        silent: true,
        defer: true,
      }).remote;
      qp.send(encodeCommand({ tag: slot.tag, isWrite, block, buffer }));
    }
  }

  await issueWhatCreditsAllow();
  for await (const batch of cq.batches()) {
    for (const { ok, status, context, invalidatedToken } of batch) {
      if (!ok) throw new NdkError(status, "The connection to the target broke");
      if (invalidatedToken === null) throw new Error("The target left a buffer open.");
      const response = decodeResponse((context as Slice).bytes);
      qp.receive(context as Slice, { context });
      const slot = slots[response.tag] as Slot;
      latencySumNs += slot.end(host.nowNs);
      idle.push(slot);
      credits += response.credits;
      done++;
    }
    if (done === ioCount) break;
    await issueWhatCreditsAllow();
  }
  return {
    iops: (done * 1e9) / (host.nowNs - startNs),
    meanLatencyNs: latencySumNs / done,
    moderated,
  };
}
