import type { MDL, NDK_ADAPTER_INFO, NDK_OBJECT, NDK_SGE, NdkHost } from "@ndkpi/types";
import type { RuleName } from "./rules.ts";

/** A place in the consumer's code from which a call was made. */
export interface CallSite {
  /** False while the caller is held up inside that call. */
  readonly hasReturned: boolean;
}

/** What the verifier knows of every object. */
export interface Tracked {
  readonly label: string;
  /** The call that made it. */
  readonly site?: CallSite;
  readonly ndk: NDK_OBJECT;
  /** The provider's own entries, which the verifier does not watch. */
  readonly entries: Readonly<Record<string, Entry>>;
  state: "open" | "closing" | "closed";
}

export type Entry = (...args: unknown[]) => unknown;

/** A call through a dispatch table. A check may replace its arguments before it is made. */
export interface Call {
  readonly name: string;
  readonly object: Tracked;
  readonly args: unknown[];
  readonly site?: CallSite;
}

/** What checks may ask of the host that they watch. */
export interface Watch {
  readonly host: NdkHost;
  /** Such as "host1". */
  readonly name: string;
  /** Known from the first opening of the adapter, before any call can be made. */
  readonly info: NDK_ADAPTER_INFO;
  /** Whether one of the consumer's callbacks is running. */
  readonly isInCallback: boolean;
  has(adapterFlag: number): boolean;
  /** The number of the latest call, and of the latest that is known to have returned before the running code began. */
  readonly calls: { readonly latest: number; readonly settled: number };
  tracked(ndk: unknown): Tracked | undefined;
  report(rule: RuleName, object: Pick<Tracked, "label">, message: string, more?: Details): void;
  /** Takes back a warning that has come to nothing. */
  withdraw(rule: RuleName, object: Pick<Tracked, "label">): void;
}

interface Details {
  /** Only the first report of a rule for an object counts, unless a later one revises it. */
  readonly revises?: boolean;
  /** The call at fault, if that is not the one being made. */
  readonly site?: CallSite;
}

/** One family of rules. */
export interface Check {
  opened?(object: Tracked): void;
  before?(call: Call): void;
  /** The call has returned. */
  after?(call: Call, returned: unknown): void;
  /** A call that may pend has ended, one way or the other. */
  ended?(call: Call, status: number, made: Tracked | undefined): void;
  /** An event callback is about to run. */
  event?(object: Tracked, args: readonly unknown[]): void;
  /** The consumer is about to unpin some memory. */
  freeing?(mdl: MDL): void;
  /** The run is over; `hung` if nothing was left to happen. */
  finish?(hung: boolean): void;
}

export const isPoll = (name: string): boolean =>
  name === "NdkGetCqResults" || name === "NdkGetCqResultsEx";
export const isClose = (name: string): boolean => name.startsWith("NdkClose");

/** For each call that posts an initiator request, where its flags are. */
const FLAGS_POSITIONS: Readonly<Record<string, number>> = {
  NdkSend: 4,
  NdkSendAndInvalidate: 4,
  NdkRead: 6,
  NdkWrite: 6,
  NdkBind: 6,
  NdkFastRegister: 8,
  NdkInvalidate: 3,
};

/** The buffers of a send, a receive, a read or a write; null for any other call. */
export function sglOf({ name, args }: Call): NDK_SGE[] | null {
  if (!/^Ndk(Send|Read|Write|Receive|SrqReceive)/.test(name)) return null;
  return ((args[2] ?? []) as NDK_SGE[]).slice(0, args[3] as number);
}

export function hasBits(flags: unknown, wanted: number): boolean {
  return ((flags as number) & wanted) === wanted;
}

/** Null for any other call. */
export function initiatorFlags({ name, args }: Call): number | null {
  const position = FLAGS_POSITIONS[name];
  return position === undefined ? null : (args[position] as number);
}
