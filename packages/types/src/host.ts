import type { OID_NDK_SET_STATE, OidAnswers } from "./interface/management.ts";
import type { NDK_ADAPTER, NDK_CQ } from "./interface/objects.ts";
import type { NDK_OBJECT } from "./interface/structures.ts";
import type { MDL, NTSTATUS, Out } from "./windows/kernel-types.ts";

/** What a driver gets from Windows besides the adapter. */
export interface NdkHost {
  /** The adapter's IP addresses. */
  readonly addresses: readonly string[];
  /** The time, in whole nanoseconds. */
  readonly nowNs: number;
  readonly cpuCount: number;
  /** The CPU that runs the caller. Code that resumes from an `await` is a thread on CPU 0. */
  readonly currentCpu: number;
  /** DISPATCH_LEVEL in callbacks and deferred work, PASSIVE_LEVEL in queued work and after an `await`. */
  readonly currentIrql: number;

  /** Opens the adapter. PASSIVE_LEVEL only. */
  openAdapter(ppNdkAdapter: Out<NDK_ADAPTER>): NTSTATUS;
  /** Settles once every object of the adapter is closed. Never call it from a callback. */
  closeAdapter(pNdkAdapter: NDK_ADAPTER): Promise<void>;

  /** Queues `work` as a DPC. It runs once the CPU is free and has spent `costNs` on it. */
  defer(work: () => void, costNs?: number, cpu?: number): void;
  /** Runs `work` on the current CPU after `delayNs`, without keeping that CPU busy. */
  after(delayNs: number, work: () => void): void;

  // Every simulated host has the next seven. They are optional for a host of your own.
  /** Goes on with the running DPC, once the CPU has handled what it polled. Else it is `defer`. */
  resume?(work: () => void, cpu?: number): void;
  /** Queues `work` for the CPU's thread. It runs once DPCs have left that thread `costNs` for it. */
  queueWork?(work: () => void, costNs?: number, cpu?: number): void;
  /** Has the thread of `cq`'s CPU poll until there is an entry or `limitNs` is over, then run `work`. */
  spin?(cq: NDK_CQ, limitNs: number, work: () => void): void;
  /** Asks the adapter's driver for its counters, its connections or its endpoints. */
  queryOid?<Oid extends keyof OidAnswers>(oid: Oid): OidAnswers[Oid];
  /** Enables NDK on the adapter, or disables it. */
  setOid?(oid: typeof OID_NDK_SET_STATE, enabled: boolean): NTSTATUS;
  /**
   * Calls `listener` in a thread at NetEventNDKDisable. The consumer must then close the adapter.
   * Returns a function that stops listening.
   */
  onNdkDisable?(listener: () => void): () => void;
  /** Why calls or requests fail on this object, or on the queue pairs of this CQ. Null if unknown. */
  causeOf?(object: NDK_OBJECT): string | null;

  /** Pins `bytes`. Neighbouring views of one buffer get neighbouring addresses. */
  allocateMdl(bytes: Uint8Array): MDL;
  /** Undoes `allocateMdl`. */
  freeMdl(mdl: MDL): void;
}
