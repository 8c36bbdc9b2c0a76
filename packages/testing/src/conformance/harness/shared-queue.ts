import type * as ndk from "@ndkpi/types";
import { needs } from "./scene.ts";
import type { Side } from "./side.ts";
import { assertSuccess } from "./statuses.ts";

const USUAL_DEPTH = 8;

/** A shared receive queue that records its callbacks. Its receives have the contexts 1, 2, 3. */
export class SharedQueue {
  readonly srq: ndk.NDK_SRQ;
  readonly notifications: ndk.NTSTATUS[];
  readonly #side: Side;
  #receiveCount = 0;

  private constructor(side: Side, srq: ndk.NDK_SRQ, notifications: ndk.NTSTATUS[]) {
    this.#side = side;
    this.srq = srq;
    this.notifications = notifications;
  }

  static async create(
    side: Side,
    depth: number = Math.min(USUAL_DEPTH, side.info.MaxSrqDepth),
    threshold = 0,
    maxSge = 1,
  ): Promise<SharedQueue> {
    const pd = await side.pd();
    const notifications: ndk.NTSTATUS[] = [];
    const made: ndk.Out<ndk.NDK_SRQ> = {};
    const notify: ndk.NDK_FN_SRQ_NOTIFICATION_CALLBACK = (context, status) => {
      side.onEvent(made.value ?? null, context === notifications);
      notifications.push(status);
    };
    made.value = await side.create<ndk.NDK_SRQ>((...done) =>
      pd.Dispatch.NdkCreateSrq(pd, depth, maxSge, threshold, notify, notifications, null, ...done),
    );
    return new SharedQueue(side, made.value, notifications);
  }

  receive(sgl: readonly ndk.NDK_SGE[] = []): ndk.NTSTATUS {
    return this.srq.Dispatch.NdkSrqReceive(this.srq, ++this.#receiveCount, sgl, sgl.length);
  }

  /** Posts this many empty receives. */
  stock(count: number): void {
    for (let posted = 0; posted < count; posted++) assertSuccess(this.receive());
  }

  modify(depth: number, threshold: number): Promise<ndk.NTSTATUS> {
    return this.#side.request((...done) =>
      this.srq.Dispatch.NdkModifySrq(this.srq, depth, threshold, ...done),
    );
  }
}

/** Skips the case unless the adapter has shared queues of the usual depth. */
export function needsSharedQueues({ info }: Side): void {
  needs(info.MaxSrqDepth > 0, "The adapter has no shared receive queues.");
  needs(info.MaxSrqDepth >= USUAL_DEPTH, `The case needs a MaxSrqDepth of ${USUAL_DEPTH} or more.`);
}
