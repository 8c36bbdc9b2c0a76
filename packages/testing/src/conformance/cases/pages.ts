export const LIFETIME = "NDKPI Object Lifetime Requirements";
export const COMPLETION_HANDLING = "NDKPI Completion Handling Requirements";
export const DEFERRED_PROCESSING = "NDKPI Deferred Processing Scheme";
export const ENDPOINTS = "NDKPI Listeners, Connectors, and Endpoints";
export const POSTING = "NDKPI Work Request Posting Requirements";
export const DISCONNECT_SCHEME = "NetworkDirect Disconnect Scheme";
export const IMPLEMENTING = "Implementing NDKPI Functions";
export const ENABLING = "Enabling and Disabling NDK Functionality";
export const MODERATION = "NDK_FN_CONTROL_CQ_INTERRUPT_MODERATION";
export const OVERVIEW = "Overview of Network Direct Kernel Provider Interface (NDKPI)";

/** A situation that Microsoft tests on NDKPI's user-mode sibling, where `page` says too little. */
export function sibling(page: string, test: string): string {
  return `${page}; NetworkDirect's ndmemorytest, ${test}`;
}
