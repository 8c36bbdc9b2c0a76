import type { NDK_QP } from "@ndkpi/types";
import type { ParentDomain } from "../resources/parents.ts";
import { created } from "../resources/pending.ts";
import type { CheckedQpOptions } from "./qp-options.ts";

export function createNdkQp({ ndk: pd }: ParentDomain, options: CheckedQpOptions): Promise<NDK_QP> {
  const {
    srq,
    context,
    receiveDepth,
    initiatorDepth,
    maxReceiveSge,
    maxInitiatorSge,
    maxInlineBytes,
  } = options;
  const objects = [pd, options.cq.ndk, options.initiatorCq.ndk] as const;
  return created<NDK_QP>(srq ? "NdkCreateQpWithSrq" : "NdkCreateQp", (...creation) =>
    srq
      ? pd.Dispatch.NdkCreateQpWithSrq(
          ...objects,
          srq.ndk,
          context,
          initiatorDepth,
          maxInitiatorSge,
          maxInlineBytes,
          ...creation,
        )
      : pd.Dispatch.NdkCreateQp(
          ...objects,
          context,
          receiveDepth,
          initiatorDepth,
          maxReceiveSge,
          maxInitiatorSge,
          maxInlineBytes,
          ...creation,
        ),
  );
}
