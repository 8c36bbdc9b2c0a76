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
});
export type Freedom = keyof typeof FREEDOMS;
