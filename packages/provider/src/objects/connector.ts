import {
  type InOut,
  MAXULONG,
  type NDK_CONNECTOR,
  type NDK_CONNECTOR_DISPATCH,
  type NDK_FN_ACCEPT_EX,
  type NDK_FN_COMPLETE_CONNECT_EX,
  type NDK_FN_CONNECT,
  type NDK_FN_CONNECT_WITH_SHARED_ENDPOINT,
  type NDK_FN_GET_CONNECTION_DATA,
  type NDK_FN_REJECT,
  type NDK_QP,
  NdkObjectTypeConnector,
  type NTSTATUS,
  type SOCKADDR,
  STATUS_ADDRESS_ALREADY_EXISTS,
  STATUS_BUFFER_TOO_SMALL,
  STATUS_CONNECTION_ABORTED,
  STATUS_CONNECTION_ACTIVE,
  STATUS_CONNECTION_INVALID,
  STATUS_INSUFFICIENT_RESOURCES,
  STATUS_INVALID_ADDRESS,
  STATUS_INVALID_BUFFER_SIZE,
  STATUS_INVALID_PARAMETER,
  STATUS_PENDING,
  STATUS_SUCCESS,
} from "@ndkpi/types";
import { inRange } from "../arguments/in-range.ts";
import { addressText, canonical, giveAddress } from "../connections/addresses.ts";
import { type Complete, Connection, type OnDisconnect } from "../connections/connection.ts";
import { copyPrivateData, Line, type Offer } from "../connections/handshake-line.ts";
import type { FallibleCall } from "../driver/fallible-calls.ts";
import {
  type Completion,
  closeObject,
  LONGEST_PENDING_NS,
  ProviderObject,
  queryExtension,
} from "../driver/provider-object.ts";
import { Qp } from "./qp.ts";
import { deliverRequest, route } from "./routing.ts";
import { SharedEndpoint } from "./shared-endpoint.ts";

/** The read limits, the private data and its length, as connecting and accepting take them. */
type Terms = readonly [number, number, Uint8Array | null, number];

/** Takes the local endpoint of an outgoing connection. */
type Bind = (destination: SOCKADDR) => { address: SOCKADDR; release(): void } | NTSTATUS;

export class Connector extends ProviderObject implements NDK_CONNECTOR {
  readonly Dispatch: NDK_CONNECTOR_DISPATCH = CONNECTOR_DISPATCH;
  connection: Connection | null = null;
  #qp: Qp | null = null;
  #releaseEndpoint: (() => void) | null = null;
  #incoming = false;
  /** Why the latest attempt to connect sent no request. */
  #deadEnd: string | null = null;

  constructor(parent: ProviderObject) {
    super(parent.driver, NdkObjectTypeConnector, "connector", [parent]);
  }

  static incoming(listener: ProviderObject, line: Line, offer: Offer): Connector {
    const connector = new Connector(listener);
    connector.#incoming = true;
    connector.#begin(line, offer);
    return connector;
  }

