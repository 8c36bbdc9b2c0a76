import type { HardwareCq } from "@ndkpi/rnic/internal";
import {
  NDK_CQ_NOTIFY_ERRORS,
  NDK_CQ_NOTIFY_SOLICITED,
  STATUS_BUFFER_OVERFLOW,
  STATUS_SUCCESS,
  statusName,
} from "@ndkpi/types";
import { counted } from "../driver/counted.ts";

/** Says why a CQ gives no callback, once nothing is left to happen. Null if nobody can be waiting. */
export function describeCqWait(label: string, cq: HardwareCq): string | null {
  if (cq.status !== STATUS_SUCCESS) return describeDeath(label, cq);
  if (cq.held === 0)
    return cq.armType === null ? null : `${label} is armed and empty, and waits for a completion`;

  const holds = `${label} holds ${counted(cq.held, "completion")}`;
  if (cq.armType === null) return `${holds}, but is not armed`;
  if (cq.windowOpen) return `${holds}, count-only moderation waits for ${cq.moderation.count}`;
  if (cq.armType === NDK_CQ_NOTIFY_ERRORS) return `${holds}, but is armed for errors only`;
  if (cq.armType === NDK_CQ_NOTIFY_SOLICITED)
    return `${holds}, but is armed for solicited events, and no new one is solicited`;
  return `${holds} left from before its last callback. Old completions need not satisfy an arm, so poll until the CQ is empty`;
}

export function describeDeath(label: string, { status, held }: HardwareCq): string {
  const died = `${label} died with ${statusName(status)}`;
  return status === STATUS_BUFFER_OVERFLOW
    ? `${died}: it overran, being full with ${counted(held, "unpolled completion")}`
    : died;
}
