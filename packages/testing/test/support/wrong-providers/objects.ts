import * as ndk from "@ndkpi/types";
import { alteredProvider } from "../simulated-fixture.ts";
import {
  advertising,
  answering,
  closingAtOnce,
  LATE_NS,
  making,
  notesOn,
  postponing,
} from "./kit.ts";

const { STATUS_PENDING, STATUS_SUCCESS } = ndk;

export const OBJECTS = [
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
    "writes the out parameter of a creation that pends",
    alteredProvider({
      NdkCreatePd({ real, host }, adapter, routine, context, out) {
        const status = real(adapter, routine, context, out);
        const pd = out.value;
        host.defer(() => routine(context, status, pd));
        return STATUS_PENDING;
      },
    }),
    "a creation that pends gives its object to the callback only",
    /wrote its out parameter/,
  ],
  [
    "takes any buffer for its information",
    alteredProvider({
      NdkQueryAdapterInfo: ({ real }, adapter, info) =>
        real(adapter, info, { value: ndk.SIZEOF_NDK_ADAPTER_INFO }),
    }),
    "adapter information reports the size that it needs",
    /Expected STATUS_BUFFER_TOO_SMALL/,
  ],
  [
    "claims every extension",
    answering("NdkQueryExtension", STATUS_SUCCESS),
    "every object states its type, and lacks an unknown extension",
    /Expected a failure/,
  ],
  [
    "states a lower depth of a CQ than it allows",
    advertising(() => ({ MaxCqDepth: 1000 })),
    "a CQ deeper than the maximum is refused",
    /Expected STATUS_INVALID_PARAMETER/,
  ],
  [
    "states a greater depth of a CQ than it allows",
    advertising(({ MaxCqDepth }) => ({ MaxCqDepth: MaxCqDepth + 1 })),
    "a CQ can have the maximum depth",
    /not STATUS_INVALID_PARAMETER/,
  ],
  [
    "states a greater depth of a queue than it allows",
    advertising(() => ({ MaxReceiveQueueDepth: 2 ** 20 })),
    "a queue pair can have every maximum at once",
    /not STATUS_INVALID_PARAMETER/,
  ],
  [
    "allows more inline data than it states",
    advertising(() => ({ MaxInlineDataSize: 8 })),
    [
      "a queue pair above any one maximum is refused",
      "a queue pair on a shared queue is refused above any one maximum",
    ],
    /Expected STATUS_INVALID_PARAMETER/,
  ],
  [
    "can be opened only once",
    alteredProvider({
      openAdapter({ real, host }, out) {
        if (notesOn(host).isOpen) return ndk.STATUS_INSUFFICIENT_RESOURCES;
        notesOn(host).isOpen = true;
        return real(out);
      },
    }),
    "an adapter can be open several times, and each instance closes alone",
    /not STATUS_INSUFFICIENT_RESOURCES/,
  ],
  [
    "gives its CQs an older version",
    making("NdkCreateCq", ({ Header }) =>
      Object.assign(Header, { Version: { Major: 1, Minor: 1 } }),
    ),
    "every object states the adapter's version",
    /states version 1.1/,
  ],
  [
    "keeps its own state in the reserved block",
    alteredProvider({
      NdkSend({ real }, qp, ...rest) {
        qp.Header.NdkReserved.rf[0] = "busy";
        return real(qp, ...rest);
      },
    }),
    "an object's reserved block is zero, and stays so",
    /something in NdkReserved/,
  ],
  [
    "leaves out the entry for a resize",
    making("NdkCreateCq", (cq) => delete cq.Dispatch.NdkResizeCq),
    "every dispatch table has all of its entries",
    /lacks NdkResizeCq/,
  ],
  [
    "flushes a closing queue pair through its Dispatch",
    alteredProvider({
      NdkCloseQp({ real }, qp, ...rest) {
        qp.Dispatch.NdkFlush(qp);
        return real(qp, ...rest);
      },
    }),
    "the provider does not use an object's Dispatch",
    /read the Dispatch/,
  ],
  ...[
    [
      "NdkClosePd",
      [
        "a protection domain's close waits for its region",
        "a protection domain's close waits for a child of any other kind",
      ],
    ],
    ["NdkCloseSrq", "a shared receive queue's close waits for its queue pair"],
    ["NdkCloseQp", "a queue pair's close waits for its connector"],
    ["NdkCloseListener", "a listener's close waits for the connectors that it made"],
    ["NdkCloseSharedEndpoint", "a shared endpoint's close waits for its connectors"],
    ["NdkCloseMr", "a region's close waits for the window that is bound to it"],
  ].map(([name, cases]) => [
    `ends ${name} at once`,
    closingAtOnce(name),
    cases,
    /while a successor was open/,
  ]),
  [
    "closes an adapter under its children",
    alteredProvider({ closeAdapter: async () => {} }),
    "an adapter's close waits for its children",
    /deep-equal/,
  ],
  [
    "closes a CQ under its callback",
    closingAtOnce("NdkCloseCq"),
    "a close from inside a CQ's callback ends after that callback",
    /true !== false/,
  ],
  [
    "closes a connector under its event",
    closingAtOnce("NdkCloseConnector"),
    "a close from inside the disconnect event ends after that event",
    /callback was running/,
  ],
  [
    "closes a connector under its pending call",
    closingAtOnce("NdkCloseConnector"),
    [
      "a connector's close ends its pending connect first",
      "a connector's close ends its pending accept first",
      "a connector's close ends its pending disconnect first",
    ],
    /callback-after-close/,
  ],
  [
    "never ends a close that begins inside a completion",
    alteredProvider({
      NdkCloseConnector: ({ real, host }, ...args) =>
        host.currentIrql === ndk.DISPATCH_LEVEL ? STATUS_PENDING : real(...args),
    }),
    "an object can be closed inside the completion that fails its request",
    /hangs/,
  ],
  [
    "is late with a queue pair's close callback",
    alteredProvider({
      NdkCloseQp: ({ real, host }, qp, routine, context) =>
        real(qp, () => host.after(LATE_NS, () => routine(context)), context),
    }),
    "an antecedent's close ends after its successor's close callback",
    /ended before its queue pair's/,
  ],
  [
    "closes a region while its registration pends",
    alteredProvider({
      NdkRegisterMr({ real, host }, ...args) {
        const status = real(...args);
        host.after(LATE_NS, () => args.at(-2)(args.at(-1), status));
        return STATUS_PENDING;
      },
    }),
    "a close ends after the calls that pend on its object",
    /callback-after-close/,
  ],
  ...[
    ["NdkCloseConnector", "a closed connector gets no disconnect event"],
    ["NdkCloseListener", "a closed listener gets no connect event"],
    ["NdkCloseSrq", "a closed shared queue gets no notification"],
  ].map(([name, caseName]) => [
    `goes on for a while after ${name}`,
    postponing(name),
    caseName,
    /callback-after-close/,
  ]),
  ...[
    [
      "NdkListen",
      "a listener has its port once NdkListen has completed",
      /Expected STATUS_SUCCESS/,
    ],
    [
      "NdkModifySrq",
      "a shared queue has its new depth once NdkModifySrq has completed",
      /not STATUS_INSUFFICIENT_RESOURCES/,
    ],
    [
      "NdkResizeCq",
      "a CQ has its new depth once NdkResizeCq has completed",
      /in vain for 16 completions/,
    ],
    [
      "NdkRegisterMr",
      "a region can be used once NdkRegisterMr has completed",
      /not STATUS_ACCESS_VIOLATION/,
    ],
    [
      "NdkDeregisterMr",
      "a region is out of reach once NdkDeregisterMr has completed",
      /written without the right/,
    ],
    [
      "NdkCompleteConnect",
      "a send from the completion of NdkCompleteConnect is received",
      /not STATUS_CONNECTION_INVALID/,
    ],
  ].map(([name, ...failure]) => [
    `completes ${name} before it has any effect`,
    postponing(name),
    ...failure,
  ]),
  [
    "completes NdkBuildLAM before it has filled the mapping in",
    postponing("NdkBuildLAM", 3),
    "a mapping is whole once NdkBuildLAM has completed",
    /FBO is not within/,
  ],
];
