import {
  type NTSTATUS,
  type SOCKADDR,
  STATUS_CONNECTION_REFUSED,
  STATUS_HOST_UNREACHABLE,
  STATUS_NETWORK_UNREACHABLE,
} from "@ndkpi/types";
import { addressText } from "../connections/addresses.ts";
import { type Line, NO_DATA, type Offer } from "../connections/handshake-line.ts";
import type { Driver } from "../driver/driver.ts";

const NOBODY_LISTENS = "nobody listens there";

/** Why a request to connect gets nowhere. */
export interface DeadEnd {
  readonly status: NTSTATUS;
  readonly cause: string;
}

/** The adapter to which `driver` is to send a request to connect. */
export function route(driver: Driver, source: SOCKADDR, destination: SOCKADDR): Driver | DeadEnd {
  const { name, limits, chaos } = driver.machine;
  const remote = driver.network.get(destination.Address);
  const isLoopback = remote === driver;
  const unreachable = (status: NTSTATUS, why: string): DeadEnd => ({
    status,
    cause: `${name} cannot connect to ${isLoopback ? "itself" : addressText(destination)}: ${why}`,
  });

  if (source.Family !== destination.Family)
    return unreachable(STATUS_NETWORK_UNREACHABLE, "one address is IPv4, and the other IPv6");
  if (!isLoopback && driver.isLinkDown)
    return unreachable(STATUS_NETWORK_UNREACHABLE, "its own link is down");
  if (!remote) return unreachable(STATUS_HOST_UNREACHABLE, "no adapter has that address");
  if (!isLoopback && remote.isLinkDown)
    return unreachable(STATUS_HOST_UNREACHABLE, `the link of ${remote.machine.name} is down`);
  if (isLoopback && !limits.supportsLoopback)
    return unreachable(STATUS_HOST_UNREACHABLE, "its adapter lacks the loopback flag");
  if (remote.endpoints.listenerAt(destination) || !chaos?.takes("inline-failure")) return remote;
  remote.counters.ConnectFailure++;
  return {
    status: STATUS_CONNECTION_REFUSED,
    cause: describeRefusal(remote, destination, NOBODY_LISTENS),
  };
}

/** Hands a request that has arrived at `line` to its listener. */
export function deliverRequest(driver: Driver, line: Line, offer: Offer): void {
  const listener = driver.endpoints.listenerAt(line.address);
  if (listener) listener(line, offer);
  else refuse(driver, line, NOBODY_LISTENS);
}

/** Turns down a request that has arrived at `line`, unknown to the consumer. */
export function refuse(driver: Driver, line: Line, why: string): void {
  driver.counters.ConnectFailure++;
  line.refusal = describeRefusal(driver, line.address, why);
  driver.onCause(line.refusal);
  line.send({ kind: "reject", privateData: NO_DATA });
}

function describeRefusal({ machine }: Driver, address: SOCKADDR, why: string): string {
  return `${machine.name} refused a connection to ${addressText(address)}: ${why}`;
}
