import {
  type NTSTATUS,
  type SOCKADDR,
  STATUS_INVALID_ADDRESS,
  STATUS_SHARING_VIOLATION,
  STATUS_TOO_MANY_ADDRESSES,
} from "@ndkpi/types";
import { addressText, canonical, MAX_PORT } from "./addresses.ts";
import type { Line, Offer } from "./handshake-line.ts";

/** Takes the requests to connect that reach an endpoint. */
export type OnRequest = (line: Line, offer: Offer) => void;

const FIRST_EPHEMERAL_PORT = 49_152;
const EPHEMERAL_PORTS = MAX_PORT + 1 - FIRST_EPHEMERAL_PORT;

/** The local addresses and ports that are in use on one host. */
export class Endpoints {
  readonly addresses: readonly string[];
  readonly #inUse = new Map<string, OnRequest | null>();
  #ephemeralCount = 0;

  constructor(addresses: readonly string[]) {
    this.addresses = addresses;
  }

  /** Takes an endpoint, choosing the port if it is 0. */
  reserve(given: SOCKADDR, length: number, listener: OnRequest | null): SOCKADDR | NTSTATUS {
    const asked = canonical(given, length);
    if (!asked || !this.addresses.includes(asked.Address)) return STATUS_INVALID_ADDRESS;
    const address = asked.Port === 0 ? this.#withFreePort(asked) : asked;
    if (!address) return STATUS_TOO_MANY_ADDRESSES;
    if (this.#inUse.has(addressText(address))) return STATUS_SHARING_VIOLATION;
    this.#inUse.set(addressText(address), listener);
    return address;
  }

  release(address: SOCKADDR | null): void {
    if (address) this.#inUse.delete(addressText(address));
  }

  listenerAt(address: SOCKADDR): OnRequest | null {
    return this.#inUse.get(addressText(address)) ?? null;
  }

  #withFreePort(address: SOCKADDR): SOCKADDR | null {
    for (let tried = 0; tried < EPHEMERAL_PORTS; tried++) {
      const Port = FIRST_EPHEMERAL_PORT + (this.#ephemeralCount++ % EPHEMERAL_PORTS);
      const candidate = Object.freeze({ ...address, Port });
      if (!this.#inUse.has(addressText(candidate))) return candidate;
    }
    return null;
  }
}
