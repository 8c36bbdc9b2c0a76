/** A stack as the numbers of its call sites, outermost first. Below zero: the start of the function at minus that address. */
export type Trace = readonly number[];

/** What the kernel holds a driver to. The verifier's rules come on top. */
export const KERNEL_RULES = {
  "null-access":
    "Check the pointer before use. An allocation can fail, and a call that pends fills no out parameter.",
  "wild-access":
    "Find where the pointer came from. New pool holds 0xCD, and a new local variable 0xAA.",
  "pool-overrun": "Allocate more, or keep within what was allocated.",
  "use-after-free":
    "Give the memory up only when no thread, callback, timer or request can still reach it.",
  "double-free": "Free it on one path only.",
  "irql-too-high": "Release the spin lock first, or hand the work to a work item.",
  "irql-too-low": "Raise the IRQL first, or use the form of the call that does.",
  "invalid-kernel-call": "Correct the call. Windows need not check it, and may fail much later.",
  hang: "Make sure that every path, and every order of events, ends the wait.",
  deadlock: "Take locks in one order, and none that the caller holds already.",
  "endless-spin": "Give the loop an end, or wait for an event in its place.",
  "stack-overflow": "Bound the recursion, or move large variables to pool.",
  "left-at-unload": "Release it on every path, before DriverUnload returns or DriverEntry fails.",
  "assertion-failed": "Correct the code, or the assertion if the contract does not promise it.",
  "bug-check": "Remove the cause. On Windows this stops the machine.",
  "driver-entry-failed":
    "Check the interfaces, the adapter and the registry that the driver expects.",
  "test-failed": "Correct the driver, or the test.",
  "completions-unpolled": "Poll until the CQ is empty, and then arm it again.",
  "request-failed":
    "Post receives before the peer sends, and check each request's buffers and rights.",
  "no-ndk-call": "Give the host the interfaces that the driver expects.",
  "thread-outlives-driver": "Wait for the thread's own object, and not for an event that it sets.",
  "never-idle": "If the driver is meant to finish by itself, find what keeps it going.",
  "no-unload-routine": "Set DriverObject->DriverUnload, so that closing and leaks are checked too.",
} as const;

/** The kernel also reports these for the verifier, which does not get to see them in C. */
type VerifiersRule =
  "use-after-close" | "invalid-argument" | "object-never-closed" | "adapter-closed-in-callback";
export type KernelRule = keyof typeof KERNEL_RULES | VerifiersRule;

/** Something that the driver did wrong. */
export interface Mistake {
  readonly rule: string;
  readonly message: string;
  readonly trace: Trace;
}

/** Ends a run at its first mistake. */
export class Crash extends Error {
  constructor(readonly mistakes: readonly Mistake[]) {
    super(mistakes[0]?.message);
  }
}
