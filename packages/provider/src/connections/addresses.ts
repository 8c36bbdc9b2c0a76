import { isIP, SocketAddress } from "node:net";
import {
  AF_INET,
  AF_INET6,
  type InOut,
  type NTSTATUS,
  type Out,
  SIZEOF_SOCKADDR_IN,
  SIZEOF_SOCKADDR_IN6,
  type SOCKADDR,
  STATUS_BUFFER_TOO_SMALL,
  STATUS_CONNECTION_INVALID,
  STATUS_SUCCESS,
} from "@ndkpi/types";
import { inRange } from "../arguments/in-range.ts";

export const MAX_PORT = 65_535;

/** A copy of the address in its one canonical spelling; null if it is malformed. */
export function canonical({ Family, Address, Port }: SOCKADDR, length: number): SOCKADDR | null {
  const version = Family === AF_INET ? 4 : Family === AF_INET6 ? 6 : null;
  if (isIP(Address) !== version || length < sizeOf(Family) || !inRange(Port, 0, MAX_PORT))
    return null;
  return Object.freeze({ Family, Address: canonicalText(Address), Port });
}

export function canonicalText(address: string): string {
  return isIP(address) === 6 ? new SocketAddress({ address, family: "ipv6" }).address : address;
}

export function addressText({ Family, Address, Port }: SOCKADDR): string {
  return Family === AF_INET6 ? `[${Address}]:${Port}` : `${Address}:${Port}`;
}

/** What every "get address" entry does. */
export function giveAddress(
  address: SOCKADDR | null,
  pAddress: Out<SOCKADDR>,
  pLength: InOut<number>,
): NTSTATUS {
  if (!address) return STATUS_CONNECTION_INVALID;
  const offered = pLength.value;
  pLength.value = sizeOf(address.Family);
  if (offered < pLength.value) return STATUS_BUFFER_TOO_SMALL;
  pAddress.value = address;
  return STATUS_SUCCESS;
}

function sizeOf(family: number): number {
  return family === AF_INET ? SIZEOF_SOCKADDR_IN : SIZEOF_SOCKADDR_IN6;
}
