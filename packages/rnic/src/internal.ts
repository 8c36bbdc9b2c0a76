// For the other ndkpi packages alone: any release may change what is not in the index.

export { Random } from "./chaos/random.ts";
export { Pool } from "./collections/linked-queue.ts";
export { Ring } from "./collections/ring.ts";
export { effectiveModeration } from "./cq/effective-moderation.ts";
export { HardwareCq } from "./cq/hardware-cq.ts";
export * from "./index.ts";
export { type HostSetup, Machine } from "./machine/machine.ts";
export { World } from "./machine/world.ts";
export type { MemoryManager } from "./memory/address-space.ts";
export type { Grant, MemoryKey } from "./memory/memory-key.ts";
export { Flow, Packet } from "./network/flow.ts";
export { withLimits } from "./profiles/adapter-limits.ts";
export { resolveProfile } from "./profiles/built-in-profiles.ts";
export { checkOptions, refuseNewerFormat } from "./profiles/options.ts";
export { TIMER_STARTS } from "./profiles/profile.ts";
export { loweredLimits } from "./profiles/varied-limits.ts";
export { HardwareQp } from "./qp/hardware-qp.ts";
export type { QueueLimits, ReceiveQueue } from "./qp/receive-queue.ts";
export { RequestEngine } from "./qp/request-engine.ts";
export { OPERATION_NAMES, type WorkRequest } from "./qp/work-request.ts";
export type { Clock } from "./time/clock.ts";
export { Timer } from "./time/timer.ts";
