import { MAX_COUNTED_FLOWS, MAX_LISTED_FLOWS } from "../../../diagnostics/limits.ts";
import { counted } from "../../../diagnostics/wording.ts";
import { type Address, endpointText, isGroup } from "./endpoint.ts";
import type { Headers } from "./headers.ts";
import { type Layer, NONE } from "./layer.ts";

interface End {
  readonly address: Address;
  /** Only where both ends have one address, as on loopback. */
  readonly port: number | undefined;
}

/** A few packets go elsewhere in most captures, and change little. */
const LEAST_SHARE_OF_ONE_RECEIVER: number = 0.9;

/** What goes from one host to another. */
export class Flow {
  readonly from: End;
  readonly to: End;
  count: number = 0;
  /** How many of them passed the filter. */
  kept: number = 0;
  /** Whether it only wraps another flow, whose packets it repeats. */
  isOuter: boolean = false;

  constructor(from: End, to: End) {
    this.from = from;
    this.to = to;
  }

  add(isKept: boolean, count: number = 1): void {
    this.count += count;
    if (isKept) this.kept += count;
  }
}

/** Counts something for each flow, so that a message can offer the flags that pick one. */
export class Flows {
  /** Whether the counts come from a sample. */
  areEstimates: boolean = false;
  readonly #noun: string;
  readonly #flows: Map<string, Flow> = new Map();

  constructor(noun: string) {
    this.#noun = noun;
  }

  /** The flow between a packet's two hosts, or else that of one of its layers. */
  of({ hosts, transportAt }: Headers, layer: Layer = hosts as Layer): Flow {
    const { source, destination, sourcePort, destinationPort } = layer;
    // RoCE's ports say nothing of its ends.
    const hasPorts = source === destination && sourcePort !== NONE && transportAt === NONE;
    const flow = this.#between(
      { address: source, port: hasPorts ? sourcePort : undefined },
      { address: destination, port: hasPorts ? destinationPort : undefined },
    );
    flow.isOuter = layer !== hosts;
    return flow;
  }

  opposite({ from, to }: Flow): Flow {
    return this.#between(to, from);
  }

  /** A sentence on the busiest flows, kept or not. Undefined if nothing was counted. */
  busiest(): string | undefined {
    return this.#listed((flow) => flow.count);
  }

  /** A warning, if no one CQ could have received what was kept. */
  mixture(): string | undefined {
    const kept = [...this.#flows.values()].filter((flow) => flow.kept > 0);
    const isTwoWay = (flow: Flow): boolean => {
      const opposite = this.#flows.get(keyOf(flow.to, flow.from));
      return opposite !== flow && (opposite?.kept ?? 0) > 0;
    };
    const problem = kept.some(isTwoWay)
      ? "Both directions of the traffic were kept, and a CQ receives only one."
      : severalReceivers(kept);
    return problem && `${problem} ${this.#listed((flow) => flow.kept)}`;
  }

  #between(from: End, to: End): Flow {
    const key = keyOf(from, to);
    const known = this.#flows.get(key);
    if (known) return known;
    const flow = new Flow(from, to);
    if (this.#flows.size < MAX_COUNTED_FLOWS) this.#flows.set(key, flow);
    return flow;
  }

  #listed(countOf: (flow: Flow) => number): string | undefined {
    const flows = [...this.#flows.values()].filter(countOf).sort((a, b) => countOf(b) - countOf(a));
    if (flows.length === 0) return undefined;
    const text = ({ address, port }: End): string => endpointText(address, port);
    const amount = (count: number): string =>
      this.areEstimates && count > 1
        ? `about ${counted(Number(count.toPrecision(2)), this.#noun)}`
        : counted(count, this.#noun);
    const items = flows
      .slice(0, MAX_LISTED_FLOWS)
      .map((flow) => `--from ${text(flow.from)} --to ${text(flow.to)} (${amount(countOf(flow))})`);
    return `These flags pick the busiest flows: ${items.join("; ")}.`;
  }
}

function severalReceivers(flows: readonly Flow[]): string | undefined {
  const received = new Map<Address, number>();
  for (const { to, kept, isOuter } of flows)
    if (!isOuter && !isGroup(to.address))
      received.set(to.address, (received.get(to.address) ?? 0) + kept);
  const counts = [...received.values()];
  const total = counts.reduce((sum, count) => sum + count, 0);
  if (total === 0 || counts.some((count) => count >= LEAST_SHARE_OF_ONE_RECEIVER * total))
    return undefined;
  return `The traffic to ${counts.length.toLocaleString("en-US")} addresses was merged into one CQ. If they are different hosts, the figures hold for none of them: name one with --to.`;
}

function keyOf(from: End, to: End): string {
  const addresses = `${from.address.length}${from.address}${to.address}`;
  return from.port === undefined ? addresses : `${from.port}>${to.port}>${addresses}`;
}
