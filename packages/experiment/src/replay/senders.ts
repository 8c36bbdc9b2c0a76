import { NdkError } from "@ndkpi/consumer";
import { Courier } from "@ndkpi/provider/internal";
import {
  NDK_OP_FLAG_SILENT_SUCCESS,
  type NDK_QP,
  type NDK_SGE,
  STATUS_SUCCESS,
} from "@ndkpi/types";

/** One end of a closed loop's connection, and the message that it sends and receives. */
export interface Terminal {
  readonly qp: NDK_QP;
  readonly message: readonly NDK_SGE[];
}

export interface Senders {
  request(): void;
  answer(): void;
}

/** Receives are posted only as requests go out, so that closing leaves none to cancel. */
export function postingSenders(client: Terminal, server: Terminal): Senders {
  return {
    request() {
      postReceive(client);
      postReceive(server);
      postSilentSend(client);
    },
    answer: () => postSilentSend(server),
  };
}

/** Twice as quick, and the same for as long as no CQ overruns and nothing breaks the connection. */
export function courierSenders(client: Terminal, server: Terminal, byteCount: number): Senders {
  const [requests, answers] = [
    new Courier(client.qp, byteCount),
    new Courier(server.qp, byteCount),
  ];
  return { request: () => requests.send(), answer: () => answers.send() };
}

// A closed loop has checked its limits once, so it skips the consumer API's checks.

function postReceive({ qp, message }: Terminal): void {
  const status = qp.Dispatch.NdkReceive(qp, undefined, message, message.length);
  if (status !== STATUS_SUCCESS) throw new NdkError(status, "NdkReceive failed");
}

function postSilentSend({ qp, message }: Terminal): void {
  const flags = NDK_OP_FLAG_SILENT_SUCCESS;
  const status = qp.Dispatch.NdkSend(qp, undefined, message, message.length, flags);
  if (status !== STATUS_SUCCESS) throw new NdkError(status, "NdkSend failed");
}
