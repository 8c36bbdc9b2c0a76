// For the other ndkpi packages alone: any release may change what is not in the index.

export { checkOptions, type MemoryManager, Random } from "@ndkpi/rnic/internal";
export { canonicalText } from "./connections/addresses.ts";
export { counted } from "./driver/counted.ts";
export { FALLIBLE_CALLS } from "./driver/fallible-calls.ts";
export * from "./index.ts";
export { describeUnpolled } from "./objects/cq.ts";
export { Courier } from "./simulation/courier.ts";
export { Placer } from "./simulation/placer.ts";
export { manageMemory } from "./simulation/simulated-host.ts";
export { waitsIn } from "./simulation/simulation.ts";
