import { fileURLToPath } from "node:url";
import { testDriver } from "@ndkpi/driver";
import { runSeeds } from "@ndkpi/testing";
import { connect, tokens, transfers } from "./driver/calls.js";
import { figure, inTurns, millions, ndkpi, ratesOf, section, timed, times } from "./measure.js";

// Enough seeds to take in those that switch threads often, and those that never do.
const SEEDS = 16;
const pathOf = (path) => fileURLToPath(new URL(path, import.meta.url));

async function fromC(defines) {
  const options = {
    files: [pathOf("driver/calls.c")],
    includes: [pathOf("../packages/driver/test/fixtures")],
    runs: SEEDS,
  };
  let seconds = 0;
  const { ndkCalls } = await testDriver({ ...options, defines }, async ({ load }) => {
    const driver = await load();
    const { seconds: more } = await timed(() => driver.ioctl(0));
    seconds += more;
  });
  const aroundLoops = (await testDriver({ ...options, defines })).ndkCalls;
  return { seconds, calls: ndkCalls - aroundLoops };
}

async function fromTypeScript(loop, rounds) {
  const total = { seconds: 0, calls: 0 };
  const body = async ({ addHost }) => {
    const pair = await connect(addHost());
    const { seconds, result } = await timed(() => loop(pair, rounds));
    total.seconds += seconds;
    total.calls += result;
    await pair.part();
  };
  await runSeeds(body, { runs: SEEDS });
  return total;
}

async function callsRow(label, loop, ROUNDS) {
  const [c, typeScript] = (
    await inTurns(
      [
        () => fromC({ ROUNDS, TRANSFERS: Number(loop === transfers) }),
        () => fromTypeScript(loop, ROUNDS),
      ],
      3,
    )
  ).map((runs) => runs.map(({ calls, seconds }) => calls / seconds));
  return [label, millions(c), millions(typeScript), times(c, typeScript)];
}

async function seedsRow(label, flags) {
  const runs = 1000;
  const sample = () =>
    ndkpi(`test-driver --runs ${runs}${flags}`, pathOf("../apps/c-ping-pong/src"));
  const [timings] = await inTurns([sample], 3);
  return [label, figure(ratesOf(timings, runs), "seeds/s")];
}

export async function run() {
  section("C drivers: NDK calls under the verifier, from C, from TypeScript, and the ratio", [
    await callsRow("posts, polls and arms, in batches of 8", transfers, 1500),
    await callsRow("the cheapest call, NdkGetLocalTokenFromMr", tokens, 50_000),
  ]);
  section("C drivers: the sample, as a whole command", [
    await seedsRow("without faults", ""),
    await seedsRow("with faults", " --faults"),
  ]);
}
