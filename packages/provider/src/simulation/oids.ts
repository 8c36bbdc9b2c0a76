import {
  type NDIS_NDK_CONNECTIONS,
  type NDIS_NDK_LOCAL_ENDPOINTS,
  type NDIS_NDK_STATISTICS_INFO,
  OID_NDK_CONNECTIONS,
  OID_NDK_LOCAL_ENDPOINTS,
  OID_NDK_STATISTICS,
  type OidAnswers,
} from "@ndkpi/types";
import type { Line } from "../connections/handshake-line.ts";
import type { Driver } from "../driver/driver.ts";
import { Connector } from "../objects/connector.ts";
import { Listener } from "../objects/listener.ts";
import { SharedEndpoint } from "../objects/shared-endpoint.ts";

const KERNEL_OWNER = { UserModeOwner: false, OwnerPid: 0 };

export const OID_QUERIES: { [Oid in keyof OidAnswers]: (driver: Driver) => OidAnswers[Oid] } = {
  [OID_NDK_STATISTICS]: statistics,
  [OID_NDK_CONNECTIONS]: connections,
  [OID_NDK_LOCAL_ENDPOINTS]: localEndpoints,
};

function statistics(driver: Driver): NDIS_NDK_STATISTICS_INFO {
  const { port, deadCqCount } = driver.machine;
  return {
    CounterSet: {
      ...driver.counters,
      ActiveConnection: activeLines(driver).length,
      CQError: deadCqCount,
      RDMAInOctets: port.received.octets,
      RDMAOutOctets: port.sent.octets,
      RDMAInFrames: port.received.frames,
      RDMAOutFrames: port.sent.frames,
    },
  };
}

function connections(driver: Driver): NDIS_NDK_CONNECTIONS {
  const isTcp = runsOverTcp(driver);
  const Connections = activeLines(driver).flatMap(({ address, other }) => {
    const entry = { Local: address, Remote: other.address, ...KERNEL_OWNER };
    return isTcp ? [entry, { ...entry }] : [entry];
  });
  return { Count: Connections.length, NDConnectionsMappedtoTCPConnections: isTcp, Connections };
}

function localEndpoints(driver: Driver): NDIS_NDK_LOCAL_ENDPOINTS {
  const isTcp = runsOverTcp(driver);
  const LocalEndpoints = driver.objects.flatMap((object) => {
    const isListener = object instanceof Listener;
    if (!(isListener || object instanceof SharedEndpoint) || !object.address) return [];
    const entry = { Local: object.address, Listener: isListener, ...KERNEL_OWNER };
    return isTcp ? [entry, { ...entry, Listener: false }] : [entry];
  });
  return {
    Count: LocalEndpoints.length,
    NDLocalEndpointsMappedtoTCPLocalEndpoints: isTcp,
    LocalEndpoints,
  };
}

function activeLines({ objects }: Driver): Line[] {
  return objects.flatMap((object) =>
    object instanceof Connector && object.connection?.isActive ? [object.connection.line] : [],
  );
}

/** Each Network Direct port is then the TCP port of the same number. */
function runsOverTcp({ machine }: Driver): boolean {
  return machine.limits.rdmaTechnology === "iwarp";
}
