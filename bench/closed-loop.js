import { inTurns, millions, ndkpi, ratesOf, section, times } from "./measure.js";
import { MACHINE_FLAGS, peer, peerRates } from "./peers.js";

const ROUND_TRIPS = 3_000_000;

const loop = (inFlight, connections) => () =>
  ndkpi(
    `simulate --in-flight ${inFlight} --connections ${connections} --service-ns 10000 --completions ${ROUND_TRIPS} --interval 50 --count 16 ${MACHINE_FLAGS}`,
  );

export async function run() {
  const [ns3, ...loops] = await inTurns([
    () => peer("ns-3"),
    loop(32, 1),
    loop(1000, 1),
    loop(1000, 1000),
  ]);
  const [shallow, one, many] = loops.map((runs) => ratesOf(runs, ROUND_TRIPS));
  const row = (label, rates) => [label, millions(rates), times(rates, peerRates(ns3))];
  section("Closed loop: round trips per second, and the ratio to ns-3's replay", [
    row("32 in flight", shallow),
    row("1,000 in flight on 1 connection", one),
    row("1,000 in flight on 1,000 connections", many),
    ["cost of a message, 1,000 connections against 1", "", times(one, many)],
  ]);
}
