import * as ndk from "@ndkpi/types";
import { alteredProvider } from "../simulated-fixture.ts";
import { making, notesOn } from "./kit.ts";

const { MAXULONG, STATUS_PENDING, STATUS_SUCCESS } = ndk;

const moderating = (entry, adapter) =>
  alteredProvider({ NdkControlCqInterruptModeration: entry }, adapter);
/** Applies other settings than it was given. */
const misreading = (change) =>
  moderating(
    ({ real }, cq, ...settings) => real(cq, ...settings) || real(cq, ...change(...settings)),
  );

export const MODERATION = [
  [
    "pends the moderation call",
    moderating(({ real }, ...args) => real(...args) || STATUS_PENDING),
    "the flag decides between success and STATUS_NOT_SUPPORTED",
    /moderation-pending/,
  ],
  [
    "sets the flag, but does not support moderation",
    moderating(() => ndk.STATUS_NOT_SUPPORTED),
    "the flag decides between success and STATUS_NOT_SUPPORTED",
    /moderation-wrong-status.* STATUS_NOT_SUPPORTED where/,
  ],
  [
    "takes settings without the flag",
    moderating(() => STATUS_SUCCESS, "unmoderated"),
    "the flag decides between success and STATUS_NOT_SUPPORTED",
    /Expected STATUS_NOT_SUPPORTED, not STATUS_SUCCESS/,
  ],
  [
    "refuses an interval above its maximum",
    moderating(({ real }, cq, us, count) =>
      us > 4095 ? ndk.STATUS_INVALID_PARAMETER : real(cq, us, count),
    ),
    "the flag decides between success and STATUS_NOT_SUPPORTED",
    /not STATUS_INVALID_PARAMETER/,
  ],
  [
    "takes the invalid mix",
    moderating(({ real }, ...args) => real(...args) && STATUS_SUCCESS),
    "MAXULONG with an unreachable count is the invalid mix",
    /Expected STATUS_INVALID_PARAMETER_MIX/,
  ],
  [
    "takes a count equal to the depth for one above it",
    moderating(({ real }, cq, us, count) =>
      real(cq, us, count === cq.hardware.depth ? MAXULONG : count),
    ),
    "the count bounds what gathers",
    /no callback within 0 µs of completion 16/,
  ],
  [
    "moderates a new CQ",
    making("NdkCreateCq", (cq) => cq.moderate(50, 8)),
    "a new CQ is unmoderated",
    /no callback/,
  ],
  [
    "shares one setting among its CQs",
    alteredProvider({
      NdkControlCqInterruptModeration({ real, host }, cq, ...settings) {
        notesOn(host).settings = settings;
        return real(cq, ...settings);
      },
      NdkArmCq({ real, host }, cq, type) {
        cq.moderate(...(notesOn(host).settings ?? [0, 0]));
        real(cq, type);
      },
    }),
    "settings hold for their own CQ only",
    /no callback/,
  ],
  [
    "rounds the interval up",
    misreading((us, count) => [Math.ceil(us / 64) * 64, count]),
    "the interval bounds the deferral",
    /no callback within 1 µs of/,
  ],
  [
    "restarts the timer at each completion",
    alteredProvider({}, { name: "restarting", timerStart: "last-completion" }),
    "later completions do not extend the interval",
    /steady stream/,
  ],
  [
    "interrupts one completion late",
    misreading((us, count) => [us, count + 1]),
    "the count bounds what gathers",
    /no callback within 0 µs of completion 2/,
  ],
  [
    "reads an interval of 0 as no timer",
    misreading((us, count) => [us || MAXULONG, count]),
    "an interval of 0 is off, whatever the count",
    /no callback/,
  ],
  [
    "reads a count of 0 as no count",
    misreading((us, count) => [us, count || MAXULONG]),
    "a count of 0 or 1 is off, whatever the interval",
    /no callback/,
  ],
  [
    "drops a call while it applies the one before",
    moderating(({ real, host }, cq, ...settings) => {
      if (notesOn(cq).busyUntilNs > host.nowNs) return STATUS_SUCCESS;
      notesOn(cq).busyUntilNs = host.nowNs + 1;
      return real(cq, ...settings);
    }),
    "of several calls in a row, the last one wins",
    /no callback/,
  ],
  [
    "drops settings that come at DISPATCH_LEVEL",
    moderating(({ real, host }, ...args) =>
      host.currentIrql === ndk.DISPATCH_LEVEL ? STATUS_SUCCESS : real(...args),
    ),
    "settings can be changed from the CQ's callback",
    /no callback within 0 µs of completion 2/,
  ],

  [
    "restarts the timer at a second arm",
    alteredProvider({
      NdkArmCq({ real }, cq, type) {
        if (cq.hardware.held === 0) real(cq, type);
        else cq.moderate(10_000, MAXULONG);
      },
    }),
    "a second arm does not extend the interval",
    /armed again/,
  ],
  [
    "doubles the interval",
    misreading((us, count) => [Math.min(2 * us, MAXULONG - 1), count]),
    [
      "the interval bounds the deferral of a solicited event",
      "a count above the depth leaves the interval in control",
    ],
    /no callback within/,
  ],
  [
    "ignores the count beside an interval of MAXULONG",
    misreading((us, count) => (us === MAXULONG ? [us - 1, MAXULONG] : [us, count])),
    "an interval of MAXULONG leaves the count in control",
    /no callback/,
  ],
  [
    "keeps the first settings of an arm",
    moderating(({ real }, cq, ...settings) => {
      if (notesOn(cq).isSet) return STATUS_SUCCESS;
      notesOn(cq).isSet = cq.hardware.armType !== null;
      return real(cq, ...settings);
    }),
    "settings can be changed while the CQ is armed",
    /no callback at once/,
  ],
  [
    "hides completions until it interrupts",
    alteredProvider({
      NdkGetCqResultsEx: ({ real }, cq, ...rest) =>
        cq.hardware.armType === null ? real(cq, ...rest) : 0,
    }),
    "moderation defers the interrupt, not the completion",
    /in vain for 1 completions/,
  ],
];
