import type { Adapter, RemoteBuffer } from "@ndkpi/consumer";

export const BLOCK_BYTES = 4096;
export const DISK_BLOCKS = 256;
export const COMMAND_BYTES = 20;
export const RESPONSE_BYTES = 2;

/** On either side, a command takes one receive and two other requests. */
export function commandsThatFit({ info }: Adapter, wanted: number): number {
  return Math.min(
    wanted,
    info.MaxReceiveQueueDepth,
    info.MaxInitiatorQueueDepth >> 1,
    info.MaxCqDepth >> 2,
  );
}

/** Asks the target to move one block between its disk and the initiator's buffer. */
export interface Command {
  readonly tag: number;
  readonly isWrite: boolean;
  readonly block: number;
  readonly buffer: RemoteBuffer;
}

export function encodeCommand({ tag, isWrite, block, buffer }: Command): Uint8Array {
  const view = new DataView(new ArrayBuffer(COMMAND_BYTES));
  view.setUint8(0, tag);
  view.setUint8(1, Number(isWrite));
  view.setUint32(4, block);
  view.setUint32(8, buffer.token);
  view.setBigUint64(12, buffer.address);
  return new Uint8Array(view.buffer);
}

export function decodeCommand(bytes: Uint8Array): Command {
  const view = new DataView(bytes.buffer, bytes.byteOffset, COMMAND_BYTES);
  return {
    tag: view.getUint8(0),
    isWrite: view.getUint8(1) === 1,
    block: view.getUint32(4),
    buffer: { token: view.getUint32(8), address: view.getBigUint64(12) },
  };
}

/** Ends a command. A credit is the right to send one more: the target has a receive posted for it. */
export interface Response {
  readonly tag: number;
  readonly credits: number;
}

export function encodeResponse({ tag, credits }: Response): Uint8Array {
  return Uint8Array.of(tag, credits);
}

export function decodeResponse([tag = 0, credits = 0]: Uint8Array): Response {
  return { tag, credits };
}
