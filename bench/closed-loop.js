import { simulate } from "@ndkpi/experiment";
import { median, millions, section, timed, times } from "./measure.js";
import { MODEL, peer } from "./peers.js";

const ROUND_TRIPS = 3_000_000;

async function roundTripsPerSecond(inFlight, connections) {
  const workload = {
    kind: "closed-loop",
    inFlight,
    connections,
    serviceNs: 10_000,
    completions: ROUND_TRIPS,
  };
  return ROUND_TRIPS / (await median(() => timed(() => simulate({ ...MODEL, workload })))).seconds;
}

export async function run() {
  const ns3 = await peer("ns-3");
  const shallow = await roundTripsPerSecond(32, 1);
  const one = await roundTripsPerSecond(1000, 1);
  const many = await roundTripsPerSecond(1000, 1000);
  section("Closed loop: round trips per second, and the ratio to ns-3's replay", [
    ["32 in flight", millions(shallow), times(shallow, ns3.perSecond)],
    ["1,000 in flight on 1 connection", millions(one), times(one, ns3.perSecond)],
    ["1,000 in flight on 1,000 connections", millions(many), times(many, ns3.perSecond)],
    ["cost of a message, 1,000 connections against 1", "", times(one, many)],
  ]);
}
