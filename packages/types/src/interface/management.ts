import type { SOCKADDR } from "../windows/kernel-types.ts";

/** A set request that enables NDK on an adapter, or disables it. */
export const OID_NDK_SET_STATE = 0xfc040201;
/** A query for an adapter's counters. */
export const OID_NDK_STATISTICS = 0xfc040202;
/** A query for an adapter's active connections. */
export const OID_NDK_CONNECTIONS = 0xfc040203;
/** A query for an adapter's listeners and shared endpoints. */
export const OID_NDK_LOCAL_ENDPOINTS = 0xfc040204;

/** An adapter's counters, without the reserved ones. */
export interface NDIS_NDK_PERFORMANCE_COUNTERS {
  /** Outgoing connections that were established. */
  readonly Connect: number;
  /** Incoming connections that were established. */
  readonly Accept: number;
  /** Attempts that failed, in either direction. */
  readonly ConnectFailure: number;
  /** Established connections that broke before their consumer disconnected. */
  readonly ConnectionError: number;
  readonly ActiveConnection: number;
  /** CQs that overran or broke. */
  readonly CQError: number;
  /** Octets include the frames' headers. */
  readonly RDMAInOctets: number;
  readonly RDMAOutOctets: number;
  readonly RDMAInFrames: number;
  readonly RDMAOutFrames: number;
}

/** The answer to OID_NDK_STATISTICS. */
export interface NDIS_NDK_STATISTICS_INFO {
  readonly CounterSet: NDIS_NDK_PERFORMANCE_COUNTERS;
}

/** One active connection. */
export interface NDIS_NDK_CONNECTION_ENTRY {
  readonly Local: SOCKADDR;
  readonly Remote: SOCKADDR;
  /** False for NDKPI, whose consumers are drivers. */
  readonly UserModeOwner: boolean;
  readonly OwnerPid: number;
}

/** The answer to OID_NDK_CONNECTIONS. */
export interface NDIS_NDK_CONNECTIONS {
  /** The length of `Connections`. */
  readonly Count: number;
  /** If so, as on iWARP, each entry is followed by one for its TCP connection. */
  readonly NDConnectionsMappedtoTCPConnections: boolean;
  readonly Connections: readonly NDIS_NDK_CONNECTION_ENTRY[];
}

/** One listener or shared endpoint. */
export interface NDIS_NDK_LOCAL_ENDPOINT_ENTRY {
  readonly Local: SOCKADDR;
  readonly UserModeOwner: boolean;
  /** False for a shared endpoint. */
  readonly Listener: boolean;
  readonly OwnerPid: number;
}

/** The answer to OID_NDK_LOCAL_ENDPOINTS. */
export interface NDIS_NDK_LOCAL_ENDPOINTS {
  /** The length of `LocalEndpoints`. */
  readonly Count: number;
  /** If so, as on iWARP, each entry is followed by one for its TCP endpoint. */
  readonly NDLocalEndpointsMappedtoTCPLocalEndpoints: boolean;
  readonly LocalEndpoints: readonly NDIS_NDK_LOCAL_ENDPOINT_ENTRY[];
}

/** What each query gives. */
export interface OidAnswers {
  readonly [OID_NDK_STATISTICS]: NDIS_NDK_STATISTICS_INFO;
  readonly [OID_NDK_CONNECTIONS]: NDIS_NDK_CONNECTIONS;
  readonly [OID_NDK_LOCAL_ENDPOINTS]: NDIS_NDK_LOCAL_ENDPOINTS;
}
