import { Flow, type HardwareQp, type Machine } from "@ndkpi/rnic/internal";
import type { SOCKADDR } from "@ndkpi/types";

/** What one side proposes for a connection. */
export interface Offer {
  readonly qp: HardwareQp;
  readonly inboundReadLimit: number;
  readonly outboundReadLimit: number;
  readonly privateData: Uint8Array;
}

/** What connectors say to each other after the first request. */
export type Signal =
  | { readonly kind: "accept"; readonly offer: Offer }
  | { readonly kind: "reject"; readonly privateData: Uint8Array }
  | { readonly kind: "ready" | "disconnect" | "disconnected" | "abort" };

/** An adapter, and an address and port of its own. */
interface Place {
  readonly machine: Machine;
  readonly address: SOCKADDR;
}

/** One end of one attempt to connect. A retry gets a new line, so late signals cannot reach it. */
export class Line {
  readonly machine: Machine;
  readonly address: SOCKADDR;
  readonly other: Line;
  /** Carries its signals, and later its queue pair's data too, so that they keep their order. */
  readonly flow: Flow;
  /** Null while nobody is at this end. */
  onSignal: ((signal: Signal) => void) | null = null;

  /** Why the provider at this end turned the request down; null if it did not. */
  refusal: string | null = null;

  /** Makes the far end too, unless it is given. */
  constructor(here: Place, there: Place, other?: Line) {
    this.machine = here.machine;
    this.address = here.address;
    this.flow = new Flow(here.machine.fabric, here.machine.port, there.machine.port);
    this.other = other ?? new Line(there, here, this);
  }

  send(signal: Signal): void {
    this.flow.signal(() => this.other.onSignal?.(signal));
  }
}

export const NO_DATA: Uint8Array = new Uint8Array(0);

/** A copy of the consumer's private data; null if its length is wrong or above `limit`. */
export function copyPrivateData(
  data: Uint8Array | null,
  length: number,
  limit: number,
): Uint8Array | null {
  const copy = Uint8Array.from((data ?? NO_DATA).subarray(0, length));
  return copy.length === length && length <= limit ? copy : null;
}
