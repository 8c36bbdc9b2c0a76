import type { Diagnostics } from "../../diagnostics/diagnostics.ts";
import { counted } from "../../diagnostics/wording.ts";
import { type Endpoint, IPV4_MAPPED, parseEndpoint } from "./packets/endpoint.ts";
import { Headers, HIDDEN, NONE } from "./packets/headers.ts";
import type { Packet } from "./packets/packet.ts";
import { COMPLETING_OPCODES } from "./packets/roce.ts";

export interface FilterOptions {
  readonly from?: string | undefined;
  readonly to?: string | undefined;
  readonly roceCompletions?: boolean | undefined;
}

/** Ordered so that the least of several answers is the answer to them all. */
const MATCH = { no: 0, cannotTell: 1, yes: 2 } as const;

/** Keeps the packets that the user asked for, and accounts for the others. */
export class PacketFilter {
  readonly #from: Endpoint | undefined;
  readonly #to: Endpoint | undefined;
  readonly #roceCompletions: boolean;
  readonly #headers: Headers = new Headers();
  #seen: number = 0;
  #kept: number = 0;
  #undecided: number = 0;
  #unknownLinks: number = 0;
  #unknownLinkType: number = 0;

  /** Undefined if the options ask for every packet. */
  static of(options: FilterOptions): PacketFilter | undefined {
    return options.from || options.to || options.roceCompletions
      ? new PacketFilter(options)
      : undefined;
  }

  private constructor({ from, to, roceCompletions = false }: FilterOptions) {
    this.#from = from ? parseEndpoint(from) : undefined;
    this.#to = to ? parseEndpoint(to) : undefined;
    this.#roceCompletions = roceCompletions;
  }

  keeps(packet: Packet): boolean {
    const headers = this.#headers;
    this.#seen++;
    if (!headers.read(packet)) {
      if (this.#unknownLinks++ === 0) this.#unknownLinkType = packet.linkType;
      return false;
    }
    const match = Math.min(
      this.#matchAddress(this.#from?.address, packet.view, 0),
      this.#matchAddress(this.#to?.address, packet.view, headers.addressBytes),
      matchPort(this.#from?.port, headers.sourcePort),
      matchPort(this.#to?.port, headers.destinationPort),
      this.#roceCompletions ? matchOpcode(headers.roceOpcode) : MATCH.yes,
    );
    if (match === MATCH.cannotTell) this.#undecided++;
    if (match === MATCH.yes) this.#kept++;
    return match === MATCH.yes;
  }

  report(diagnostics: Diagnostics): void {
    const leftOut = (this.#seen - this.#kept).toLocaleString("en-US");
    diagnostics.warn(`The filter left out ${leftOut} of ${counted(this.#seen, "packet")}.`);
    if (this.#undecided > 0) {
      diagnostics.warn(
        `It could not judge ${counted(this.#undecided, "packet")}, cut short by the snap length or a later IP fragment.`,
      );
    }
    if (this.#unknownLinks > 0) {
      diagnostics.warn(
        `It could not judge ${counted(this.#unknownLinks, "packet")} of a link type that it does not know (${this.#unknownLinkType}). Filter those with tshark.`,
      );
    }
  }

  #matchAddress(words: readonly number[] | undefined, view: DataView, skip: number): number {
    const { addressesAt, addressBytes } = this.#headers;
    if (!words) return MATCH.yes;
    if (addressesAt === HIDDEN) return MATCH.cannotTell;
    if (addressesAt === NONE) return MATCH.no;
    const at = addressesAt + skip;
    const isSame =
      addressBytes === 4
        ? words[3] === view.getUint32(at) && words[2] === IPV4_MAPPED && !words[1] && !words[0]
        : words.every((word, index) => word === view.getUint32(at + 4 * index));
    return isSame ? MATCH.yes : MATCH.no;
  }
}

function matchPort(wanted: number | undefined, port: number): number {
  if (wanted === undefined || wanted === port) return MATCH.yes;
  return port === HIDDEN ? MATCH.cannotTell : MATCH.no;
}

function matchOpcode(opcode: number): number {
  if (COMPLETING_OPCODES.has(opcode)) return MATCH.yes;
  return opcode === HIDDEN ? MATCH.cannotTell : MATCH.no;
}
