import { Connections } from "../ledgers/connections.ts";
import { Memory } from "../ledgers/memory.ts";
import type { Check, Watch } from "../rules/check.ts";
import { buffersCheck } from "./buffers.ts";
import { closingCheck } from "./closing.ts";
import { cqCheck } from "./cq.ts";
import { cqDepthCheck } from "./cq-depth.ts";
import { creationCheck } from "./creation.ts";
import { handshakeCheck } from "./handshake.ts";
import { irqlCheck } from "./irql.ts";
import { limitsCheck } from "./limits.ts";
import { MappingCheck } from "./mappings.ts";
import { overlapCheck } from "./overlap.ts";
import { regionCheck } from "./regions.ts";
import { RequestCheck } from "./requests.ts";

/** Every family of rules, in the order in which they see a call. */
export function checksFor(watch: Watch, callDurationNs: number): Check[] {
  const connections = new Connections(watch);
  const memory = new Memory(watch);
  const mappings = new MappingCheck(watch, memory, connections);
  return [
    irqlCheck(watch),
    closingCheck(watch),
    creationCheck(watch),
    overlapCheck(watch, callDurationNs),
    limitsCheck(watch),
    cqCheck(watch),
    cqDepthCheck(watch),
    handshakeCheck(watch, connections),
    regionCheck(watch, memory),
    buffersCheck(watch, memory),
    mappings,
    new RequestCheck(watch, memory, connections, mappings),
    // Last, so that each rule sees the state that a call found.
    connections,
    memory,
  ];
}
