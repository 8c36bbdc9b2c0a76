import { NdkObjectTypeConnector, STATUS_CONNECTION_INVALID, STATUS_SUCCESS } from "@ndkpi/types";
import type { Call, Check, Tracked, Watch } from "../rules/check.ts";

/** How far a connector has got. "answered" and "refused" follow NdkConnect's completion, and "rejected" follows "requested". */
export type Stage =
  | "new"
  | "connecting"
  | "answered"
  | "refused"
  | "requested"
  | "rejected"
  | "committing"
  | "connected";

interface Connection {
  stage: Stage;
  qp?: Tracked | undefined;
  /** The consumer has disconnected, or has been told that the peer has. */
  isEnding: boolean;
  /** Its NdkDisconnect or its close has completed, so no request is under way. */
  isOver: boolean;
}

export const isConnect = (name: string): boolean => name.startsWith("NdkConnect");
export const isAccept = (name: string): boolean => name.startsWith("NdkAccept");
export const isConfirm = (name: string): boolean => name.startsWith("NdkCompleteConnect");

const endsConnection = ({ name }: Call, status: number): boolean =>
  name === "NdkCloseConnector" ||
  (name === "NdkDisconnect" && status !== STATUS_CONNECTION_INVALID);

/** Follows each connector through its handshakes. It reports nothing. */
export class Connections implements Check {
  readonly #watch: Watch;
  readonly #byConnector = new WeakMap<Tracked, Connection>();
  /** Only those that were established. */
  readonly #byQp = new WeakMap<Tracked, Connection>();

  constructor(watch: Watch) {
    this.#watch = watch;
  }

  stageOf(connector: Tracked): Stage | undefined {
    return this.#byConnector.get(connector)?.stage;
  }

  wasConnected(qp: Tracked): boolean {
    return this.#byQp.has(qp);
  }

  isConnected(qp: Tracked): boolean {
    return this.#byQp.get(qp)?.isEnding === false;
  }

  isOver(qp: Tracked): boolean {
    return qp.state === "closed" || this.#byQp.get(qp)?.isOver === true;
  }

  /** The queue pair on which no request is under way, now that `call` has ended. */
  stoppedBy(call: Call, status: number): Tracked | undefined {
    if (call.name === "NdkCloseQp") return call.object;
    const connection = this.#byConnector.get(call.object);
    return connection?.stage === "connected" && endsConnection(call, status)
      ? connection.qp
      : undefined;
  }

  opened(object: Tracked): void {
    if (object.ndk.Header.ObjectType === NdkObjectTypeConnector)
      this.#byConnector.set(object, { stage: "requested", isEnding: false, isOver: false });
  }

  before({ name, object, args }: Call): void {
    const connection = this.#byConnector.get(object);
    if (!connection) return;
    if (name === "NdkDisconnect" || name === "NdkCloseConnector") connection.isEnding = true;
    if (connection.stage === "connected") return;
    if (isConnect(name) || isAccept(name)) connection.qp = this.#watch.tracked(args[1]);
    if (isConnect(name)) connection.stage = "connecting";
    if (isAccept(name) || isConfirm(name)) connection.stage = "committing";
  }

  after({ name, object }: Call, returned: unknown): void {
    const connection = this.#byConnector.get(object);
    if (!connection || name !== "NdkReject" || returned !== STATUS_SUCCESS) return;
    connection.stage = connection.stage === "requested" ? "rejected" : "refused";
  }

  ended(call: Call, status: number, made: Tracked | undefined): void {
    const { name, object } = call;
    const connection = this.#byConnector.get(made ?? object);
    const succeeded = status === STATUS_SUCCESS;
    if (!connection) return;
    if (made) connection.stage = "new";
    if (endsConnection(call, status)) connection.isOver = true;
    if (connection.stage === "connected") return;
    if (isConnect(name)) connection.stage = succeeded ? "answered" : "refused";
    if (!isAccept(name) && !isConfirm(name)) return;
    connection.stage = succeeded ? "connected" : isAccept(name) ? "requested" : "refused";
    if (succeeded && connection.qp) this.#byQp.set(connection.qp, connection);
  }

  event(object: Tracked): void {
    const connection = this.#byConnector.get(object);
    if (connection) connection.isEnding = true;
  }
}
