import {
  type Adapter,
  type CompletionQueue,
  type Listener,
  NdkError,
  type QueuePair,
  type Slice,
} from "@ndkpi/consumer";
import { STATUS_CANCELLED } from "@ndkpi/types";
import { PART_BYTES, PARTS_PER_REPORT } from "./protocol.ts";

interface Client {
  qp?: QueuePair;
  /** Never has to interrupt: an acknowledgement's completion is taken a report later, to free its slot. */
  readonly sendCq: CompletionQueue;
  parts: number;
}

/**
 * Takes every client's parts from one shared receive queue, or from a queue for each client if the
 * adapter has none that is deep enough. Returns how many came, once it is closed.
 */
export async function runServer(
  adapter: Adapter,
  listener: Listener,
  clientCount: number,
  wakeOn: "any" | "solicited",
): Promise<number> {
  const depth = clientCount * PARTS_PER_REPORT;
  const cq = await adapter.createCq({ depth: 2 * depth });
  const pd = await adapter.createPd();
  const srq = depth <= adapter.info.MaxSrqDepth ? await pd.createSrq({ depth }) : undefined;

  async function postInboxes(queue: Pick<QueuePair, "receive">, count: number): Promise<void> {
    const inboxes = await pd.register(new Uint8Array(count * PART_BYTES));
    for (let index = 0; index < count; index++) {
      const inbox = inboxes.slice(index * PART_BYTES, PART_BYTES);
      queue.receive(inbox, { context: inbox });
    }
  }

  async function acceptClients(): Promise<void> {
    for await (const request of listener.requests()) {
      const client: Client = { parts: 0, sendCq: await adapter.createCq({ depth: 2 }) };
      const depths = { receiveDepth: PARTS_PER_REPORT, initiatorDepth: 2 };
      client.qp = await pd.createQp({
        cq,
        initiatorCq: client.sendCq,
        srq,
        ...depths,
        context: client,
      });
      if (!srq) await postInboxes(client.qp, PARTS_PER_REPORT);
      await request.accept(client.qp);
    }
  }

  async function takeParts(): Promise<number> {
    let total = 0;
    for await (const batch of cq.batches({ wakeOn })) {
      for (const { ok, status, context, qpContext } of batch) {
        // A client that leaves cancels the receives of its own queue.
        if (status === STATUS_CANCELLED) continue;
        if (!ok) throw new NdkError(status, "A client's connection broke");
        const [inbox, client] = [context as Slice, qpContext as Client];
        const part = client.parts++ % PARTS_PER_REPORT;
        if (inbox.bytes.some((byte) => byte !== part))
          throw new Error(`Part ${part} is damaged or out of order.`);
        (srq ?? client.qp)?.receive(inbox, { context: inbox });
        total++;
        if (part < PARTS_PER_REPORT - 1) continue;
        client.qp?.send([]);
        if (client.parts > PARTS_PER_REPORT) await client.sendCq.next();
      }
    }
    return total;
  }

  if (srq) await postInboxes(srq, depth);
  const [, total] = await Promise.all([acceptClients(), takeParts()]);
  return total;
}
