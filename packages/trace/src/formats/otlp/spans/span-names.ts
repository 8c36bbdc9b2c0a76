/** The version of the spans' layout, which every resource of a trace carries. */
export const TRACE_FORMAT_VERSION = 1;

/** The spans that ndkpi writes and reads. docs/reference/spans.md describes each. */
export const SPAN_NAMES = {
  /** From the opening of a window to the raising of its interrupt. */
  interrupt: "ndk.cq.interrupt",
  /** From placement to the start of handling. Its parent is the interrupt that led to the poll. */
  completion: "ndk.cq.completion",
  /** From the call until its settings took effect, were superseded, or were refused. */
  moderation: "ndk.cq.moderation",
  /** An instant. */
  arm: "ndk.cq.arm",
  /** An instant: the CQ was created, resized, failed or was closed. */
  state: "ndk.cq.state",
  /** An instant: the trace ends while the CQ is open. Like "closed", it shows that no last span is missing. */
  traceEnd: "ndk.cq.trace_end",
} as const;

/** The attributes of those spans and of their resources. */
export const ATTRIBUTE_NAMES = {
  /** On the resource, beside `host.name`. */
  formatVersion: "ndk.trace.format_version",
  /** On the resource: the share of interrupts, with their completions and arms, that was kept. */
  sampleRatio: "ndk.trace.sample_ratio",
  /** On the resource: the same for all of a run's hosts, and different for any other run. */
  runId: "ndk.run.id",
  /** On the resource: what the run was, for people. */
  runName: "ndk.run.name",
  /** On the resource: a digest of all that the command's run was made from. */
  runInputs: "ndk.run.inputs",

  /** On metrics, and on spans whose resource is not their host. */
  hostName: "ndk.host.name",
  /** On every span. */
  cqId: "ndk.cq.id",
  /** On every span: numbers a CQ's events from 0, with no gap. It numbers the start, but an interrupt's raising. */
  sequence: "ndk.sequence",

  /** On state spans: "created", "resized", "failed" or "closed". */
  state: "ndk.cq.state",
  /** On state spans. */
  depth: "ndk.cq.depth",
  /** On state spans. */
  cpu: "ndk.cq.cpu",
  /** On a CQ's last span: how many CQs the run has traced, so that a reader can miss one. */
  cqCount: "ndk.trace.cq_count",
  /** On moderation spans and "failed" state spans: an NTSTATUS, by name. */
  status: "ndk.status",

  /** On arm spans: "any", "solicited" or "errors". */
  armType: "ndk.arm.type",

  cause: "ndk.interrupt.cause",
  tally: "ndk.interrupt.tally",
  deferralNs: "ndk.interrupt.deferral_ns",
  /** From the raising to the consumer's callback. Absent if the CQ closed first. */
  callbackDelayNs: "ndk.interrupt.callback_delay_ns",

  /** On interrupt spans, and on moderation spans that were applied: the settings in force. */
  intervalUs: "ndk.moderation.interval_us",
  count: "ndk.moderation.count",
  /** On moderation spans: the call's arguments. */
  requestedIntervalUs: "ndk.moderation.requested_interval_us",
  requestedCount: "ndk.moderation.requested_count",
  /** "applied", "superseded", "refused", or "unapplied" if the trace ended first. */
  moderationOutcome: "ndk.moderation.outcome",

  /** "handled"; or "unhandled" if no poll took it, and its span ends with the CQ or the trace. */
  completionOutcome: "ndk.completion.outcome",
  /** Present, and true, if it matches a SOLICITED arm. */
  solicited: "ndk.completion.solicited",
  /** Present, and true, if it completes a send of the CQ's own host. */
  send: "ndk.completion.send",
  /** From placement to the poll that took it. */
  queuedNs: "ndk.completion.queued_ns",
  /** That poll's place in the CQ's sequence. The completions of one poll share it. */
  pollSequence: "ndk.completion.poll_sequence",
} as const;
