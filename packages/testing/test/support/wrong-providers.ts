import * as ndk from "@ndkpi/types";
import { alteredProvider } from "./simulated-fixture.ts";

const { MAXULONG, STATUS_PENDING, STATUS_SUCCESS } = ndk;
const ANY = ndk.NDK_CQ_NOTIFY_ANY;

/** What a wrong provider remembers about an object. */
const notes = new WeakMap();
const notesOn = (object) => notes.get(object) ?? notes.set(object, {}).get(object);

const moderating = (entry, adapter) =>
  alteredProvider({ NdkControlCqInterruptModeration: entry }, adapter);
/** Applies other settings than it was given. */
const misreading = (change) =>
  moderating(
    ({ real }, cq, ...settings) => real(cq, ...settings) || real(cq, ...change(...settings)),
  );
/** Passes its notifications through `relay(notify, cq, host)`. */
const notifying = (relay, entries = {}) =>
  alteredProvider({
    ...entries,
    NdkCreateCq({ real, host }, adapter, depth, callback, ...rest) {
      const relayed = (...given) =>
        relay((status = given[1]) => callback(given[0], status), rest.at(-1).value, host);
      const status = real(adapter, depth, relayed, ...rest);
      if (status === STATUS_SUCCESS)
        notesOn(rest.at(-1).value).notify = () => callback(rest[0], STATUS_SUCCESS);
      return status;
    },
  });
const arming = (entry, entries = {}) =>
  notifying((notify) => notify(), { NdkArmCq: entry, ...entries });
/** Hands out `change(entries)` in place of the entries that a poll took. */
const polling = (change) =>
  alteredProvider({
    NdkGetCqResultsEx({ real }, cq, results, limit) {
      const changed = change(
        results.slice(0, real(cq, results, limit)).map((each) => ({ ...each })),
      );
      Object.assign(results, changed);
      return changed.length;
    },
  });
/** Changes the flags, which are the last argument of the call. */
const flagged = (name, change) =>
  alteredProvider({ [name]: ({ real }, ...args) => real(...args.with(-1, change(args.at(-1)))) });

