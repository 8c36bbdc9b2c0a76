import { type NDK_ADAPTER_INFO, type NDK_CONNECTOR, type Out, STATUS_SUCCESS } from "@ndkpi/types";
import * as z from "zod";
import { type Endpoint, queryEndpoint } from "./endpoint.ts";

/** What this side proposes when it connects or accepts. */
export interface HandshakeOptions {
  /** A few bytes for the peer. */
  readonly privateData?: Uint8Array;
  /** The most reads in progress from the peer, and to it. They default to the adapter's limits. */
  readonly inboundReadLimit?: number;
  readonly outboundReadLimit?: number;
}

/** The other side of a connection, and what it proposed. */
export interface Peer {
  readonly endpoint: Endpoint;
  /** A provider may pad this, even if the peer sent nothing: put a length inside if it matters. */
  readonly privateData: Uint8Array;
  /** The limits that both sides and their adapters allow. */
  readonly inboundReadLimit: number;
  readonly outboundReadLimit: number;
}

export function privateDataSchema(limit: number): z.ZodType<Uint8Array, Uint8Array | undefined> {
  return z
    .custom<Uint8Array>(
      (data) => data instanceof Uint8Array && data.length <= limit,
      `expected a Uint8Array of at most ${limit} bytes`,
    )
    .default(new Uint8Array(0));
}

export function handshakeShape(
  info: NDK_ADAPTER_INFO,
  dataLimit: number,
): {
  [Key in keyof Required<HandshakeOptions>]: z.ZodType<
    Required<HandshakeOptions>[Key],
    HandshakeOptions[Key]
  >;
} {
  return {
    privateData: privateDataSchema(dataLimit),
    inboundReadLimit: z
      .int()
      .min(0)
      .max(info.MaxInboundReadLimit)
      .default(info.MaxInboundReadLimit),
    outboundReadLimit: z
      .int()
      .min(0)
      .max(info.MaxOutboundReadLimit)
      .default(info.MaxOutboundReadLimit),
  };
}

/** The four arguments that connecting and accepting share. */
export function termsOf({
  inboundReadLimit,
  outboundReadLimit,
  privateData,
}: Required<HandshakeOptions>): [number, number, Uint8Array, number] {
  return [inboundReadLimit, outboundReadLimit, privateData, privateData.length];
}

/** Null if the peer has sent nothing. */
export function queryPeer(connector: NDK_CONNECTOR): Peer | null {
  const { NdkGetConnectionData, NdkGetPeerAddress } = connector.Dispatch;
  const inbound: Out<number> = {};
  const outbound: Out<number> = {};
  const length = { value: 0 };
  if (NdkGetConnectionData(connector, inbound, outbound, null, length) !== STATUS_SUCCESS)
    return null;
  const privateData = new Uint8Array(length.value);
  NdkGetConnectionData(connector, null, null, privateData, length);
  return {
    endpoint: queryEndpoint(connector, NdkGetPeerAddress),
    privateData,
    inboundReadLimit: inbound.value as number,
    outboundReadLimit: outbound.value as number,
  };
}
