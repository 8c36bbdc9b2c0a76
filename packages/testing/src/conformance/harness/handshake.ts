import assert from "node:assert/strict";
import type * as ndk from "@ndkpi/types";
import { addressOf, sized } from "./addresses.ts";
import type { Side } from "./side.ts";
import { assertSuccess } from "./statuses.ts";

const DEFAULT_READ_LIMIT = 4;

export interface Terms {
  readonly inbound?: number;
  readonly outbound?: number;
  readonly data?: Uint8Array;
  /** Use NdkAcceptEx or NdkCompleteConnectEx. */
  readonly extended?: boolean;
  /** Pass no callback for the disconnect event. */
  readonly deaf?: boolean;
  readonly from?: ndk.SOCKADDR | ndk.NDK_SHARED_ENDPOINT;
}

export interface ConnectionData {
  readonly inbound: number | undefined;
  readonly outbound: number | undefined;
  /** May be padded. */
  readonly data: Uint8Array;
}

/** The connector's calls, for one queue pair. */
export class Handshake {
  /** One for each disconnect event; undefined where the callback takes no reason. */
  readonly disconnectReasons: (number | undefined)[] = [];
  /** Runs inside the disconnect event. */
  onPeerLeaves: (() => void) | null = null;
  readonly #side: Side;
  readonly #qp: ndk.NDK_QP;
  #connector: ndk.NDK_CONNECTOR | null = null;

  constructor(side: Side, qp: ndk.NDK_QP) {
    this.#side = side;
    this.#qp = qp;
  }

  get connector(): ndk.NDK_CONNECTOR {
    assert.ok(this.#connector, "No connection has been attempted.");
    return this.#connector;
  }

  /** A later call uses the same connector. */
  connect(to: ndk.SOCKADDR, terms: Terms = {}): Promise<ndk.NTSTATUS> {
    return this.#side.calls.attend(this.#connect(to, terms));
  }

  async #connect(to: ndk.SOCKADDR, terms: Terms): Promise<ndk.NTSTATUS> {
    this.#connector ??= await createConnector(this.#side);
    const { connector } = this;
    const from = terms.from ?? addressOf(this.#side, to.Family);
    return this.#side.request((...done) =>
      "Dispatch" in from
        ? connector.Dispatch.NdkConnectWithSharedEndpoint(
            connector,
            this.#qp,
            from,
            ...sized(to),
            ...offerOf(terms),
            ...done,
          )
        : connector.Dispatch.NdkConnect(
            connector,
            this.#qp,
            ...sized(from),
            ...sized(to),
            ...offerOf(terms),
            ...done,
          ),
    );
  }

  accept(connector: ndk.NDK_CONNECTOR, terms: Terms = {}): Promise<ndk.NTSTATUS> {
    this.#connector = connector;
    const entry = connector.Dispatch[terms.extended ? "NdkAcceptEx" : "NdkAccept"];
    return this.#side.request((...done) =>
      entry(
        connector,
        this.#qp,
        ...offerOf(terms),
        terms.deaf ? null : this.#onDisconnect,
        this,
        ...done,
      ),
    );
  }

  complete({ extended, deaf }: Terms = {}): Promise<ndk.NTSTATUS> {
    const entry = this.connector.Dispatch[extended ? "NdkCompleteConnectEx" : "NdkCompleteConnect"];
    return this.#side.request((...done) =>
      entry(this.connector, deaf ? null : this.#onDisconnect, this, ...done),
    );
  }

  disconnect(): Promise<ndk.NTSTATUS> {
    return this.#side.request((...done) =>
      this.connector.Dispatch.NdkDisconnect(this.connector, ...done),
    );
  }

  close(): Promise<ndk.NTSTATUS> {
    return this.#side.close(this.connector);
  }

  peerLeaves(): Promise<void> {
    return this.#side.waiting.until(
      "the disconnect event",
      () => this.disconnectReasons.length > 0,
    );
  }

  readonly #onDisconnect = (context: unknown, reason?: number): void => {
    this.#side.onEvent(this.#connector, context === this);
    if (this.disconnectReasons.push(reason) > 1)
      this.#side.calls.violations.push("The disconnect event came twice.");
    this.onPeerLeaves?.();
  };
}

function offerOf({ inbound, outbound, data }: Terms): [number, number, Uint8Array | null, number] {
  return [
    inbound ?? DEFAULT_READ_LIMIT,
    outbound ?? DEFAULT_READ_LIMIT,
    data ?? null,
    data?.length ?? 0,
  ];
}

export function createConnector(side: Side): Promise<ndk.NDK_CONNECTOR> {
  return side.create<ndk.NDK_CONNECTOR>((...done) =>
    side.adapter.Dispatch.NdkCreateConnector(side.adapter, ...done),
  );
}

export function reject(connector: ndk.NDK_CONNECTOR, data?: Uint8Array): ndk.NTSTATUS {
  return connector.Dispatch.NdkReject(connector, data ?? null, data?.length ?? 0);
}

export function connectionData(connector: ndk.NDK_CONNECTOR): ConnectionData {
  const inbound: ndk.Out<number> = {};
  const outbound: ndk.Out<number> = {};
  const length = { value: 0 };
  assertSuccess(connector.Dispatch.NdkGetConnectionData(connector, null, null, null, length));
  const data = new Uint8Array(length.value);
  assertSuccess(
    connector.Dispatch.NdkGetConnectionData(connector, inbound, outbound, data, length),
  );
  return { inbound: inbound.value, outbound: outbound.value, data };
}
