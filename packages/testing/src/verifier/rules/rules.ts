interface Rule {
  readonly blames: "consumer" | "provider";
  readonly severity: "error" | "warning";
  readonly fix: string;
}

const consumer = (fix: string, severity: Rule["severity"] = "error"): Rule => ({
  blames: "consumer",
  severity,
  fix,
});
const provider = (fix: string): Rule => ({ blames: "provider", severity: "error", fix });

export type RuleName =
  | "moderation-without-flag"
  | "invalid-moderation-mix"
  | "overlapping-calls"
  | "irql-too-high"
  | "use-after-close"
  | "deferred-chain-not-ended"
  | "object-never-closed"
  | "send-buffer-reused"
  | "creation-assumed-inline"
  | "cq-too-shallow"
  | "moderation-pending"
  | "moderation-wrong-status"
  | "callback-without-arm"
  | "callback-twice-for-one-arm"
  | "overlapping-callbacks"
  | "callback-after-close"
  | "call-completed-twice"
  | "request-completed-twice"
  | "request-completed-wrongly"
  | "request-out-of-order"
  | "request-never-completed"
  | "call-out-of-order"
  | "connection-reused"
  | "wrong-kind-of-region"
  | "over-limit"
  | "feature-without-flag"
  | "invalid-argument"
  | "read-sink-missing"
  | "memory-released-in-use"
  | "mapping-still-registered"
  | "adapter-closed-in-callback"
  | "silent-slots-not-freed";

export const RULES: Record<RuleName, Rule> = {
  "moderation-without-flag": consumer(
    "Check AdapterFlags for NDK_ADAPTER_FLAG_CQ_INTERRUPT_MODERATION_SUPPORTED first, and run unmoderated without it.",
  ),
  "invalid-moderation-mix": consumer(
    "Pass an interval below MAXULONG, or a count of at most the CQ's depth.",
  ),
  "overlapping-calls": consumer(
    "Make these calls from one CPU, or queue the second only after the first has returned.",
  ),
  "irql-too-high": consumer("Make the call from a thread, not from a callback or deferred work."),
  "use-after-close": consumer(
    "Stop all use of an object before calling its close, also in callbacks that come until the close completes.",
  ),
  "deferred-chain-not-ended": consumer(
    "Post the last request of a chain without NDK_OP_FLAG_DEFER.",
  ),
  "object-never-closed": consumer("Close every object, and wait for each close that pends."),
  "send-buffer-reused": consumer(
    "Leave the buffer alone until its completion has been polled, or send it inline.",
  ),
  "creation-assumed-inline": consumer(
    "On STATUS_PENDING, take the object from the completion callback.",
    "warning",
  ),
  "cq-too-shallow": consumer(
    "Make the CQ as deep as all the queues that complete on it, or bound what is outstanding.",
    "warning",
  ),
  "call-out-of-order": consumer(
    "Make the earlier call first, and wait for its completion if it returns STATUS_PENDING.",
  ),
  "connection-reused": consumer("Create a new queue pair and a new connector for each connection."),
  "wrong-kind-of-region": consumer(
    "Create and initialise the region for what it is used for: ordinary registration, fast registration, or fast registration with remote access.",
  ),
  "over-limit": consumer(
    "Read the limits with NdkQueryAdapterInfo, and keep within them and within what the queue was created with.",
  ),
  "feature-without-flag": consumer("Check NDK_ADAPTER_INFO first, and do without the feature."),
  "invalid-argument": consumer("Correct the argument. A provider need not check it."),
  "read-sink-missing": consumer(
    "Read into a region that was registered or fast-registered with the RDMA_READ_SINK flag.",
  ),
  "memory-released-in-use": consumer(
    "First poll the completions of the requests that use the memory, or close their queue pair. Free an MDL last.",
  ),
  "mapping-still-registered": consumer(
    "Invalidate the fast registration, or close its region, before releasing the mapping.",
    "warning",
  ),
  "adapter-closed-in-callback": consumer("Signal a thread, and close the adapter there."),
  "silent-slots-not-freed": consumer(
    "Post a request without the silent flag now and then, and poll its completion before the queue has gone round.",
    "warning",
  ),
  "moderation-pending": provider(
    "Return STATUS_SUCCESS at once, and apply the settings afterwards.",
  ),
  "moderation-wrong-status": provider(
    "Return STATUS_NOT_SUPPORTED exactly when the flag is clear, and STATUS_INVALID_PARAMETER_MIX exactly for the invalid mix.",
  ),
  "callback-without-arm": provider("Call the notification callback only to answer NdkArmCq."),
  "callback-twice-for-one-arm": provider("Clear the arm before calling the notification callback."),
  "overlapping-callbacks": provider(
    "Hold a notification back until the CQ's running callback has returned.",
  ),
  "callback-after-close": provider(
    "Keep a close pending until the object's last callback has returned.",
  ),
  "call-completed-twice": provider(
    "Call a completion routine once, and only for a call that returns STATUS_PENDING.",
  ),
  "request-completed-twice": provider("Retire a request when its completion is placed."),
  "request-completed-wrongly": provider(
    "Give no completion for a post that failed, or for a silent request that succeeded.",
  ),
  "request-out-of-order": provider(
    "Complete each queue's requests in the order in which they were posted.",
  ),
  "request-never-completed": provider(
    "Complete every accepted request, also at a flush, a disconnect or a close. If the CQ died, arming it would have told.",
  ),
};
