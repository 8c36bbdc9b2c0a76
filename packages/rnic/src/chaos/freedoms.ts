// Add a freedom at the end: its place in the list picks its random stream, and so what a seed does.

/** What the contract lets a provider do, and our plain model does not. */
export const FREEDOMS = Object.freeze({
  "pending-completion": "a call returned STATUS_PENDING, and ended later through its callback",
  "completion-inside-call": "a call ran its completion callback before it returned STATUS_PENDING",
  "late-settings": "moderation settings took effect some time after the call returned",
  "rounded-interval": "the moderation interval was rounded down",
  "early-interrupt": "an interrupt came before the interval or the count asked for it",
  "old-entries": "entries that were already in the CQ satisfied an arm",
  "placement-between-calls": "a completion was placed between two of the consumer's calls",
  "eager-deferred-request": "a deferred request started before its chain was ended",
  "other-cpu": "callbacks ran on another CPU than the preferred one",
  "slow-handshake": "a connection was in use before the call that made it had completed",
  "late-close": "a close took effect, and stopped the object's callbacks, some time after the call",
  "close-inside-call": "a close ran its completion callback before it returned STATUS_PENDING",
  "junk-fields": "a field that the contract leaves undefined held junk",
  "padded-private-data": "private data came with zeros after what the peer had sent",
  "slot-held-until-polled": "a request kept its slot in the queue until its completion was polled",
  "overtaken-read": "a read fetched its bytes after later requests without a fence had arrived",
  "unordered-dma": "the last byte of a send, a read or a write landed before the others",
  "lost-at-disconnect": "requests that were outstanding at NdkDisconnect were not delivered",
  "unanswered-disconnect": "a provider left its consumer to answer the peer's NdkDisconnect",
  "abortive-close": "closing a connected connector aborted the connection",
  "early-indication": "the disconnect event came before earlier completions could be polled",
  "optional-indication":
    "after its own NdkDisconnect, a consumer got a disconnect event or did not get one",
  "late-registration":
    "a bind, a fast registration or an invalidation took effect some time after its post",
  "close-after-successors":
    "a close had no effect until the objects that rely on this one were closed",
  "final-flush": "NdkFlush stopped a connected queue pair for good",
  "inline-failure": "a connect or a read failed inline, for a reason that lies with the peer",
  "invalidated-on-failure": "a read that failed had invalidated its buffer all the same",
  "lagging-initiator-cq":
    "a request's completion came after later completions of the queue pair's other CQ",
});
export type Freedom = keyof typeof FREEDOMS;
