/** An opcode is a transport in its top three bits, and an operation in the rest. */
const TRANSPORT = { rc: 0x00, uc: 0x20, ud: 0x60, xrc: 0xa0 } as const;

/** Each pair is the operation's Last and its Only. */
const SEND: readonly number[] = [0x02, 0x04];
const SEND_WITH_IMMEDIATE: readonly number[] = [0x03, 0x05];
const SEND_WITH_INVALIDATE: readonly number[] = [0x16, 0x17];
const WRITE_WITH_IMMEDIATE: readonly number[] = [0x09, 0x0b];
const READ_RESPONSE: readonly number[] = [0x0f, 0x10];

const CONNECTED: readonly number[] = [...SEND, ...SEND_WITH_IMMEDIATE, ...WRITE_WITH_IMMEDIATE];
const RELIABLE: readonly number[] = [...CONNECTED, ...SEND_WITH_INVALIDATE, ...READ_RESPONSE];
/** A datagram is one packet: SEND Only, with or without immediate. */
const DATAGRAM: readonly number[] = [0x04, 0x05];

/** The opcodes of packets that end a message and give their receiver a completion. */
export const COMPLETING_OPCODES: ReadonlySet<number> = new Set([
  ...RELIABLE.map((operation) => TRANSPORT.rc | operation),
  ...CONNECTED.map((operation) => TRANSPORT.uc | operation),
  ...DATAGRAM.map((operation) => TRANSPORT.ud | operation),
  ...RELIABLE.map((operation) => TRANSPORT.xrc | operation),
]);
