/** What an opcode of InfiniBand's base transport header, which RoCE shares, says of its packet. */
export interface Operation {
  readonly kind: "send" | "write" | "read request" | "read response" | "other";
  /** Whether its message begins with this packet: First or Only. */
  readonly begins: boolean;
  /** Whether its message ends with this packet: Last or Only. */
  readonly ends: boolean;
  /** Whether it gives its receiver a completion. */
  readonly completes: boolean;
  /** Whether its transport retransmits. */
  readonly isReliable: boolean;
  readonly isDatagram: boolean;
}

export const TRANSPORT_HEADER_BYTES: number = 12;
/** What follows the base transport header in a datagram. */
export const DATAGRAM_HEADER_BYTES: number = 8;

type Place = "first" | "middle" | "last" | "only";
type Row = readonly [code: number, kind: Operation["kind"], place: Place, completes?: true];

/** With and without immediate data. */
const DATAGRAM: readonly Row[] = [
  [0x04, "send", "only", true],
  [0x05, "send", "only", true],
];
const CONNECTED: readonly Row[] = [
  ...DATAGRAM,
  [0x00, "send", "first"],
  [0x01, "send", "middle"],
  [0x02, "send", "last", true],
  [0x03, "send", "last", true],
  // A write completes at its target only with immediate data.
  [0x06, "write", "first"],
  [0x07, "write", "middle"],
  [0x08, "write", "last"],
  [0x09, "write", "last", true],
  [0x0a, "write", "only"],
  [0x0b, "write", "only", true],
];
const RELIABLE: readonly Row[] = [
  ...CONNECTED,
  [0x0c, "read request", "only"],
  [0x0d, "read response", "first"],
  [0x0e, "read response", "middle"],
  [0x0f, "read response", "last", true],
  [0x10, "read response", "only", true],
  // With invalidate.
  [0x16, "send", "last", true],
  [0x17, "send", "only", true],
  // Atomics and flushes matter only because each takes a PSN.
  ...[0x13, 0x14, 0x1c, 0x1d].map((code): Row => [code, "other", "only"]),
];

/** An opcode is a transport in its top three bits, and an operation in the rest. */
const TRANSPORTS: readonly [bits: number, rows: readonly Row[]][] = [
  [0x00, RELIABLE], // RC
  [0x20, CONNECTED], // UC
  [0x60, DATAGRAM], // UD
  [0xa0, RELIABLE], // XRC
];

/** Acknowledgements and congestion notices are not among them. */
export const OPERATIONS: ReadonlyMap<number, Operation> = new Map(
  TRANSPORTS.flatMap(([bits, rows]) =>
    rows.map(([code, kind, place, completes = false]): [number, Operation] => [
      bits | code,
      {
        kind,
        begins: place === "first" || place === "only",
        ends: place === "last" || place === "only",
        completes,
        isReliable: rows === RELIABLE,
        isDatagram: rows === DATAGRAM,
      },
    ]),
  ),
);
