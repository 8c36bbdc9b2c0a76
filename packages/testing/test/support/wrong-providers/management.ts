import { simulatedProvider } from "@ndkpi/testing";
import * as ndk from "@ndkpi/types";
import { toSuccess } from "./kit.ts";

const { STATUS_PENDING } = ndk;

const CONNECTIONS_CASE = "a connection is listed on both sides until it is closed";
const ENDPOINTS_CASE = "a listener and a shared endpoint are listed until they are closed";
const EVENT_CASE = "disabling NDK raises its event, but not inside the request";
const OPEN_CASE = "an adapter cannot be opened while NDK is disabled";

const hosting = (change, adapter) => (run) => {
  const fixture = simulatedProvider(adapter)(run);
  for (const host of fixture.hosts) change(host);
  return fixture;
};
/** Has `entry(real, ...args)` stand in for a member of the host. */
const replacing = (name, entry, adapter) =>
  hosting((host) => {
    const real = host[name].bind(host);
    host[name] = (...args) => entry(real, ...args);
  }, adapter);
const setting = (entry) => replacing("setOid", entry);
/** Answers a query with `change(answer)` in place of those members. */
const reporting = (change, adapter) =>
  replacing("queryOid", (real, oid) => ({ ...real(oid), ...change(real(oid)) }), adapter);
const counting = (change) =>
  reporting(({ CounterSet }) => ({ CounterSet: { ...CounterSet, ...change(CounterSet) } }));

export const MANAGEMENT = [
  [
    "never lowers its count of active connections",
    counting(({ Connect, Accept }) => ({ ActiveConnection: Connect + Accept })),
    "the counters follow a connection from start to end",
    /ActiveConnection to be 0/,
  ],
  [
    "counts no failed attempt",
    counting(() => ({ ConnectFailure: 0 })),
    "an attempt that is refused counts as a failure",
    /ConnectFailure to be 1/,
  ],
  [
    "counts no broken connection",
    counting(() => ({ ConnectionError: 0 })),
    "an abort counts as a connection's error",
    /ConnectionError to be 1/,
  ],
  [
    "counts no dead CQ",
    counting(() => ({ CQError: 0 })),
    "an overrun counts as a CQ's error",
    /CQError to be 1/,
  ],
  [
    "swaps incoming and outgoing octets",
    counting(({ RDMAInOctets, RDMAOutOctets }) => ({
      RDMAInOctets: RDMAOutOctets,
      RDMAOutOctets: RDMAInOctets,
    })),
    "octets and frames are counted in both directions",
    /RDMAOutOctets to rise/,
  ],
  [
    "lists no connection",
    reporting(() => ({ Count: 0, Connections: [] })),
    CONNECTIONS_CASE,
    /listed 0 times/,
  ],
  [
    "lists TCP connections without saying so",
    reporting(() => ({ NDConnectionsMappedtoTCPConnections: false }), "iwarp"),
    CONNECTIONS_CASE,
    /listed 2 times/,
  ],
  [
    "leaves out the TCP connections that it announces",
    reporting(() => ({ NDConnectionsMappedtoTCPConnections: true })),
    CONNECTIONS_CASE,
    /listed 0 times/,
  ],
  [
    "counts pairs of entries",
    reporting(({ Count }) => ({ Count: Count / 2 }), "iwarp"),
    [CONNECTIONS_CASE, ENDPOINTS_CASE],
    /Count is 2, for 4 entries/,
  ],
  [
    "calls every endpoint a listener",
    reporting(({ LocalEndpoints }) => ({
      LocalEndpoints: LocalEndpoints.map((entry) => ({ ...entry, Listener: true })),
    })),
    ENDPOINTS_CASE,
    /Listener true, not false/,
  ],
  [
    "raises its event inside the request",
    hosting((host) => {
      const setOid = host.setOid.bind(host);
      host.onNdkDisable = (listener) => {
        host.setOid = (oid, enabled) => {
          if (!enabled) listener();
          return setOid(oid, enabled);
        };
        return () => {};
      };
    }),
    EVENT_CASE,
    /inside the request/,
  ],
  [
    "raises no event",
    hosting((host) => Object.assign(host, { onNdkDisable: () => () => {} })),
    EVENT_CASE,
    /in vain for NetEventNDKDisable/,
  ],
  [
    "pends the request",
    setting((real, ...args) => real(...args) || STATUS_PENDING),
    EVENT_CASE,
    /not STATUS_PENDING/,
  ],
  ["stays enabled", setting(toSuccess), OPEN_CASE, /give NDIS_STATUS_ADAPTER_NOT_READY/],
  ["stays disabled", setting((real, oid) => real(oid, false)), OPEN_CASE, /give STATUS_SUCCESS/],
];
