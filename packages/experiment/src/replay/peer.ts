import { DEFAULT_HOST } from "../machine/host.ts";
import type { Assumptions } from "../machine/setup.ts";
import { End } from "../measurement/end.ts";
import type { TestBed } from "../measurement/test-bed.ts";

const PEER_HOST = "server";
const FREE = { deliveryNs: 0, interruptCostNs: 0, completionCostNs: 0, workCostNs: 0 };

/** A generated loop's server: the client's twin, or else one that adds only the service time. */
export function openServer(bed: TestBed, inFlight: number): Promise<End> {
  const { assumptions, control } = bed;
  if (assumptions.bothEnds) return End.open(bed, PEER_HOST, assumptions, control);
  const idle: Assumptions = { ...assumptions, ...DEFAULT_HOST, ...FREE, cqDepth: inFlight };
  return End.open(bed, PEER_HOST, idle, null);
}

/** A recorded server's CQs, if they are moderated. Its costs are already in the recorded latencies. */
export async function openRecordedPeer(bed: TestBed): Promise<End | null> {
  const { assumptions, control } = bed;
  if (!assumptions.bothEnds) return null;
  return End.open(bed, PEER_HOST, { ...assumptions, ...FREE }, control);
}
