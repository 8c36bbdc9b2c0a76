import * as ndk from "@ndkpi/types";
import { alteredProvider } from "../simulated-fixture.ts";
import {
  answering,
  claimingFlag,
  ending,
  misreadingArgument,
  notesOn,
  postponing,
  returning,
  toSuccess,
} from "./kit.ts";

const { MAXULONG, STATUS_PENDING, STATUS_SUCCESS } = ndk;

const misaddressing = (name, change) =>
  alteredProvider({
    [name]({ real }, object, out, size) {
      const status = real(object, out, size);
      out.value = { ...out.value, ...change };
      return status;
    },
  });

export const CONNECTIONS = [
  [
    "takes connections while it is paused",
    alteredProvider({ NdkControlConnectEvents: () => {} }),
    "a paused listener refuses requests until it resumes",
    /Expected STATUS_CONNECTION_REFUSED/,
  ],

  [
    "gives port 445 for every local address",
    misaddressing("NdkGetLocalAddress", { Port: 445 }),
    "port 0 gets an ephemeral port",
    /445 is not ephemeral/,
  ],
  [
    "connects from a well-known port",
    misreadingArgument("NdkConnect", 2, (from) => ({ ...from, Port: 445 })),
    "a connect from port 0 gets an ephemeral port",
    /445 is not ephemeral/,
  ],
  [
    "gives the wrong port of its peer",
    misaddressing("NdkGetPeerAddress", { Port: 445 }),
    [
      "both ends of an IPv4 connection know both addresses",
      "both ends of an IPv6 connection know both addresses",
      "a shared endpoint has one connection to each destination",
    ],
    /deep-equal/,
  ],
  [
    "takes any buffer for a local address",
    misreadingArgument("NdkGetLocalAddress", 2, () => ({ value: ndk.SIZEOF_SOCKADDR_IN6 })),
    [
      "an address reports the size that it needs",
      "a connector and a shared endpoint report the size that an address needs",
    ],
    /Expected STATUS_BUFFER_TOO_SMALL/,
  ],
  [
    "reports every listen as a success",
    ending("NdkListen", toSuccess),
    [
      "a port that is listened on cannot be taken again",
      "a listener cannot listen twice",
      "a local address must be the adapter's",
      "a listener's port is taken until its last connector closes",
      "a connector's port is taken until it closes",
      "a shared endpoint's port is taken until its last connector closes",
    ],
    /not STATUS_SUCCESS/,
  ],
  [
    "reports every connect as a success",
    ending("NdkConnect", toSuccess),
    [
      "a closed listener refuses requests",
      "a closing listener refuses requests, and keeps its connections",
      "oversized private data is refused",
      "a connect fails if the server closes the request",
      "a connector cannot connect twice",
      "a connect to an address that nobody has fails",
    ],
    /not STATUS_SUCCESS/,
  ],
  [
    "reports every accept as a success",
    ending("NdkAccept", toSuccess),
    [
      "a client can reject the acceptance, then close",
      "an accept fails if the client closes instead of completing",
    ],
    /Expected a failure/,
  ],
  [
    "completes a connect that never began",
    ending("NdkCompleteConnect", toSuccess),
    "a connector that is not connecting cannot complete",
    /Expected STATUS_CONNECTION_INVALID/,
  ],
  [
    "claims a loopback that it lacks",
    claimingFlag(ndk.NDK_ADAPTER_FLAG_LOOPBACK_CONNECTIONS_SUPPORTED, "minimal"),
    "an adapter with the loopback flag connects to itself",
    /in vain for a connection request/,
  ],
  [
    "drops the last byte of an acceptance's data",
    misreadingArgument("NdkAccept", 5, (length) => length - 1),
    "the largest private data travels both ways",
    /deep-equal/,
  ],
  ...[
    ["drops the data of NdkAcceptEx", "NdkAcceptEx", 5],
    ["drops the data of a connect from a shared endpoint", "NdkConnectWithSharedEndpoint", 8],
    [
      "ignores the inbound read limit of a connect from a shared endpoint",
      "NdkConnectWithSharedEndpoint",
      5,
    ],
  ].map(([fault, name, position]) => [
    fault,
    misreadingArgument(name, position, () => 0),
    "private data and read limits travel through a shared endpoint and NdkAcceptEx",
    /Expected values to be/,
  ]),
  [
    "drops the last byte of a rejection's data",
    misreadingArgument("NdkReject", 2, (length) => length - 1),
    [
      "a rejection carries the largest private data",
      "a rejection carries private data, and the attempt can be retried",
    ],
    /deep-equal/,
  ],
  [
    "calls a short buffer a success",
    returning("NdkGetConnectionData", toSuccess),
    "a short buffer gets the start of the private data",
    /Expected STATUS_BUFFER_TOO_SMALL/,
  ],
  [
    "clears the whole buffer for private data",
    misreadingArgument("NdkGetConnectionData", 3, (buffer) => buffer?.fill(0) ?? null),
    "a long buffer gets the private data and its size, and no more",
    /written beyond/,
  ],
  [
    "ignores the read limit of an accept",
    misreadingArgument("NdkAccept", 2, () => MAXULONG),
    "read limits are capped by the adapter and by the peer",
    /2 !== 1/,
  ],
  [
    "ignores the read limit of a connect",
    misreadingArgument("NdkConnect", 7, () => MAXULONG),
    "a request's read limits are within the peer's and the adapter's",
    /inbound limit is 16/,
  ],
  [
    "flushes at the disconnect event",
    alteredProvider({
      NdkAccept: ({ real }, connector, qp, ...rest) =>
        real(
          connector,
          qp,
          ...rest.with(4, (context) => {
            qp.Dispatch.NdkFlush(qp);
            rest[4](context);
          }),
        ),
    }),
    "the disconnect event flushes nothing",
    /none was due/,
  ],
  [
    "gives the extended event no reason",
    misreadingArgument("NdkAcceptEx", 6, (event) => (context) => event(context)),
    "the extended disconnect event gives a reason, on either side",
    /undefined/,
  ],
  [
    "reports every disconnect as timed out",
    ending("NdkDisconnect", () => ndk.STATUS_IO_TIMEOUT),
    [
      "disconnects that cross both succeed",
      "a send that completed before the disconnect is received",
    ],
    /not STATUS_IO_TIMEOUT/,
  ],
  [
    "reports every disconnect as a success",
    ending("NdkDisconnect", toSuccess),
    "a disconnect fails after an abort",
    /Expected a failure/,
  ],
  [
    "does not indicate an abort that it caused",
    misreadingArgument("NdkAccept", 6, () => null),
    "an abort is indicated once on each side",
    /in vain for the disconnect event/,
  ],
  [
    "indicates an abort twice",
    misreadingArgument("NdkCompleteConnect", 1, (event) => (context) => [
      event(context),
      event(context),
    ]),
    "an abort is indicated once on each side",
    /came twice/,
  ],
  [
    "waits for ever for the peer's consumer",
    answering("NdkDisconnect", STATUS_PENDING),
    "a disconnect ends though the peer's consumer never answers",
    /in vain for the end of the disconnect/,
  ],
  [
    "ends a disconnect before its DMA",
    postponing("NdkDisconnect", -2, "mlx5"),
    [
      "a disconnect outlasts the DMA of a silent read",
      "a disconnect outlasts the DMA of a silent write",
    ],
    /after the disconnect had completed/,
  ],
  [
    "serves the peer after a disconnect",
    answering("NdkDisconnect", STATUS_SUCCESS),
    "a connection is closed both ways once its disconnect has ended",
    /written without the right/,
  ],
  [
    "cancels a delivered message at a disconnect",
    alteredProvider({
      NdkAccept: ({ real, host }, ...args) =>
        real(
          ...args.with(6, (context) => {
            notesOn(host).peerHasLeft = true;
            args[6](context);
          }),
        ),
      NdkGetCqResultsEx({ real, host }, cq, results, limit) {
        const count = real(cq, results, limit);
        if (notesOn(host).peerHasLeft) results[0].Status = ndk.STATUS_CANCELLED;
        return count;
      },
    }),
    "a send that completed before the disconnect is received",
    /not STATUS_CANCELLED/,
  ],
  [
    "calls a disconnect callback that it was not given",
    misreadingArgument("NdkAccept", 6, (event) => (context) => event(context)),
    "a connection needs no callback for its disconnect event",
    /not a function/,
  ],
];
