/**
 * Simulated hosts, and the virtual time that they share.
 * @module ndkpi/provider
 */

export { FREEDOMS, type Freedom } from "@ndkpi/rnic";
export type { FallibleCall } from "./driver/fallible-calls.ts";
export { HangError } from "./driver/hang-error.ts";
export type { FaultKind, InjectedFault } from "./faults/seeded-faults.ts";
export type { PlacementOptions, Times } from "./simulation/placement-stream.ts";
export type {
  AdapterOptions,
  CqHandle,
  SimulatedHost,
  SrqHandle,
} from "./simulation/simulated-host.ts";
export {
  type HostOptions,
  type RunOptions,
  Simulation,
  type SimulationOptions,
} from "./simulation/simulation.ts";
