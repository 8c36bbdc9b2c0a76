import { simulate } from "@ndkpi/experiment";
import { median, millions, ndkpi, section, timed, times } from "./measure.js";
import { MACHINE_FLAGS, MODEL, peer, timesNs } from "./peers.js";

const LONG = 40_000_000;
const generated = (completions) =>
  ndkpi(
    `simulate --poisson 1e6 --completions ${completions} --interval 50 --count 16 ${MACHINE_FLAGS}`,
  );

export async function run() {
  const peers = {};
  for (const name of ["C loop", "SimPy", "ns-3"]) peers[name] = await peer(name);
  const ns3 = peers["ns-3"];
  const library = await median(() =>
    timed(() => simulate({ ...MODEL, workload: { kind: "recording", timesNs } })),
  );
  const { interrupts, latencyNs } = library.result;
  if (
    ns3.perSecond &&
    (ns3.interrupts !== interrupts || Math.abs(ns3.meanNs - latencyNs.mean) > 0.001)
  ) {
    throw new Error(
      `ns-3 counts ${ns3.interrupts} interrupts and a mean of ${ns3.meanNs} ns, ndkpi ${interrupts} and ${latencyNs.mean}.`,
    );
  }
  const short = await median(() => generated(LONG / 10));
  const long = await median(() => generated(LONG));

  const row = (label, perSecond) => [label, millions(perSecond), times(perSecond, ns3.perSecond)];
  section("Replay: completions per second, and the ratio to ns-3", [
    ...Object.entries(peers).map(([name, { perSecond, note }]) =>
      note ? [name, note] : row(name, perSecond),
    ),
    row("simulate(), the same arrivals", timesNs.length / library.seconds),
    row("ndkpi simulate, 40 million, whole command", LONG / long.seconds),
  ]);
  section("Replay: 40 million completions against 4 million", [
    ["time", `${long.seconds.toFixed(2)} s`, times(long.seconds, short.seconds)],
    ["peak memory", `${long.peakMb.toFixed(0)} MB`, times(long.peakMb, short.peakMb)],
  ]);
}