/** Each breaks one rule: what it does, the provider, the case that it fails, and the message. */
export const WRONG_PROVIDERS = [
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
    arming(({ real }, cq, type) => {
      notesOn(cq).moderated ??= cq.moderate(50, 8);
      real(cq, type);
    }),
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
    "calls back without an arm",
    alteredProvider({
      NdkCreateQp({ real }, pd, receiveCq, ...rest) {
        receiveCq.arm(ANY);
        return real(pd, receiveCq, ...rest);
      },
    }),
    "a CQ that is not armed makes no callback",
    /callback-without-arm/,
  ],
  [
    "does not clear the arm",
    notifying((notify, cq) => {
      notify();
      cq.arm(ANY);
    }),
    "many arms of an idle CQ give one callback",
    /made 2 callbacks in all, not 1/,
  ],
  [
    "calls back twice for one arm",
    notifying((notify) => [notify(), notify()]),
    "a poll does not clear the arm",
    /callback-twice-for-one-arm/,
  ],
  [
    "calls back once for each of many arms",
    notifying(
      (notify, cq) => {
        for (; notesOn(cq).arms > 0; notesOn(cq).arms--) notify();
      },
      {
        NdkArmCq({ real }, cq, type) {
          notesOn(cq).arms = (notesOn(cq).arms ?? 0) + 1;
          real(cq, type);
        },
      },
    ),
    "many arms of an idle CQ give one callback",
    /made 100 callbacks in all, not 1/,
  ],
  [
    "ignores what the CQ holds when it is armed, as Linux verbs may",
    arming(({ real }, cq, type) => cq.hardware.held === 0 && real(cq, type)),
    "a completion between the last poll and the arm is not lost",
    /in vain for a CQ's callback/,
  ],
  [
    "calls back from inside an arm",
    arming(({ real }, cq, type) => (cq.hardware.held > 0 ? notesOn(cq).notify() : real(cq, type))),
    "an arm inside a callback is answered after that callback returns",
    /overlapping-callbacks/,
  ],
  [
    "treats a solicited arm as an arm for any completion",
    arming(({ real }, cq) => real(cq, ANY)),
    "a solicited arm waits for a solicited send",
    /made 1 callbacks in all, not 0/,
  ],
  [
    "keeps the first of two arms",
    arming(({ real }, cq, type) => cq.hardware.armType === null && real(cq, type)),
    "a second arm gives the wider of the two types",
    /in vain for a CQ's callback/,
  ],
  [
    "hides an overrun",
    notifying((notify) => notify(STATUS_SUCCESS)),
    "an overrun is reported to an arm for errors, and ends the CQ",
    /Expected STATUS_BUFFER_OVERFLOW/,
  ],
  [
    "calls back after a close",
    alteredProvider({
      NdkCreateCq({ real, host }, adapter, depth, callback, context, ...rest) {
        notesOn(host).notify = () => callback(context, STATUS_SUCCESS);
        return real(adapter, depth, callback, context, ...rest);
      },
      NdkCloseCq({ real, host }, ...args) {
        host.after(10_000, notesOn(host).notify);
        return real(...args);
      },
    }),
    "a closed CQ does not answer its last arm",
    /callback-after-close/,
  ],
  [
    "closes a CQ under its queue pair",
    alteredProvider({
      NdkCloseCq({ real }, cq) {
        real(cq, () => {}, null);
        return STATUS_SUCCESS;
      },
    }),
    "a CQ's close waits for its queue pair",
    /while a successor was open/,
  ],
  [
    "ends a call both inline and through its callback",
    alteredProvider({
      NdkRegisterMr({ real, host }, ...args) {
        host.defer(() => args.at(-2)(args.at(-1), STATUS_SUCCESS));
        return real(...args);
      },
    }),
    "a read fetches from its offset",
    /call-completed-twice/,
  ],
  [
    "completes a request twice",
    polling((results) => results.flatMap((result) => [result, { ...result }])),
    "each request completes once across a flush",
    /request-completed-twice/,
  ],
  [
    "completes requests out of order",
    polling((results) => results.reverse()),
    "each request completes once across a flush",
    /^request-out-of-order/,
  ],
  [
    "loses cancelled requests",
    polling((results) => results.filter(({ Status }) => Status !== ndk.STATUS_CANCELLED)),
    "each request completes once across a flush",
    /in vain for 3 completions/,
  ],
  [
    "completes a silent request",
    flagged("NdkRead", (flags) => flags & ~ndk.NDK_OP_FLAG_SILENT_SUCCESS),
    "a silent request completes only if it fails",
    /request-completed-wrongly/,
  ],
  [
    "ignores a read fence",
    alteredProvider(
      {
        NdkSend: ({ real }, ...args) =>
          real(...args.with(-1, args.at(-1) & ~ndk.NDK_OP_FLAG_READ_FENCE)),
      },
      "mlx5",
    ),
    "a fenced send carries what the read before it fetched",
    /deep-equal/,
  ],
  [
    "gives every window the right to write",
    flagged("NdkBind", (flags) => flags | ndk.NDK_OP_FLAG_ALLOW_REMOTE_WRITE),
    "a window gives only its own rights",
    /in vain for the disconnect event/,
  ],
  [
    "keeps a window open after its region is deregistered",
    alteredProvider({ NdkDeregisterMr: ({ real }, ...args) => real(...args) && STATUS_SUCCESS }),
    "a window does not outlive its region's registration",
    /in vain for the disconnect event/,
  ],
  [
    "takes connections while it is paused",
    alteredProvider({ NdkControlConnectEvents: () => {} }),
    "a paused listener refuses requests until it resumes",
    /Expected STATUS_CONNECTION_REFUSED/,
  ],
];
