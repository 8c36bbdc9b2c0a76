import {
  resolveModeration,
  STATUS_INVALID_PARAMETER_MIX,
  STATUS_NOT_SUPPORTED,
  STATUS_PENDING,
  STATUS_SUCCESS,
  statusName,
} from "@ndkpi/types";
import type { Call, Check, Tracked, Watch } from "./check.ts";

interface CqState {
  depth: number;
  resizes: number;
  /** An arm made while an interrupt is on its way earns a callback of its own, so arms are counted. */
  unansweredArms: number;
  everArmed: boolean;
  /** How many completions each of its queues can have outstanding. */
  readonly demands: Map<Tracked, number>;
}

/** Moderation, arming and depth. */
export function cqCheck(watch: Watch): Check {
  const states = new Map<Tracked | undefined, CqState>();
  const srqDepths = new WeakMap<Tracked, number>();

  function checkModeration({ object, args }: Call, state: CqState, status: number): void {
    const [intervalUs, count] = args.slice(1) as [number, number];
    const expected = resolveModeration(
      { intervalUs, count },
      { depth: state.depth, supported: watch.supportsModeration },
    ).status;
    // While a resize is pending, either depth may be the one that counts.
    const isMix =
      state.resizes > 0
        ? status === STATUS_INVALID_PARAMETER_MIX
        : expected === STATUS_INVALID_PARAMETER_MIX;
    if (!watch.supportsModeration)
      watch.report(
        "moderation-without-flag",
        object,
        "The adapter does not set the moderation flag",
      );
    else if (isMix)
      watch.report(
        "invalid-moderation-mix",
        object,
        `An interval of MAXULONG came with a count of ${count}, on a depth of ${state.depth}`,
      );

    const wrong =
      (status === STATUS_NOT_SUPPORTED) === watch.supportsModeration ||
      (watch.supportsModeration && (status === STATUS_INVALID_PARAMETER_MIX) !== isMix);
    if (status === STATUS_PENDING)
      watch.report(
        "moderation-pending",
        object,
        "NdkControlCqInterruptModeration returned STATUS_PENDING",
      );
    else if (wrong)
      watch.report(
        "moderation-wrong-status",
        object,
        `The moderation call returned ${statusName(status)} where ${statusName(expected)} was due`,
      );
  }

  function addDemand(ndk: unknown, queue: Tracked, depth: number): void {
    const cq = watch.tracked(ndk);
    const state = states.get(cq);
    if (!cq || !state) return;
    state.demands.set(queue, (srqDepths.has(queue) ? 0 : (state.demands.get(queue) ?? 0)) + depth);
    const total = [...state.demands].reduce(
      (sum, [{ state }, each]) => sum + (state === "closed" ? 0 : each),
      0,
    );
    if (total > state.depth)
      watch.report(
        "cq-too-shallow",
        cq,
        `The CQ's queues can complete ${total} requests, but its depth is ${state.depth}`,
      );
  }

  function onCreated({ name, args }: Call, made: Tracked): void {
    if (name === "NdkCreateCq")
      states.set(made, {
        depth: args[1] as number,
        resizes: 0,
        unansweredArms: 0,
        everArmed: false,
        demands: new Map(),
      });
    if (name === "NdkCreateSrq") srqDepths.set(made, args[1] as number);
    if (!name.startsWith("NdkCreateQp")) return;
    const srq = name === "NdkCreateQpWithSrq" && watch.tracked(args[3]);
    addDemand(args[1], srq || made, srq ? (srqDepths.get(srq) ?? 0) : (args[4] as number));
    addDemand(args[2], made, args[5] as number);
  }

  return {
    before({ name, object }) {
      const state = states.get(object);
      if (state && name === "NdkResizeCq") state.resizes++;
      if (!state || name !== "NdkArmCq") return;
      state.unansweredArms++;
      state.everArmed = true;
    },
    after(call, returned) {
      const state = states.get(call.object);
      if (state && call.name === "NdkControlCqInterruptModeration")
        checkModeration(call, state, returned as number);
    },
    ended(call, status, made) {
      if (made) onCreated(call, made);
      const state = states.get(call.object);
      if (!state || call.name !== "NdkResizeCq") return;
      state.resizes--;
      if (status === STATUS_SUCCESS) state.depth = call.args[1] as number;
    },
    event(object) {
      const state = states.get(object);
      if (!state) return;
      if (state.unansweredArms > 0) state.unansweredArms--;
      else if (state.everArmed)
        watch.report(
          "callback-twice-for-one-arm",
          object,
          "A notification came though every arm had been answered",
        );
      else
        watch.report(
          "callback-without-arm",
          object,
          "A notification came though the CQ was never armed",
        );
    },
  };
}
