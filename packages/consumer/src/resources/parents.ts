import type { NDK_ADAPTER, NDK_ADAPTER_INFO, NDK_PD, NdkHost } from "@ndkpi/types";
import type { ClosingQueues } from "./closing-queues.ts";
import type { Resource } from "./resource.ts";

// Every resource is made from an adapter or from a protection domain. It depends on that parent,
// and makes its calls through it, but has no use for the parent's ways to make others.

export interface ParentAdapter extends Resource {
  readonly host: NdkHost;
  readonly ndk: NDK_ADAPTER;
  readonly info: NDK_ADAPTER_INFO;
  readonly supportsModeration: boolean;
  readonly supportsCqResize: boolean;
  readonly supportsSrq: boolean;
  readonly closingQueues: ClosingQueues;
  /** For the token of each bound window, what to call when a peer revokes it. */
  readonly revocations: Map<number, () => void>;
}

export interface ParentDomain extends Resource {
  readonly adapter: ParentAdapter;
  readonly ndk: NDK_PD;
}