  connect(
    call: FallibleCall,
    qp: NDK_QP,
    destination: SOCKADDR | null,
    terms: Terms,
    bind: Bind,
    completion: Completion,
  ): NTSTATUS {
    // A failed attempt may be tried again.
    if (this.#incoming || (this.connection && this.connection.state !== "failed"))
      return STATUS_CONNECTION_ACTIVE;
    const offer = this.#offerFrom(qp, terms, this.driver.info.MaxCallerData);
    if (typeof offer === "number") return offer;
    if (!destination) return STATUS_INVALID_ADDRESS;
    this.connection = null;
    this.#deadEnd = null;
    const fail = (status: NTSTATUS): NTSTATUS => {
      this.driver.counters.ConnectFailure++;
      return this.finish(() => status, completion);
    };
    if (this.driver.lacksResources(call)) return fail(STATUS_INSUFFICIENT_RESOURCES);
    const local = bind(destination);
    if (typeof local === "number") return fail(local);
    const remote = route(this.driver, local.address, destination);
    if ("cause" in remote) {
      local.release();
      this.#deadEnd = remote.cause;
      this.driver.onCause(remote.cause);
      return fail(remote.status);
    }

    const line = new Line(
      { machine: this.machine, address: local.address },
      { machine: remote.machine, address: destination },
    );
    this.#releaseEndpoint = local.release;
    const connection = this.#begin(line, null);
    line.flow.signal(() => deliverRequest(remote, line.other, offer));
    this.#commit(qp as Qp, connection);
    return connection.offer(offer, this.#completer(completion));
  }

  accept(qp: NDK_QP, terms: Terms, onDisconnect: OnDisconnect, completion: Completion): NTSTATUS {
    const connection = this.expect("requested");
    if (typeof connection === "number") return connection;
    const offer = this.#offerFrom(qp, terms, this.driver.info.MaxCalleeData);
    if (typeof offer === "number") return offer;
    this.#commit(qp as Qp, connection);
    return connection.accept(offer, onDisconnect, (status) =>
      this.complete(status, completion, this.#slowNs(connection) ?? 0),
    );
  }

  confirm(onDisconnect: OnDisconnect, completion: Completion): NTSTATUS {
    const connection = this.expect("accepted");
    if (typeof connection === "number") return connection;
    const effect = (): NTSTATUS => {
      // The peer may have given up while the call was pending.
      const still = this.expect("accepted");
      if (typeof still === "number") return still;
      connection.confirm(onDisconnect);
      return STATUS_SUCCESS;
    };
    const slowNs = this.#slowNs(connection);
    if (slowNs === null) return this.finish(effect, completion);
    this.complete(effect(), completion, slowNs);
    return STATUS_PENDING;
  }

  disconnect(completion: Completion): NTSTATUS {
    const { connection } = this;
    if (!connection?.mayDisconnect) return STATUS_CONNECTION_INVALID;
    return this.finish(() => connection.disconnect(this.#completer(completion)), completion);
  }

  /** The connection's two ends. Under chaos they are not known while NdkConnect pends. */
  shownLine(): Line | undefined {
    const { connection, machine } = this;
    const isUnknown =
      connection?.state === "connecting" && machine.chaos?.takes("pending-completion");
    return isUnknown ? undefined : connection?.line;
  }

  override explain(): string | null {
    return this.connection?.cause ?? this.#deadEnd;
  }

  /** How long chaos keeps back the news of a connection: long enough for a first send to beat it. */
  #slowNs({ line }: Connection): number | null {
    const { chaos, profile } = this.machine;
    if (!chaos?.takes("slow-handshake")) return null;
    const peer = line.other.machine.profile;
    const roundTripNs = profile.linkLatencyNs + peer.linkLatencyNs + peer.requestNs;
    return chaos.below("slow-handshake", LONGEST_PENDING_NS + 2 * roundTripNs);
  }

  #begin(line: Line, theirs: Offer | null): Connection {
    const owner = {
      info: this.driver.info,
      counters: this.driver.counters,
      announce: (callback: () => void): void => this.announce(callback),
      onFailed: (): void => this.#onHandshakeFailed(),
    };
    this.connection = new Connection(owner, line, theirs);
    return this.connection;
  }

  /** From now on the queue pair cannot close, and its failure breaks the connection. */
  #commit(qp: Qp, connection: Connection): void {
    this.#qp = qp;
    qp.onFailed = () => connection.abort(STATUS_CONNECTION_ABORTED);
    this.dependOn(qp);
  }

  #onHandshakeFailed(): void {
    const qp = this.#qp;
    this.#qp = null;
    if (qp) qp.onFailed = null;
    // A close lets go of both when it ends.
    if (this.closing) return;
    if (qp) this.letGoOf(qp);
    this.onClosed();
  }

  #completer(completion: Completion): Complete {
    return (status) => this.complete(status, completion);
  }

  #offerFrom(
    qp: NDK_QP,
    [inbound, outbound, data, length]: Terms,
    dataLimit: number,
  ): Offer | NTSTATUS {
    if (!this.canUse(qp, Qp) || !inRange(inbound, 0, MAXULONG) || !inRange(outbound, 0, MAXULONG))
      return STATUS_INVALID_PARAMETER;
    if (qp.hardware.state === "ended") return STATUS_CONNECTION_INVALID;
    if (qp.onFailed) return STATUS_CONNECTION_ACTIVE;
    const privateData = copyPrivateData(data, length, dataLimit);
    if (!privateData) return STATUS_INVALID_BUFFER_SIZE;
    const { MaxInboundReadLimit, MaxOutboundReadLimit } = this.driver.info;
    return {
      qp: qp.hardware,
      inboundReadLimit: Math.min(inbound, MaxInboundReadLimit),
      outboundReadLimit: Math.min(outbound, MaxOutboundReadLimit),
      privateData,
    };
  }

  /** The connection, if it is in one of these states; else the status that says why not. */
  expect(...states: Connection["state"][]): Connection | NTSTATUS {
    if (this.connection && states.includes(this.connection.state)) return this.connection;
    return this.connection?.abandoned ? STATUS_CONNECTION_ABORTED : STATUS_CONNECTION_INVALID;
  }

  protected override describeOpenWait(): string | null {
    if (this.connection?.endedUnannounced)
      return `${this.label} was disconnected by its own consumer, so the provider need not give it a disconnect event`;
    return this.connection?.state === "requested"
      ? `${this.label} holds a request that was neither accepted nor rejected`
      : null;
  }

  protected override onCloseRequested(): void {
    this.connection?.close();
  }

  protected override onClosed(): void {
    this.#releaseEndpoint?.();
    this.#releaseEndpoint = null;
  }
}

