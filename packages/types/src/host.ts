import type { NDK_ADAPTER } from "./interface/objects.ts";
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
  /** DISPATCH_LEVEL in callbacks and deferred work, PASSIVE_LEVEL after an `await`. */
  readonly currentIrql: number;

  /** Opens the adapter. PASSIVE_LEVEL only. */
  openAdapter(ppNdkAdapter: Out<NDK_ADAPTER>): NTSTATUS;
  /** Settles once every object of the adapter is closed. Never call it from a callback. */
  closeAdapter(pNdkAdapter: NDK_ADAPTER): Promise<void>;

  /** Queues `work` as a DPC. It runs once the CPU is free and has spent `costNs` on it. */
  defer(work: () => void, costNs?: number, cpu?: number): void;
  /** Runs `work` on the current CPU after `delayNs`, without keeping that CPU busy. */
  after(delayNs: number, work: () => void): void;

  /** Pins `bytes`. Neighbouring views of one buffer get neighbouring addresses. */
  allocateMdl(bytes: Uint8Array): MDL;
  /** Undoes `allocateMdl`. */
  freeMdl(mdl: MDL): void;
}
