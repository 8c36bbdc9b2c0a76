import { groupingOf } from "./grouping.ts";
import { type Lanes, lanesOf } from "./lanes.ts";
import { type Pacing, pacingOf } from "./pacing.ts";
import { type Requests, sharedCopy } from "./requests.ts";
import type { Server } from "./server.ts";
import { serversOf } from "./server-fit.ts";
import { windowsOf } from "./windows.ts";

/** One account of why a recording's requests came when they did. With no moderation, each gives it back. */
export interface Reading {
  /** For each lane. */
  readonly pacings: readonly Pacing[];
  readonly windows: Uint32Array;
  /** Whether requests that may have waited for whole rounds are taken to. */
  readonly assumesRounds: boolean;
  readonly server: Server | null;
}

/** The client and the server that made a recording, as far as it shows them. */
export interface Program {
  readonly requests: Requests;
  readonly lanes: Lanes;
  /** Whether the recorded connections keep one window between them. */
  readonly isShared: boolean;
  readonly likeliest: Reading;
  /** Those that fit too. They decide every doubt about rounds and the server against moderation. */
  readonly others: readonly Reading[];
}

/** A few stray lanes, such as a control connection, make no further reading. */
const STRAY_SHARE = 0.1;

export function inferProgram(recorded: Requests, order: Uint32Array): Program {
  const { requests, isShared } = groupingOf(recorded);
  const lanes = lanesOf(requests, order);
  const windows = windowsOf(requests, lanes);
  const servers = serversOf(requests, order, lanes);
  const accounts = pacingOf({
    requests,
    order,
    lanes,
    windows: windows.likeliest,
    server: servers.likeliest,
  });

  function reading(rank: number, doubts: "likeliest" | "cautious"): Reading {
    const pacings = accounts.map((each) => (each[rank] ?? each[0]) as Pacing);
    return {
      pacings,
      windows: withUsers(windows[doubts], lanes, pacings),
      assumesRounds: windows[doubts] !== windows.likeliest,
      server: servers[doubts],
    };
  }
  const likeliest = reading(0, "likeliest");
  const waits = likeliest.pacings.some(({ client }) => client === "waits");
  const hasDoubts =
    servers.cautious !== servers.likeliest || (waits && windows.cautious !== windows.likeliest);
  const others = hasDoubts ? [reading(0, "cautious")] : [];
  const requestsWith = (rank: number): number =>
    lanes.list.reduce(
      (sum, { first, end }, lane) => sum + (accounts[lane]?.[rank] ? end - first : 0),
      0,
    );
  for (let rank = 1; requestsWith(rank) > STRAY_SHARE * order.length; rank++)
    others.push(reading(rank, "cautious"));
  return { requests, lanes, isShared, likeliest, others };
}

function withUsers(windows: Uint32Array, { list }: Lanes, pacings: readonly Pacing[]): Uint32Array {
  if (!pacings.some(({ users }) => users)) return windows;
  const copy = sharedCopy(windows);
  for (const [lane, { first, end }] of list.entries()) {
    const users = pacings[lane]?.users;
    if (users) copy.fill(users, first, end);
  }
  return copy;
}

/** A client that keeps `inFlight` outstanding, on a server with no queue: the most that delay can cost. */
export function assumedProgram(requests: Requests, order: Uint32Array, inFlight: number): Program {
  const lanes = lanesOf(requests, order);
  const windows = lanes.inFlight.fill(inFlight);
  const list = lanes.list.map((lane) => ({ ...lane, mostInFlight: inFlight }));
  return {
    requests,
    lanes: { ...lanes, list },
    isShared: false,
    likeliest: { pacings: [{ client: "waits" }], windows, assumesRounds: false, server: null },
    others: [],
  };
}
