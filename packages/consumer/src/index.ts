/**
 * Promises and checked options over any `NdkHost`.
 * @module ndkpi/consumer
 */

export { Adapter } from "./adapter/adapter.ts";
export type { ProtectionDomain } from "./adapter/protection-domain.ts";
export type { Completion, Operation } from "./completions/completion.ts";
export type { BatchOptions, CompletionQueue, CqOptions } from "./completions/completion-queue.ts";
export type { Connection, ConnectOptions } from "./connections/connection.ts";
export type { ConnectionRequest } from "./connections/connection-request.ts";
export type { Endpoint } from "./connections/endpoint.ts";
export type { HandshakeOptions, Peer } from "./connections/handshake.ts";
export type { Listener } from "./connections/listener.ts";
export type { SharedEndpoint } from "./connections/shared-endpoint.ts";
export type { FastRegion, FastRegionOptions } from "./memory/fast-region.ts";
export type { Mapping } from "./memory/mapping.ts";
export type { MemoryRegion, RegisterOptions } from "./memory/memory-region.ts";
export type { MemoryWindow } from "./memory/memory-window.ts";
export type { LocalBuffer, RemoteAccess, RemoteBuffer, Slice } from "./memory/slice.ts";
export { DimPolicy } from "./moderation/dim-policy.ts";
export { type ModerationOptions, moderationSettings } from "./moderation/moderation-options.ts";
export type { ModerationPolicy } from "./moderation/moderation-policy.ts";
export type { QpOptions } from "./requests/qp-options.ts";
export type { BindOptions, QueuePair } from "./requests/queue-pair.ts";
export type {
  Buffers,
  GrantOptions,
  ReadOptions,
  ReceiveOptions,
  RequestOptions,
  SendOptions,
} from "./requests/request-options.ts";
export type { SharedReceiveQueue, SrqOptions } from "./requests/shared-receive-queue.ts";
export { NdkError } from "./resources/ndk-error.ts";
export type { Resource } from "./resources/resource.ts";
