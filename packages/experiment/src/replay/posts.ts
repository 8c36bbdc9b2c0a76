import { NdkError } from "@ndkpi/consumer";
import {
  NDK_OP_FLAG_SILENT_SUCCESS,
  type NDK_QP,
  type NDK_SGE,
  STATUS_SUCCESS,
} from "@ndkpi/types";

// A closed loop posts the same message millions of times, and has checked its limits once.
// So it skips the consumer API's checks, which would cost it a tenth of its speed.

export function postReceive(qp: NDK_QP, sgl: readonly NDK_SGE[]): void {
  const status = qp.Dispatch.NdkReceive(qp, undefined, sgl, sgl.length);
  if (status !== STATUS_SUCCESS) throw new NdkError(status, "NdkReceive failed");
}

export function postSilentSend(qp: NDK_QP, sgl: readonly NDK_SGE[]): void {
  const status = qp.Dispatch.NdkSend(qp, undefined, sgl, sgl.length, NDK_OP_FLAG_SILENT_SUCCESS);
  if (status !== STATUS_SUCCESS) throw new NdkError(status, "NdkSend failed");
}
