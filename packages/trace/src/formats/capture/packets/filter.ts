import type { Diagnostics } from "../../../diagnostics/diagnostics.ts";
import { counted } from "../../../diagnostics/wording.ts";
import { type Endpoint, parseEndpoint } from "./endpoint.ts";
import type { Headers } from "./headers.ts";
import { type Layer, NONE } from "./layer.ts";

export interface FilterOptions {
  readonly from?: string | undefined;
  readonly to?: string | undefined;
  readonly rdmaCompletions?: boolean | undefined;
  readonly roceCompletions?: boolean | undefined;
}

/** The flag for RDMA completions, by the name under which the user gave it. */
export function completionsFlag({ roceCompletions }: FilterOptions): string {
  return roceCompletions ? "--roce-completions" : "--rdma-completions";
}

/** Keeps the packets that the user asked for, and accounts for those that it cannot judge. */
export class PacketFilter {
  readonly #from: Endpoint | undefined;
  readonly #to: Endpoint | undefined;
  readonly #needsTransport: boolean;
  #seen: number = 0;
  #kept: number = 0;
  #undecided: number = 0;
  #unknownLinks: number = 0;
  #unknownLinkType: number = 0;

  /** Undefined if the options ask for every packet. */
  static of(options: FilterOptions): PacketFilter | undefined {
    return options.from || options.to || options.rdmaCompletions
      ? new PacketFilter(options)
      : undefined;
  }

  private constructor({ from, to, rdmaCompletions = false }: FilterOptions) {
    this.#from = from ? parseEndpoint(from) : undefined;
    this.#to = to ? parseEndpoint(to) : undefined;
    this.#needsTransport = rdmaCompletions;
  }

  get keptNone(): boolean {
    return this.#kept === 0;
  }

  keeps(headers: Headers): boolean {
    this.#seen++;
    if (!headers.isKnownLink) {
      if (this.#unknownLinks++ === 0) this.#unknownLinkType = headers.packet.linkType;
      return false;
    }
    const isKept = this.matches(headers);
    const lacksTransport =
      this.#needsTransport && headers.transportAt === NONE && headers.tcpAt === NONE;
    if (headers.isCutShort && (!isKept || lacksTransport)) this.#undecided++;
    if (isKept) this.#kept++;
    return isKept;
  }

  /** The same answer, without counting the packet. */
  matches(headers: Headers): boolean {
    return hasEnd(headers, this.#from, true) && hasEnd(headers, this.#to, false);
  }

  report(diagnostics: Diagnostics): void {
    if ((this.#from || this.#to) && this.#kept < this.#seen) {
      const leftOut = (this.#seen - this.#kept).toLocaleString("en-US");
      diagnostics.warn(`The filter left out ${leftOut} of ${counted(this.#seen, "packet")}.`);
    }
    diagnostics.warnOf(
      this.#undecided,
      "packet",
      "The filter could not judge #, cut short by the snap length or a later IP fragment.",
    );
    diagnostics.warnOf(
      this.#unknownLinks,
      "packet",
      `The filter could not judge # of a link type that it does not know (${this.#unknownLinkType}). Filter those with tshark.`,
    );
  }
}

/** In a tunnel, any one layer will do. */
function hasEnd(headers: Headers, end: Endpoint | undefined, isSource: boolean): boolean {
  if (!end) return true;
  for (let index = 0; index < headers.layerCount; index++) {
    const layer = headers.layers[index] as Layer;
    const port = isSource ? layer.sourcePort : layer.destinationPort;
    if (end.port !== undefined && end.port !== port) continue;
    if (!end.address || end.address === (isSource ? layer.source : layer.destination)) return true;
  }
  return false;
}