const connect: NDK_FN_CONNECT = (
  pConnector,
  qp,
  source,
  sourceLength,
  destination,
  length,
  inbound,
  outbound,
  data,
  dataLength,
  ...completion
) => {
  const connector = pConnector as Connector;
  const { endpoints } = connector.driver;
  const bind: Bind = () => {
    const address = endpoints.reserve(source, sourceLength, null);
    return typeof address === "number"
      ? address
      : { address, release: () => endpoints.release(address) };
  };
  return connector.connect(
    "NdkConnect",
    qp,
    canonical(destination, length),
    [inbound, outbound, data, dataLength],
    bind,
    completion,
  );
};

const connectWithSharedEndpoint: NDK_FN_CONNECT_WITH_SHARED_ENDPOINT = (
  pConnector,
  qp,
  endpoint,
  destination,
  length,
  inbound,
  outbound,
  data,
  dataLength,
  ...completion
) => {
  const connector = pConnector as Connector;
  const bind: Bind = (peer) => {
    if (!connector.canUse(endpoint, SharedEndpoint)) return STATUS_INVALID_PARAMETER;
    if (endpoint.destinations.has(addressText(peer))) return STATUS_ADDRESS_ALREADY_EXISTS;
    endpoint.destinations.add(addressText(peer));
    connector.dependOn(endpoint);
    const release = (): void => {
      endpoint.destinations.delete(addressText(peer));
      if (!connector.closing) connector.letGoOf(endpoint);
    };
    return { address: endpoint.address, release };
  };
  const terms: Terms = [inbound, outbound, data, dataLength];
  return connector.connect(
    "NdkConnectWithSharedEndpoint",
    qp,
    canonical(destination, length),
    terms,
    bind,
    completion,
  );
};

const completeConnect: NDK_FN_COMPLETE_CONNECT_EX = (connector, event, context, ...completion) =>
  (connector as Connector).confirm(event && ((reason) => event(context, reason)), completion);

const accept: NDK_FN_ACCEPT_EX = (
  pConnector,
  qp,
  inbound,
  outbound,
  data,
  length,
  event,
  context,
  ...completion
) =>
  (pConnector as Connector).accept(
    qp,
    [inbound, outbound, data, length],
    event && ((reason) => event(context, reason)),
    completion,
  );

const reject: NDK_FN_REJECT = (pConnector, data, length) => {
  const connector = pConnector as Connector;
  const connection = connector.expect("requested", "accepted");
  if (typeof connection === "number") return connection;
  const privateData = copyPrivateData(data, length, connector.driver.info.MaxCalleeData);
  if (!privateData) return STATUS_INVALID_BUFFER_SIZE;
  connection.reject(privateData);
  return STATUS_SUCCESS;
};

const getConnectionData: NDK_FN_GET_CONNECTION_DATA = (
  connector,
  pInbound,
  pOutbound,
  buffer,
  pLength,
) => {
  const { connection } = connector as Connector;
  if (!connection?.privateData) return STATUS_CONNECTION_INVALID;
  if (pInbound) pInbound.value = connection.readLimits.inbound;
  if (pOutbound) pOutbound.value = connection.readLimits.outbound;
  return givePrivateData(connection.privateData, buffer, pLength);
};

function givePrivateData(
  data: Uint8Array,
  buffer: Uint8Array | null,
  pLength: InOut<number>,
): NTSTATUS {
  const offered = pLength.value;
  if (!inRange(offered, 0, buffer?.length ?? 0)) return STATUS_INVALID_PARAMETER;
  buffer?.set(data.subarray(0, offered));
  pLength.value = data.length;
  return buffer && offered < data.length ? STATUS_BUFFER_TOO_SMALL : STATUS_SUCCESS;
}

const CONNECTOR_DISPATCH: NDK_CONNECTOR_DISPATCH = {
  NdkCloseConnector: closeObject,
  NdkQueryExtension: queryExtension,
  NdkConnect: connect,
  NdkConnectWithSharedEndpoint: connectWithSharedEndpoint,
  // The older callback differs only in not reading the reason.
  NdkCompleteConnect: completeConnect,
  NdkAccept: accept,
  NdkReject: reject,
  NdkGetConnectionData: getConnectionData,
  NdkGetLocalAddress: (connector, ...out) =>
    giveAddress((connector as Connector).shownLine()?.address ?? null, ...out),
  NdkGetPeerAddress: (connector, ...out) =>
    giveAddress((connector as Connector).shownLine()?.other.address ?? null, ...out),
  NdkDisconnect: (connector, ...completion) => (connector as Connector).disconnect(completion),
  NdkCompleteConnectEx: completeConnect,
  NdkAcceptEx: accept,
};
