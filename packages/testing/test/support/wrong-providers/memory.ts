import * as ndk from "@ndkpi/types";
import { alteredProvider } from "../simulated-fixture.ts";
import {
  advertising,
  answering,
  claimingFlag,
  ending,
  flagged,
  misreadingArgument,
  notesOn,
  toSuccess,
} from "./kit.ts";

const { STATUS_SUCCESS } = ndk;

/** A read that should fail does not, or a write that should break the connection does not. */
const NOT_REFUSED = /Expected a failure|in vain for the disconnect event/;
const FRMR_CASE = "a fast registration holds FRMRPageCount pages, which is 16 or more";

/** The memory that either host saw last. */
const latest = {};

export const MEMORY = [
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
    "reads only the first MDL of a chain",
    misreadingArgument("NdkRegisterMr", 1, (mdl) => ({ ...mdl, Next: null })),
    "a contiguous MDL chain registers as one region",
    /not STATUS_INVALID_PARAMETER/,
  ],
  [
    "reports every registration as a success",
    ending("NdkRegisterMr", toSuccess),
    ["an MDL chain with a gap is refused", "a registration longer than its buffer is refused"],
    /not STATUS_SUCCESS/,
  ],
  [
    "checks an MDL chain beyond the length",
    alteredProvider({
      NdkRegisterMr: ({ real }, mr, mdl, _length, ...rest) =>
        real(mr, mdl, mdl.Bytes.length + mdl.Next.Bytes.length, ...rest),
    }),
    "an MDL chain may have a gap beyond the length that is used",
    /not STATUS_INVALID_PARAMETER/,
  ],
  [
    "moves a write to the start of its region",
    alteredProvider({
      NdkRegisterMr({ real }, mr, mdl, ...rest) {
        latest.address = mdl.VirtualAddress;
        return real(mr, mdl, ...rest);
      },
      NdkWrite: ({ real }, ...args) => real(...args.with(4, latest.address)),
    }),
    ["a write past the end is refused", "a write before the start is refused"],
    NOT_REFUSED,
  ],
  [
    "gives every region every right",
    misreadingArgument(
      "NdkRegisterMr",
      3,
      (flags) => flags | ndk.NDK_MR_FLAG_ALLOW_REMOTE_READ | ndk.NDK_MR_FLAG_ALLOW_REMOTE_WRITE,
    ),
    [
      "a write without the right is refused",
      "a read without the right fails",
      "a writable window needs a region with local write",
    ],
    NOT_REFUSED,
  ],
  [
    "does not deregister",
    answering("NdkDeregisterMr", STATUS_SUCCESS),
    "a deregistered region cannot be reached",
    NOT_REFUSED,
  ],
  [
    "puts every region in the queue pair's protection domain",
    alteredProvider({
      NdkCreateMr({ real, host }, pd, ...rest) {
        notesOn(host).pd ??= pd;
        return real(notesOn(host).pd, ...rest);
      },
      NdkCreateQp: ({ real, host }, pd, ...rest) => real(notesOn(host).pd ?? pd, ...rest),
    }),
    "a region of another protection domain cannot be reached",
    NOT_REFUSED,
  ],
  [
    "gives a window no rights",
    flagged("NdkBind", () => 0),
    "a window opens part of a region that has no remote rights",
    /Expected STATUS_SUCCESS/,
  ],
  [
    "binds a window twice as long",
    misreadingArgument("NdkBind", 5, (length) => 2 * length),
    "a window reaches no further than its length",
    NOT_REFUSED,
  ],
  [
    "invalidates nothing",
    alteredProvider({
      NdkInvalidate(_, qp, context, _key, flags) {
        return qp.manage(ndk.NdkOperationTypeInvalidate, context, flags, () => toSuccess);
      },
    }),
    [
      "an invalidated window cannot be written",
      "an invalidated window cannot be read",
      "an invalidated fast registration cannot be reached",
    ],
    NOT_REFUSED,
  ],
  [
    "sends without invalidating",
    alteredProvider({
      NdkCreateQp({ real }, ...args) {
        const status = real(...args);
        notesOn(args.at(-1).value).send = args.at(-1).value.Dispatch.NdkSend;
        return status;
      },
      NdkSendAndInvalidate: (_, qp, ...rest) => notesOn(qp).send(qp, ...rest.slice(0, -1)),
    }),
    [
      "a send can invalidate a window",
      "a send can invalidate a token, and the receive names it",
      "a remote invalidation holds under the plain poll too",
      "invalidating a bad token aborts the connection",
    ],
    /deep-equal|Expected a failure|in vain for the disconnect event/,
  ],
  [
    "takes any buffer for a mapping",
    misreadingArgument("NdkBuildLAM", 6, () => ({ value: ndk.sizeofLam(8) })),
    "a mapping reports the size that it needs",
    /Expected STATUS_BUFFER_TOO_SMALL/,
  ],
  [
    "unlinks the MDL chain that it maps",
    alteredProvider({
      NdkBuildLAM({ real }, adapter, mdl, ...rest) {
        const status = real(adapter, mdl, ...rest);
        mdl.Next = null;
        return status;
      },
    }),
    "a released mapping leaves its MDL chain as it was",
    /chain has changed/,
  ],
  [
    "gives a privileged token that opens nothing",
    alteredProvider({
      NdkGetPrivilegedMemoryRegionToken: (_, _pd, token) => Object.assign(token, { value: 0xbad }),
    }),
    [
      "the privileged token sends from logical pages",
      "the privileged token receives into logical pages",
    ],
    /Expected STATUS_SUCCESS|in vain for 1 completions/,
  ],
  [
    "lets a peer write with the privileged token",
    alteredProvider({
      NdkBuildLAM({ real }, adapter, mdl, ...rest) {
        latest.bytes = mdl.Bytes;
        return real(adapter, mdl, ...rest);
      },
      NdkWrite({ real }, ...args) {
        latest.bytes.fill(1);
        return real(...args);
      },
    }),
    "the privileged token gives a peer nothing",
    /written without the right/,
  ],
  [
    "prepares a region for any number of pages",
    ending("NdkInitializeFastRegisterMr", toSuccess),
    "a region cannot be prepared for too many pages",
    /Expected STATUS_IMPLEMENTATION_LIMIT/,
  ],
  [
    "prepares every region for remote access",
    misreadingArgument("NdkInitializeFastRegisterMr", 2, () => true),
    "remote rights need a region that was prepared for them",
    NOT_REFUSED,
  ],
  [
    "joins pages in the opposite order",
    misreadingArgument("NdkFastRegister", 4, (pages) => [pages[1], pages[0], ...pages.slice(2)]),
    "a fast registration joins pages at the consumer's address, again and again",
    /Expected STATUS_SUCCESS|in vain for the written bytes/,
  ],
  [
    "states fewer than 16 pages",
    advertising(() => ({ FRMRPageCount: 15 })),
    FRMR_CASE,
    /FRMRPageCount is 15/,
  ],
  [
    "states more pages than it takes",
    advertising(() => ({ FRMRPageCount: 17 }), "minimal"),
    FRMR_CASE,
    /not STATUS_IMPLEMENTATION_LIMIT/,
  ],
  [
    "lets a peer read every fast registration",
    flagged("NdkFastRegister", (flags) => flags | ndk.NDK_OP_FLAG_ALLOW_REMOTE_READ),
    "a fast registration gives only its own rights",
    NOT_REFUSED,
  ],
  [
    "refuses the sink flag that it does not need",
    alteredProvider({
      NdkFastRegister: ({ real }, ...args) =>
        args.at(-1) & ndk.NDK_OP_FLAG_RDMA_READ_SINK ? ndk.STATUS_INVALID_PARAMETER : real(...args),
    }),
    "every adapter takes the read sink flag, in both kinds of registration",
    /not STATUS_INVALID_PARAMETER/,
  ],
  [
    "needs a sink right that it says it does not",
    claimingFlag(ndk.NDK_ADAPTER_FLAG_RDMA_READ_SINK_NOT_REQUIRED, "iwarp"),
    "a read needs the sink right only where the adapter says so",
    /not STATUS_ACCESS_VIOLATION/,
  ],
  [
    "invalidates at a read though it lacks the flag",
    advertising(({ AdapterFlags }) => ({
      AdapterFlags: AdapterFlags & ~ndk.NDK_ADAPTER_FLAG_RDMA_READ_LOCAL_INVALIDATE_SUPPORTED,
    })),
    "a read invalidates its buffer only with its own flag and the adapter's",
    /not STATUS_REMOTE_RESOURCES/,
  ],
  [
    "claims a local invalidation that it lacks",
    claimingFlag(ndk.NDK_ADAPTER_FLAG_RDMA_READ_LOCAL_INVALIDATE_SUPPORTED, "minimal"),
    "a read can invalidate its own buffer",
    NOT_REFUSED,
  ],
];
