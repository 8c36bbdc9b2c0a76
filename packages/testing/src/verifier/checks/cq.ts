import {
  NDK_ADAPTER_FLAG_CQ_INTERRUPT_MODERATION_SUPPORTED,
  resolveModeration,
  STATUS_INVALID_PARAMETER_MIX,
  STATUS_NOT_SUPPORTED,
  STATUS_PENDING,
  STATUS_SUCCESS,
  statusName,
} from "@ndkpi/types";
import type { Call, Check, Tracked, Watch } from "../rules/check.ts";

interface CqState {
  depth: number;
  resizes: number;
  /** An arm made while an interrupt is on its way earns a callback of its own, so arms are counted. */
  unansweredArms: number;
  everArmed: boolean;
}

/** Moderation and arming. */
export function cqCheck(watch: Watch): Check {
  const states = new Map<Tracked | undefined, CqState>();

  function checkModeration({ object, args }: Call, state: CqState, status: number): void {
    const [intervalUs, count] = args.slice(1) as [number, number];
    const supported = watch.has(NDK_ADAPTER_FLAG_CQ_INTERRUPT_MODERATION_SUPPORTED);
    const expected = resolveModeration(
      { intervalUs, count },
      { depth: state.depth, supported },
    ).status;
    // While a resize is pending, either depth may be the one that counts.
    const isMix =
      state.resizes > 0
        ? status === STATUS_INVALID_PARAMETER_MIX
        : expected === STATUS_INVALID_PARAMETER_MIX;
    if (!supported)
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
      (status === STATUS_NOT_SUPPORTED) === supported ||
      (supported && (status === STATUS_INVALID_PARAMETER_MIX) !== isMix);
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
      if (made && call.name === "NdkCreateCq")
        states.set(made, {
          depth: call.args[1] as number,
          resizes: 0,
          unansweredArms: 0,
          everArmed: false,
        });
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
