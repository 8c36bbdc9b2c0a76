import type { Adapter, Listener, Slice } from "@ndkpi/consumer";
import {
  BLOCK_BYTES,
  COMMAND_BYTES,
  commandsThatFit,
  DISK_BLOCKS,
  decodeCommand,
  encodeResponse,
} from "./protocol.ts";

export const CREDITS = 32;
const DEVICE_NS = 10_000;

/** Serves a RAM disk to one initiator, until the connection ends. */
export async function runTarget(adapter: Adapter, listener: Listener): Promise<void> {
  const credits = commandsThatFit(adapter, CREDITS);
  const cq = await adapter.createCq({ depth: 4 * credits });
  const pd = await adapter.createPd();
  const initiatorCq = await adapter.createCq({ depth: 2 * credits });
  const qp = await pd.createQp({
    cq,
    initiatorCq,
    receiveDepth: credits,
    initiatorDepth: 2 * credits,
  });
  const disk = await pd.register(new Uint8Array(DISK_BLOCKS * BLOCK_BYTES));
  const inboxes = await pd.register(new Uint8Array(credits * COMMAND_BYTES));
  for (let credit = 0; credit < credits; credit++) {
    const inbox = inboxes.slice(credit * COMMAND_BYTES, COMMAND_BYTES);
    qp.receive(inbox, { context: inbox });
  }
  await listener.accept(qp, { privateData: Uint8Array.of(credits) });

  let served = 0;
  async function serve(inbox: Slice): Promise<void> {
    const { tag, isWrite, block, buffer } = decodeCommand(inbox.bytes);
    qp.receive(inbox, { context: inbox });
    await new Promise<void>((resolve) => adapter.host.after(DEVICE_NS, resolve));
    // An earlier response's completion frees its two places in the queue.
    if (served++ >= credits) await initiatorCq.next();

    const data = disk.slice(block * BLOCK_BYTES, BLOCK_BYTES);
    if (isWrite) qp.read(data, buffer, { silent: true, defer: true });
    else qp.write(data, buffer, { silent: true, defer: true });
    // The fence keeps the response, which revokes the buffer, behind the read of that buffer.
    qp.send(encodeResponse({ tag, credits: 1 }), {
      fence: isWrite,
      invalidateToken: buffer.token,
    });
  }

  for await (const batch of cq.batches()) {
    for (const { ok, context } of batch) {
      if (!ok) return;
      // A command that cannot be answered ends the connection, which is how the initiator learns of it.
      serve(context as Slice).catch(() => qp.close());
    }
  }
}
