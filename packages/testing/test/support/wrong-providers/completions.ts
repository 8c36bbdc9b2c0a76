import * as ndk from "@ndkpi/types";
import { alteredProvider } from "../simulated-fixture.ts";
import { misreadingArgument, notesOn, polling, without } from "./kit.ts";

const { STATUS_SUCCESS } = ndk;
const ANY = ndk.NDK_CQ_NOTIFY_ANY;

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

export const COMPLETIONS = [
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
    "answers an arm only for a later completion",
    arming(({ real }, cq, type) => cq.hardware.held === 0 && real(cq, type)),
    [
      "an entry that is new since the last callback satisfies an arm",
      "an arm over old entries gives one callback, at once or for the next completion",
    ],
    /in vain for a CQ's callback/,
  ],
  [
    "answers every arm at once",
    arming(({ host }, cq) => host.defer(notesOn(cq).notify)),
    "an arm of a drained CQ waits for the next completion",
    /made 1 callbacks in all, not 0/,
  ],
  [
    "takes a solicited arm for an arm for errors",
    arming(({ real }, cq) => real(cq, ndk.NDK_CQ_NOTIFY_ERRORS)),
    "a failed request satisfies a solicited arm",
    /in vain for a CQ's callback/,
  ],
  [
    "drops the solicit flag of a send that invalidates",
    misreadingArgument("NdkSendAndInvalidate", 4, without(ndk.NDK_OP_FLAG_SEND_AND_SOLICIT_EVENT)),
    "a send that invalidates can be solicited too",
    /in vain for a CQ's callback/,
  ],
  [
    "polls more than it is asked for",
    misreadingArgument("NdkGetCqResults", 2, (limit) => limit + 1),
    "a poll takes no more than it asks for",
    /3 !== 2/,
  ],
  [
    "empties a CQ that it resizes",
    alteredProvider({
      NdkResizeCq({ real }, cq, ...rest) {
        cq.Dispatch.NdkGetCqResults(cq, [{}], 1);
        return real(cq, ...rest);
      },
    }),
    "a resized CQ keeps its entries",
    /2 !== 1/,
  ],
  [
    "gives no length in the plain poll",
    alteredProvider({
      NdkGetCqResults({ real }, cq, results, limit) {
        const count = real(cq, results, limit);
        results[0].BytesTransferred = 0;
        return count;
      },
    }),
    "the plain poll gives a receive's status, length and contexts",
    /deep-equal/,
  ],
  [
    "gives an error code with a read that succeeds",
    polling((results) =>
      results.map((each) => ({
        ...each,
        ProviderErrorCode: each.Type === ndk.NdkOperationTypeRead ? 7 : 0,
      })),
    ),
    "a success has its type, and a ProviderErrorCode of zero",
    /ProviderErrorCode 7/,
  ],
  [
    "gives no queue pair's context",
    polling((results) => results.map((each) => ({ ...each, QPContext: null }))),
    [
      "a send fills a receive, and both complete with their contexts",
      "a shared receive completes on the queue pair that got the message",
    ],
    /wrong QPContext/,
  ],
  [
    "loses every request that fails",
    polling((results) => results.filter(({ Status }) => Status === STATUS_SUCCESS), "mlx5"),
    [
      "each request completes once across the connector's close",
      "each request completes once across the queue pair's close",
      "receives fail once the connectors are closed",
      "a flush cancels receives, even before a connection",
      "a disconnect tells the peer, and flushes its own queue pair",
      "a send with no receive posted delivers nothing, and completes once",
    ],
    /in vain for \d completions/,
  ],
  [
    "flushes with another status",
    polling((results) =>
      results.map((each) => ({ ...each, Status: each.Status && ndk.STATUS_CONNECTION_ABORTED })),
    ),
    "a flushed request has succeeded or is cancelled",
    /Expected STATUS_CANCELLED/,
  ],
  [
    "reports every completion as a success",
    polling((results) => results.map((each) => ({ ...each, Status: STATUS_SUCCESS }))),
    [
      "a message longer than its receive fails that receive",
      "a read past the end fails",
      "a send from beyond its region fails",
      "a receive into memory without local write fails",
      "a window cannot extend past its region",
    ],
    /Expected a failure/,
  ],
  [
    "reverses what it polls",
    polling((results) => results.reverse()),
    "full queues complete in the order of posting",
    /deep-equal/,
  ],

  [
    "gives a second completion at a disconnect",
    polling((results) => results.flatMap((result) => [result, { ...result }])),
    "each request completes once across a disconnect",
    /request-completed-twice/,
  ],
];
