/**
 * Adapter profiles, host costs and the machine's observer.
 * @module ndkpi/rnic
 */

export { FREEDOMS, type Freedom } from "./chaos/freedoms.ts";
export type { CpuUsage } from "./host/cpu-time.ts";
export { DEFAULT_HOST_COSTS, type HostCosts } from "./host/host-costs.ts";
export type { ObservedCq, Observer, PolledBatch } from "./machine/observer.ts";
export type { AdapterLimits } from "./profiles/adapter-limits.ts";
export { BUILT_IN_PROFILES } from "./profiles/built-in-profiles.ts";
export { OptionError } from "./profiles/options.ts";
export {
  type AdapterProfile,
  type AdapterProfileInput,
  parseProfile,
  type TimerStart,
} from "./profiles/profile.ts";
export { ClockRangeError } from "./time/clock.ts";
