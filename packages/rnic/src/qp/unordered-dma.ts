import {
  NDK_MR_FLAG_ALLOW_LOCAL_WRITE,
  NDK_MR_FLAG_ALLOW_REMOTE_WRITE,
  NdkOperationTypeRead,
  NdkOperationTypeWrite,
} from "@ndkpi/types";
import type { ScatterList } from "../memory/scatter-list.ts";
import { Spans } from "../memory/spans.ts";
import type { HardwareQp } from "./hardware-qp.ts";
import type { WorkRequest } from "./work-request.ts";

/**
 * Under chaos, lands the last byte of a request now, as its bytes set out for `to`. The rest
 * follow when they arrive.
 */
export function reorderDma(from: HardwareQp, to: HardwareQp, request: WorkRequest): void {
  const { chaos, limits } = to.machine;
  if (chaos === null || limits.supportsInOrderDma) return;
  // Only the oldest request, so that the byte overtakes nothing but the rest of its own message.
  if (request !== request.queue?.oldest || to.state !== "connected" || from.flow.isBlocked) return;
  const target = targetOf(to, request);
  if (!target || !chaos.takes("unordered-dma")) return;
  const last = request.buffers.byteCount - 1;
  const [source, sink] = [request.payload, target].map((spans) => byteAt(spans, last));
  if (source) sink?.set(source);
}

/** Where the bytes will land; null if they will be refused, or that is not settled yet. */
function targetOf(qp: HardwareQp, request: WorkRequest): Spans | null {
  const { type, buffers, remoteToken, remoteAddress } = request;
  const { machine, domain, receives, sharesReceives } = qp;
  const target = new Spans();
  const local = (list: ScatterList | null): Spans | null =>
    list &&
    list.byteCount >= buffers.byteCount &&
    machine.protection.resolveLocal(list, domain, NDK_MR_FLAG_ALLOW_LOCAL_WRITE, target) === null
      ? target
      : null;

  if (buffers.byteCount === 0) return null;
  if (type === NdkOperationTypeRead) return request.readsLate ? null : local(buffers);
  // Another queue pair's message may yet take a shared queue's next receive.
  if (type !== NdkOperationTypeWrite) return sharesReceives ? null : local(receives.oldest);
  const denial = machine.protection.resolveRemote(
    remoteToken,
    remoteAddress,
    buffers.byteCount,
    domain,
    NDK_MR_FLAG_ALLOW_REMOTE_WRITE,
    target,
  );
  return denial === null ? target : null;
}

function byteAt(spans: Spans, offset: number): Uint8Array | undefined {
  const byte = new Spans();
  byte.addRange(spans.views(), offset, 1);
  return byte.views()[0];
}
