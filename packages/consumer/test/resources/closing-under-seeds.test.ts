import { Simulation } from "@ndkpi/provider";
import { Random } from "@ndkpi/rnic/internal";
import { Verifier } from "@ndkpi/testing";
import { OID_NDK_CONNECTIONS, OID_NDK_LOCAL_ENDPOINTS } from "@ndkpi/types";
import { expect, test } from "vitest";
import { RandomUser } from "../support/random-user.ts";
import { ADAPTERS, adapterFor, RUNS } from "../support/seeds-rig.ts";

const SEEDS = 3 * RUNS;
const STEPS = 60;
const POSTS = [
  "receive",
  "receive",
  "send",
  "write",
  "read",
  "bind",
  "bind",
  "fastRegister",
  "invalidate",
  "invalidate",
];
/** What a user who posts at random does wrong, and the API cannot prevent. */
const USERS_MISTAKES = {
  "cq-too-shallow": /./,
  "deferred-chain-not-ended": /./,
  "mapping-still-registered": /./,
  "send-buffer-reused": /./,
  "silent-slots-not-freed": /./,
  "overlapping-calls": /^Ndk(GetCqResultsEx|ArmCq) /,
  "memory-released-in-use": /^It was/,
  "use-after-close": /^Its (token|pages)/,
};

function countingPins(host, pins) {
  const [allocate, free] = [host.allocateMdl.bind(host), host.freeMdl.bind(host)];
  return Object.assign(host, {
    allocateMdl: (bytes) => [...pins.add(allocate(bytes))].at(-1),
    freeMdl: (mdl) => pins.delete(mdl) && free(mdl),
  });
}

async function play(seed, tally) {
  const random = new Random(seed);
  const simulation = new Simulation({ seed, chaos: seed % 5 > 0, faults: seed % 3 === 0 });
  const [verifier, pins, deadCqs] = [new Verifier(), new Set(), []];
  simulation.observe({ failed: ({ hostName }) => deadCqs.push(hostName) });
  const users = [0, 1].map(() => {
    const host = countingPins(simulation.addHost({ adapter: adapterFor(seed) }), pins);
    return new RandomUser(verifier.wrap(host), random, tally);
  });

  await simulation.run(async () => {
    const [a, b] = users;
    await Promise.all([a.open(b), b.open(a)]);
    b.attempt("accept");
    await a.attempt("connect");
    // Each seed uses only a few kinds of step, or the connection would always break early.
    const menu = Array.from({ length: 2 + random.below(10) }, () =>
      a.pick(a.coin() ? POSTS : Object.keys(a.steps)),
    );
    for (let step = 0; step < STEPS; step++) {
      a.pick(users).attempt(a.pick(menu));
      if (random.below(3) === 0) await simulation.sleep(random.below(8000));
    }
    await Promise.all(users.flatMap(({ closes }) => closes));
    for (let left = random.below(6); left > 0; left--) await a.pick(users).attempt("close");
    if (a.coin()) await a.adapter.close();
    await Promise.all(users.map(({ adapter }) => adapter.close()));
    await Promise.all(users.flatMap(({ waits }) => waits));
  });

  // The verifier cannot know of a dead CQ that nobody armed.
  const isExcused = ({ rule, message, object }) =>
    USERS_MISTAKES[rule]?.test(message) ||
    (rule === "request-never-completed" && deadCqs.includes(object.split(" ")[0]));
  return {
    crashes: users.flatMap(({ crashes }) => crashes),
    findings: verifier.finish().filter((finding) => !isExcused(finding)),
    pins: pins.size,
    listed: users.flatMap(({ host }) =>
      [OID_NDK_CONNECTIONS, OID_NDK_LOCAL_ENDPOINTS].map((oid) => host.queryOid(oid).Count),
    ),
  };
}

test(`random steps, faults and closes end and leak nothing, for ${SEEDS} seeds`, {
  timeout: SEEDS * 1000,
}, async () => {
  const tally = new Set();
  for (let seed = 1; seed <= SEEDS; seed++) {
    const outcome = await play(seed, tally).catch((error) => error);
    expect(outcome, `seed ${seed}`).toEqual({
      crashes: [],
      findings: [],
      pins: 0,
      listed: [0, 0, 0, 0],
    });
  }
  // A step that never worked would have tested nothing.
  const steps = Object.keys(new RandomUser().steps);
  const lacking = ADAPTERS.join() === "minimal" ? ["srq", "sharedReceive", "modify", "resize"] : [];
  expect(steps.filter((step) => !tally.has(`${step} succeeded`))).toEqual(lacking);
  expect(POSTS.filter((step) => !tally.has(`${step} failed`))).toEqual([]);
});
