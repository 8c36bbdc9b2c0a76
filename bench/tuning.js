import { tune } from "@ndkpi/experiment";
import { Distribution } from "@ndkpi/trace/internal";
import { figure, inTurns, millions, ndkpi, ratesOf, secondsOf, section, times } from "./measure.js";
import { MACHINE_FLAGS, MODEL, peer, peerRates } from "./peers.js";

const COMPLETIONS = 1_000_000;
const multiples = (step, count) => Array.from({ length: count }, (_, index) => step * (index + 1));
const GRID = { intervalsUs: multiples(4, 40), counts: multiples(2, 25) };
const SETTINGS = GRID.intervalsUs.length * GRID.counts.length;
const tuned = (flags) => () =>
  ndkpi(`tune --poisson 1e6 --completions ${COMPLETIONS} ${MACHINE_FLAGS} ${flags}`);

/** Settings that must run the same share a run. Every latency that is really worked out passes through `add`. */
async function shareThatRan() {
  const { add } = Distribution.prototype;
  let latencies = 0;
  Distribution.prototype.add = function (value, count = 1) {
    latencies += count;
    add.call(this, value, count);
  };
  const workload = { kind: "poisson", ratePerSecond: 1e6, completions: COMPLETIONS };
  const { deliveryNs, interruptCostNs } = MODEL;
  await tune({ workload, deliveryNs, interruptCostNs, ...GRID, threads: 0 });
  Distribution.prototype.add = add;
  return latencies / COMPLETIONS / SETTINGS;
}

export async function run() {
  const [sweeps, cLoops, searches] = await inTurns([
    tuned(`--intervals ${GRID.intervalsUs} --counts ${GRID.counts}`),
    () => peer("C loop"),
    tuned("--max-p99-us 50"),
  ]);
  const cRates = peerRates(cLoops);
  const cSeconds = cRates.map((rate) => (SETTINGS * COMPLETIONS) / rate);
  const rates = ratesOf(sweeps, SETTINGS * COMPLETIONS);
  const share = await shareThatRan();
  const ranRates = rates.map((rate) => share * rate);
  section("Tuning a million completions, and the ratio to the C loop on one core", [
    ["C loop", millions(cRates)],
    [
      "sweep of 1,000 settings, for each completion and setting",
      millions(rates),
      times(rates, cRates),
    ],
    [
      `  only the ${Math.round(100 * share)}% of them that really ran`,
      millions(ranRates),
      times(ranRates, cRates),
    ],
    [
      "search for a p99, against 1,000 settings in C",
      figure(secondsOf(searches), "s"),
      times(secondsOf(searches), cSeconds),
    ],
  ]);
}
