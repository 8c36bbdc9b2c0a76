import { type NDK_SGE, STATUS_INVALID_PARAMETER } from "@ndkpi/types";
import * as z from "zod";
import { NdkError } from "../resources/ndk-error.ts";

/** Memory that a request can name: a region, a slice of one, or a mapping. */
export interface LocalBuffer {
  readonly sgl: readonly NDK_SGE[];
}

/** What a peer needs to read or write some memory. Send it in a message or as private data. */
export interface RemoteBuffer {
  readonly address: bigint;
  readonly token: number;
}

/** What a peer may do with some memory. Both default to false. */
export interface RemoteAccess {
  readonly remoteRead?: boolean;
  readonly remoteWrite?: boolean;
}

export const remoteAccessShape = {
  remoteRead: z.boolean().default(false),
  remoteWrite: z.boolean().default(false),
};

/** Registered bytes. Make one once and post it many times. */
export class Slice implements LocalBuffer {
  readonly bytes: Uint8Array;
  readonly sgl: readonly NDK_SGE[];
  readonly remote: RemoteBuffer;
  readonly #localToken: number;

  /** @internal */
  constructor(bytes: Uint8Array, localToken: number, remote: RemoteBuffer) {
    this.bytes = bytes;
    this.sgl = [
      { VirtualAddress: remote.address, Length: bytes.length, MemoryRegionToken: localToken },
    ];
    this.remote = remote;
    this.#localToken = localToken;
  }

  /** A part of these bytes; without `byteLength`, all from `offset` on. */
  slice(offset: number, byteLength: number = this.bytes.length - offset): Slice {
    const whole = Number.isInteger(offset) && Number.isInteger(byteLength);
    if (!whole || offset < 0 || byteLength < 0 || offset + byteLength > this.bytes.length) {
      throw new NdkError(
        STATUS_INVALID_PARAMETER,
        `${byteLength} bytes at offset ${offset} are not within ${this.bytes.length}`,
      );
    }
    const remote = { address: this.remote.address + BigInt(offset), token: this.remote.token };
    return new Slice(this.bytes.subarray(offset, offset + byteLength), this.#localToken, remote);
  }
}
