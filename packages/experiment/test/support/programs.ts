// Clients, a server and a CQ that share no code with the product. A run with no moderation is a
// recording, and a run under a setting is what a replay of that recording should predict.

type Draw = (random: () => number) => number;

export const fixed = (ns: number) => () => ns;
export const jittered =
  (ns: number, share = 0.2): Draw =>
  (random) =>
    ns * (1 + share * (2 * random() - 1));
export const exponential =
  (ns: number): Draw =>
  (random) =>
    -ns * Math.log(1 - random());

export interface Program {
  connections?: number;
  /** The most in flight on each connection. */
  window?: number;
  /** After a completion, before the request that takes its place. */
  pause?: Draw;
  /** Between a connection's requests, by its own clock. */
  pace?: Draw;
  /** Requests that the clock releases at each tick. */
  perTick?: number;
  /** Waits for the whole window before it fills it again. */
  inRounds?: boolean;
  /** Opens a new connection for each request. */
  reconnects?: boolean;
  service: Draw;
  /** Requests that the server works on at once. */
  channels?: number;
  /** From the server to the CQ. */
  travelNs?: number;
  /** Spreads its requests over this many connections, which share its window. */
  spreadsOver?: number;
  spanNs?: number;
}

export function run(program: Program, { intervalUs = 0, count = Infinity } = {}, seed = 1) {
  const { connections = 1, window = 1, perTick = 1, channels = Infinity, spanNs = 2e8 } = program;
  let state = seed;
  const random = () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
  const draw = (from: Draw = fixed(0)) => Math.round(from(random));
  const events: { atNs: number; act: () => void }[] = [];
  let nowNs = 0;
  const after = (delayNs: number, act: () => void) => {
    const atNs = nowNs + delayNs;
    events.splice(events.findLastIndex((event) => event.atNs <= atNs) + 1, 0, { atNs, act });
  };

  let [held, interrupts, handled] = [[] as (() => void)[], 0, 0];
  function interrupt() {
    const batch = held;
    [held, interrupts, handled] = [[], interrupts + 1, handled + batch.length];
    for (const handle of batch) handle();
  }
  function complete(handle: () => void) {
    const batch = held;
    if (batch.push(handle) >= count || intervalUs === 0) interrupt();
    else if (batch.length === 1) after(1000 * intervalUs, () => held === batch && interrupt());
  }

  const [issuedNs, timesNs, connectionOf] = [[], [], []] as [number[], number[], number[]];
  const queued: (() => void)[] = [];
  let [busy, issues] = [0, 0];
  function submit(connection: number, handle: () => void) {
    const [atNs, number] = [nowNs, issues++];
    const start = () =>
      after(draw(program.service), () => {
        if (queued.length > 0) queued.shift()?.();
        else busy--;
        after(program.travelNs ?? 0, () => {
          issuedNs.push(atNs);
          timesNs.push(nowNs);
          const spread = program.spreadsOver ? number % program.spreadsOver : connection;
          connectionOf.push(program.reconnects ? number : spread);
          complete(handle);
        });
      });
    if (busy === channels) return void queued.push(start);
    busy++;
    start();
  }

  for (let connection = 0; connection < connections; connection++) {
    let [room, due] = [window, program.pace ? 0 : Infinity];
    const issueAll = () => {
      if (program.inRounds && room < window) return;
      for (; room > 0 && due > 0; room--, due--) submit(connection, onHandled);
    };
    const onHandled = () =>
      after(draw(program.pause), () => {
        room++;
        issueAll();
      });
    const tick = () => {
      due += perTick;
      issueAll();
      if (program.pace) after(draw(program.pace), tick);
    };
    after(Math.floor(random() * draw(program.pace ?? program.service)), tick);
  }
  for (let event = events.shift(); event && event.atNs <= spanNs; event = events.shift()) {
    nowNs = event.atNs;
    event.act();
  }
  return {
    workload: {
      kind: "recording",
      replay: "auto",
      timesNs,
      issuedNs,
      connections: connectionOf,
    } as const,
    completionsPerSecond: (handled * 1e9) / spanNs,
    interruptsPerSecond: (interrupts * 1e9) / spanNs,
  };
}

const US = 1000;

/** One of each kind of traffic, with the client that a replay should find in it. */
export const FAMILIES: Record<string, Program & { client: string }> = {
  "one in flight": { client: "waits", service: jittered(100 * US) },
  "a window on a server with no queue": {
    client: "waits",
    window: 8,
    service: jittered(200 * US, 0.5),
  },
  "a window with exponential latencies": {
    client: "waits",
    window: 16,
    service: exponential(300 * US),
  },
  "a window on a busy server": {
    client: "waits",
    window: 16,
    channels: 4,
    service: jittered(100 * US),
  },
  "a window on one busy disk": {
    client: "waits",
    window: 8,
    channels: 1,
    service: exponential(40 * US),
  },
  "connections that share a busy server": {
    client: "waits",
    connections: 6,
    window: 4,
    channels: 3,
    service: jittered(80 * US),
  },
  "a busy server across a network": {
    client: "waits",
    window: 16,
    channels: 1,
    service: jittered(40 * US),
    travelNs: 400 * US,
  },
  "a seldom busy server across a network": {
    client: "waits",
    window: 16,
    channels: 1,
    service: jittered(20 * US),
    travelNs: 500 * US,
  },
  "a pool of connections": {
    client: "waits",
    window: 8,
    spreadsOver: 12,
    service: jittered(200 * US),
  },
  "a fan-out that waits for all": {
    client: "waits",
    window: 8,
    spreadsOver: 8,
    inRounds: true,
    pause: fixed(5 * US),
    service: jittered(200 * US),
  },
  "jobs that think": {
    client: "waits",
    connections: 4,
    pause: jittered(200 * US, 0.05),
    service: jittered(100 * US, 0.5),
  },
  "rounds of requests": {
    client: "waits",
    window: 6,
    inRounds: true,
    pause: fixed(20 * US),
    service: jittered(100 * US, 0.5),
  },
  "a connection for each request": {
    client: "waits",
    connections: 3,
    reconnects: true,
    pause: fixed(10 * US),
    service: jittered(100 * US),
  },
  "a clock with one in flight": {
    client: "paced",
    pace: fixed(250 * US),
    service: jittered(100 * US),
  },
  "a clock with no limit": {
    client: "free",
    window: Infinity,
    pace: fixed(50 * US),
    service: jittered(200 * US, 0.5),
  },
  "a clock that releases four at a tick": {
    client: "free",
    window: Infinity,
    pace: fixed(400 * US),
    perTick: 4,
    service: jittered(100 * US),
  },
  "a rough clock on a steady server": {
    client: "free",
    window: Infinity,
    pace: jittered(400 * US, 0.001),
    perTick: 4,
    service: jittered(100 * US, 0.05),
  },
  "random arrivals": {
    client: "free",
    window: Infinity,
    pace: exponential(50 * US),
    service: jittered(200 * US),
  },
  "random arrivals on many connections": {
    client: "paced",
    connections: 24,
    pace: exponential(2000 * US),
    service: jittered(100 * US),
  },
};
