import { simulate } from "@ndkpi/experiment";
import { inTurns, millions, ndkpi, ratesOf, section, timed, times } from "./measure.js";
import { MACHINE_FLAGS, MODEL, peer, peerRates, timesNs } from "./peers.js";

const LONG = 40_000_000;
const COMMAND = `simulate --poisson 1e6 --completions ${LONG} --interval 50 --count 16 ${MACHINE_FLAGS}`;

function checkAgainst(ns3, { interrupts, latencyNs }) {
  if (Number.isNaN(ns3.perSecond)) return;
  if (ns3.interrupts === interrupts && Math.abs(ns3.meanNs - latencyNs.mean) <= 0.001) return;
  throw new Error(
    `ns-3 counts ${ns3.interrupts} interrupts and a mean of ${ns3.meanNs} ns, ndkpi ${interrupts} and ${latencyNs.mean}.`,
  );
}

export async function run() {
  const [simPy, library, ns3, command] = await inTurns([
    () => peer("SimPy"),
    () => timed(() => simulate({ ...MODEL, workload: { kind: "recording", timesNs } })),
    () => peer("ns-3"),
    () => ndkpi(COMMAND),
  ]);
  checkAgainst(ns3[0], library[0].result);
  const row = (label, rates) => [label, millions(rates), times(rates, peerRates(ns3))];
  section("Replay: completions per second, and the ratio to ns-3", [
    ["ns-3", millions(peerRates(ns3))],
    row("SimPy", peerRates(simPy)),
    row("simulate(), the same arrivals", ratesOf(library, timesNs.length)),
    row("ndkpi simulate, 40 million, whole command", ratesOf(command, LONG)),
  ]);
}
