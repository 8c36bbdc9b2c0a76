import {
  AF_INET,
  AF_INET6,
  type InOut,
  type NdkHost,
  type NTSTATUS,
  type Out,
  SIZEOF_SOCKADDR_IN,
  SIZEOF_SOCKADDR_IN6,
  type SOCKADDR,
} from "@ndkpi/types";
import * as z from "zod";
import { expectSuccess } from "../resources/ndk-error.ts";

/** An IPv4 or IPv6 address, and a port. */
export interface Endpoint {
  readonly address: string;
  readonly port: number;
}

export const endpointSchema = z.lazy(() =>
  z.strictObject({
    address: z.union([z.ipv4(), z.ipv6()], "expected an IPv4 or IPv6 address"),
    port: z.int().min(0).max(65_535),
  }),
);
export const localEndpointSchema = z.lazy(() => endpointSchema.unwrap().partial());

const isIpv6 = (address: string): boolean => address.includes(":");

/** The address and its length, as the interface takes them. */
export function sockaddrOf({ address, port }: Endpoint): [SOCKADDR, number] {
  const [Family, length] = isIpv6(address)
    ? [AF_INET6, SIZEOF_SOCKADDR_IN6]
    : [AF_INET, SIZEOF_SOCKADDR_IN];
  return [{ Family, Address: address, Port: port }, length];
}

/** Fills in port 0, and the host's first address: of the peer's family, if there is a peer. */
export function localEndpoint(host: NdkHost, given: Partial<Endpoint>, peer?: Endpoint): Endpoint {
  const preferred = host.addresses.find(
    (address) => !peer || isIpv6(address) === isIpv6(peer.address),
  );
  return { address: given.address ?? preferred ?? "", port: given.port ?? 0 };
}

export function queryEndpoint<T>(
  object: T,
  query: (object: T, out: Out<SOCKADDR>, length: InOut<number>) => NTSTATUS,
): Endpoint {
  const out: Out<SOCKADDR> = {};
  expectSuccess(query(object, out, { value: SIZEOF_SOCKADDR_IN6 }), "Asking for an address");
  const { Address, Port } = out.value as SOCKADDR;
  return { address: Address, port: Port };
}
