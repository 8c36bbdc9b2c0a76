import {
  type NDK_CONNECTOR,
  type NDK_LISTENER,
  type NDK_LISTENER_DISPATCH,
  NdkObjectTypeListener,
  type NTSTATUS,
  type SOCKADDR,
  STATUS_INSUFFICIENT_RESOURCES,
  STATUS_INVALID_DEVICE_REQUEST,
  STATUS_SUCCESS,
} from "@ndkpi/types";
import { addressText, giveAddress } from "../connections/addresses.ts";
import type { Line, Offer } from "../connections/handshake-line.ts";
import { closeObject, ProviderObject, queryExtension } from "../driver/provider-object.ts";
import { Connector } from "./connector.ts";
import { refuse } from "./routing.ts";

export class Listener extends ProviderObject implements NDK_LISTENER {
  readonly Dispatch: NDK_LISTENER_DISPATCH = LISTENER_DISPATCH;
  address: SOCKADDR | null = null;
  paused = false;
  readonly #onConnect: (connector: NDK_CONNECTOR) => void;

  constructor(adapter: ProviderObject, onConnect: (connector: NDK_CONNECTOR) => void) {
    super(adapter.driver, NdkObjectTypeListener, "listener", [adapter]);
    this.#onConnect = onConnect;
  }

  listen(address: SOCKADDR, length: number): NTSTATUS {
    if (this.address) return STATUS_INVALID_DEVICE_REQUEST;
    if (this.driver.lacksResources("NdkListen")) return STATUS_INSUFFICIENT_RESOURCES;
    const reserved = this.driver.endpoints.reserve(address, length, (line, offer) =>
      this.#onRequest(line, offer),
    );
    if (typeof reserved === "number") return reserved;
    this.address = reserved;
    return STATUS_SUCCESS;
  }

  /** A request has arrived at this end of `line`. */
  #onRequest(line: Line, offer: Offer): void {
    if (this.closing || this.driver.isBacklogFull) {
      refuse(this.driver, line, this.#describeRefusal());
      return;
    }
    // Decided in the DPC, since the consumer may pause or close before that runs.
    this.callBack(() => {
      if (this.closing || this.paused) refuse(this.driver, line, this.#describeRefusal());
      else if (!line.other.onSignal) refuse(this.driver, line, "its sender had given up");
      else this.#onConnect(Connector.incoming(this, line, offer));
    });
  }

  #describeRefusal(): string {
    if (this.closing) return `${this.label} is being closed`;
    return this.paused ? `${this.label} is paused` : `the backlog of ${this.label} is full`;
  }

  protected override describeOpenWait(): string | null {
    if (!this.address || this.successors.size > 0) return null;
    return `${this.label} at ${addressText(this.address)} ${this.paused ? "is paused" : "waits for a request"}`;
  }

  protected override onClosed(): void {
    this.driver.endpoints.release(this.address);
  }
}

const LISTENER_DISPATCH: NDK_LISTENER_DISPATCH = {
  NdkCloseListener: closeObject,
  NdkQueryExtension: queryExtension,
  NdkListen: (listener, { ...address }, length, ...completion) =>
    (listener as Listener).finish(() => (listener as Listener).listen(address, length), completion),
  NdkGetLocalAddress: (listener, ...out) => giveAddress((listener as Listener).address, ...out),
  NdkControlConnectEvents: (listener, pause) => {
    (listener as Listener).paused = pause;
  },
};
