import type { InOut } from "@ndkpi/types";
import {
  type Connections,
  isAccept,
  isConfirm,
  isConnect,
  type Stage,
} from "../ledgers/connections.ts";
import type { Call, Check, Tracked, Watch } from "../rules/check.ts";

const STAGE_WORDS: Record<Stage, string> = {
  new: "before NdkConnect",
  connecting: "while NdkConnect was pending",
  answered: "after NdkConnect had succeeded",
  refused: "after the attempt to connect had failed",
  requested: "on a connector that holds an incoming request",
  rejected: "after NdkReject",
  committing: "after NdkAccept or NdkCompleteConnect",
  connected: "after NdkAccept or NdkCompleteConnect",
};

/** Null for a call that may come at any stage. */
function stagesFor(name: string): Stage[] | null {
  if (isConnect(name)) return ["new", "refused"];
  if (isAccept(name)) return ["requested"];
  if (isConfirm(name)) return ["answered"];
  if (name === "NdkReject") return ["requested", "answered", "refused"];
  return name === "NdkGetConnectionData" ? ["requested", "answered", "refused", "rejected"] : null;
}

/** The order of the calls that make a connection. */
export function handshakeCheck({ report, tracked }: Watch, connections: Connections): Check {
  const awaitingListen = new WeakSet<Tracked>();

  function checkConnector({ name, object, args }: Call, stage: Stage): void {
    const begins = isConnect(name) || isAccept(name);
    const qp = begins ? tracked(args[1]) : undefined;
    const reused = `It was passed to ${name} after it had been connected`;
    if (qp && connections.wasConnected(qp)) report("connection-reused", qp, reused);
    if (begins && stage === "connected") report("connection-reused", object, reused);
    else if (stagesFor(name)?.includes(stage) === false)
      report("call-out-of-order", object, `${name} was called ${STAGE_WORDS[stage]}`);
    if (name === "NdkGetConnectionData" && !args[3] && (args[4] as InOut<number>).value > 0)
      report("invalid-argument", object, `${name} was given a length, but no buffer`);
  }

  return {
    before(call) {
      const { name, object } = call;
      const stage = connections.stageOf(object);
      if (stage) checkConnector(call, stage);
      if (name === "NdkListen") awaitingListen.add(object);
      if (name === "NdkGetLocalAddress" && awaitingListen.has(object))
        report("call-out-of-order", object, `${name} was called while NdkListen was pending`);
    },
    ended({ name, object }) {
      if (name === "NdkListen") awaitingListen.delete(object);
    },
  };
}
