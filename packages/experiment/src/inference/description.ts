import type { ClientKind, Pacing } from "./pacing.ts";
import type { Program, Reading } from "./program.ts";
import { countInFlight, type Requests } from "./requests.ts";
import type { Server } from "./server.ts";

/** What a recording holds, and how it was replayed. */
export interface InputDescription {
  /** Whether it has issue times, and not only completion times. */
  readonly hasRequests: boolean;
  readonly completions: number;
  /** From its first time to its last. */
  readonly spanNs: number;
  readonly completionsPerSecond: number | null;
  /** Null for times alone. */
  readonly connections: number | null;
  /** Requests in flight, counted as each is issued. Null for times alone. */
  readonly inFlight: InFlight | null;
  /** What issues most of its requests. Null unless a closed replay inferred that. */
  readonly client: ClientKind | null;
  /** Why the replay is open or closed, and how the recording was read, in plain words. */
  readonly reason: string;
  /** Other readings that fit the recording too, in plain words. */
  readonly otherReadings: readonly string[];
}

export interface InFlight {
  readonly median: number;
  readonly max: number;
  /** The time's mean and the most, in each of equal parts of the span. */
  readonly overTime: { readonly mean: readonly number[]; readonly max: readonly number[] };
}

type Facts = Omit<InputDescription, "client" | "reason" | "otherReadings">;

const MOST_BINS = 100;

export function factsOfTimes({ length }: Float64Array, spanNs: number): Facts {
  const completionsPerSecond = spanNs === 0 ? null : (length * 1e9) / spanNs;
  return {
    hasRequests: false,
    completions: length,
    spanNs,
    completionsPerSecond,
    connections: null,
    inFlight: null,
  };
}

export function factsOfRequests(requests: Requests, order: Uint32Array): Facts {
  const { issuedNs, completedNs } = requests;
  const originNs = issuedNs[order[0] as number] as number;
  const spanNs = (completedNs.at(-1) as number) - originNs;
  const bins = Math.min(MOST_BINS, order.length);
  const binNs = spanNs / bins || 1;
  const binOf = (atNs: number): number => Math.min(bins - 1, Math.floor((atNs - originNs) / binNs));
  const [busyNs, max] = [new Float64Array(bins), new Float64Array(bins)];
  const issuesAtDepth: number[] = [];

  countInFlight(
    requests,
    order,
    (place) => place,
    (place, depth) => {
      const request = order[place] as number;
      const [fromNs, toNs] = [issuedNs[request] as number, completedNs[request] as number];
      while (issuesAtDepth.length <= depth) issuesAtDepth.push(0);
      (issuesAtDepth[depth] as number)++;
      max[binOf(fromNs)] = Math.max(max[binOf(fromNs)] as number, depth);
      for (let bin = binOf(fromNs); bin <= binOf(toNs); bin++) {
        const startNs = originNs + bin * binNs;
        (busyNs[bin] as number) += Math.min(toNs, startNs + binNs) - Math.max(fromNs, startNs);
      }
    },
  );
  let uncounted = order.length / 2;
  const median = issuesAtDepth.findIndex((count) => {
    uncounted -= count;
    return uncounted <= 0;
  });
  const mean = Array.from(busyNs, (eachNs) => Math.max(0, Number((eachNs / binNs).toFixed(2))));
  return {
    ...factsOfTimes(completedNs, spanNs),
    hasRequests: true,
    connections: new Set(requests.connections).size,
    inFlight: {
      median,
      max: issuesAtDepth.length - 1,
      // A bin in which nothing is issued still holds what was in flight before it.
      overTime: {
        mean,
        max: Array.from(max, (most, bin) => Math.max(most, Math.ceil(mean[bin] as number))),
      },
    },
  };
}

const CLIENTS: Record<ClientKind, string> = {
  waits: "The client waits for a completion before it issues its next request",
  paced:
    "The client issues requests on its own schedule, but never has more in flight than was recorded",
  free: "The client issues requests on its own schedule, however many are in flight",
};

/** The kind of client that issues the most requests. */
export function mainClient({ lanes }: Program, { pacings }: Reading): ClientKind {
  const sizes = { waits: 0, paced: 0, free: 0 };
  for (const [lane, { first, end }] of lanes.list.entries())
    sizes[(pacings[lane] as Pacing).client] += end - first;
  return (Object.keys(sizes) as ClientKind[]).reduce((a, b) => (sizes[b] > sizes[a] ? b : a));
}

export function readingInWords(program: Program, reading: Reading): string {
  const client = mainClient(program, reading);
  const isMixed = reading.pacings.some((each) => each.client !== client);
  const where = program.isShared
    ? ", over all connections together"
    : isMixed
      ? ", on most connections"
      : "";
  const who = client === "waits" ? waitingInWords(reading) : CLIENTS[client];
  return `${who}${where}. ${serverInWords(reading.server)}.`;
}

function waitingInWords({ pacings, assumesRounds }: Reading): string {
  const users = pacings.reduce((sum, each) => sum + (each.users ?? 0), 0);
  if (users > 0)
    return `The client behaves like about ${users} users, who each pause after a completion`;
  return assumesRounds
    ? "The client waits for a whole round of completions before it issues the next round"
    : CLIENTS.waits;
}

function serverInWords(server: Server | null): string {
  if (!server) return "No queue was found at the server";
  const { channels, isPerLane, travelNs } = server;
  const amount = channels === 1 ? "one request" : `${channels} requests`;
  const travel =
    travelNs > 0
      ? `. Each request also spends ${Number((travelNs / 1000).toPrecision(2))} µs outside the server, such as on the network`
      : "";
  return `The server works on ${amount} at a time${isPerLane ? " for each connection" : ""}, and queues the rest${travel}`;
}
