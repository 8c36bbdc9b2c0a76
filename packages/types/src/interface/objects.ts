import type {
  NDK_ADAPTER_DISPATCH,
  NDK_CONNECTOR_DISPATCH,
  NDK_CQ_DISPATCH,
  NDK_LISTENER_DISPATCH,
  NDK_MR_DISPATCH,
  NDK_MW_DISPATCH,
  NDK_PD_DISPATCH,
  NDK_QP_DISPATCH,
  NDK_SHARED_ENDPOINT_DISPATCH,
  NDK_SRQ_DISPATCH,
} from "./dispatch-tables.ts";
import type { NDK_OBJECT } from "./structures.ts";

/** An open adapter: the parent of every other object. */
export interface NDK_ADAPTER extends NDK_OBJECT {
  readonly Dispatch: NDK_ADAPTER_DISPATCH;
}

/** One end of one connection. */
export interface NDK_CONNECTOR extends NDK_OBJECT {
  readonly Dispatch: NDK_CONNECTOR_DISPATCH;
}

/** A completion queue: where finished requests wait to be polled. */
export interface NDK_CQ extends NDK_OBJECT {
  readonly Dispatch: NDK_CQ_DISPATCH;
}

/** Receives connection requests on one address and port. */
export interface NDK_LISTENER extends NDK_OBJECT {
  readonly Dispatch: NDK_LISTENER_DISPATCH;
}

/** A memory region: bytes that the adapter may access. */
export interface NDK_MR extends NDK_OBJECT {
  readonly Dispatch: NDK_MR_DISPATCH;
}

/** A memory window: revocable remote access to part of a region. */
export interface NDK_MW extends NDK_OBJECT {
  readonly Dispatch: NDK_MW_DISPATCH;
}

/** A protection domain: queue pairs reach only the memory of their own. */
export interface NDK_PD extends NDK_OBJECT {
  readonly Dispatch: NDK_PD_DISPATCH;
}

/** A queue pair: a receive queue and an initiator queue. */
export interface NDK_QP extends NDK_OBJECT {
  readonly Dispatch: NDK_QP_DISPATCH;
}

/** A local address and port that outgoing connections share. */
export interface NDK_SHARED_ENDPOINT extends NDK_OBJECT {
  readonly Dispatch: NDK_SHARED_ENDPOINT_DISPATCH;
}

/** A receive queue that several queue pairs share. */
export interface NDK_SRQ extends NDK_OBJECT {
  readonly Dispatch: NDK_SRQ_DISPATCH;
}
