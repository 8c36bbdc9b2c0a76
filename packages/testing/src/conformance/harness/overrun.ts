import * as ndk from "@ndkpi/types";
import { End } from "./end.ts";
import type { Side } from "./side.ts";
import { assertSuccess } from "./statuses.ts";

/** A provider may round a CQ's depth up, but hardly this far. */
export const MOST_TO_OVERRUN = 256;

/** A queue pair whose receive CQ has overrun, and has answered an arm for errors. */
export async function overrun(side: Side): Promise<End> {
  const { MaxReceiveQueueDepth, MaxInitiatorQueueDepth } = side.info;
  const depth = Math.min(MOST_TO_OVERRUN, MaxReceiveQueueDepth, MaxInitiatorQueueDepth);
  const end = await End.create(side, { depth, receiveCq: { depth: 1 } });
  end.receives.arm(ndk.NDK_CQ_NOTIFY_ERRORS);
  for (let posted = 0; posted < depth; posted++) assertSuccess(end.receive());
  end.flush();
  await end.receives.assertNotified(1);
  return end;
}
