import type { NDK_OBJECT, NdkHost } from "@ndkpi/types";
import type { RuleName } from "./rules.ts";

/** What the verifier knows of every object. */
export interface Tracked {
  readonly label: string;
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
}

/** What checks may ask of the host that they watch. */
export interface Watch {
  readonly host: NdkHost;
  readonly supportsModeration: boolean;
  /** The number of the latest call, and of the latest that is known to have returned before the running code began. */
  readonly calls: { readonly latest: number; readonly settled: number };
  tracked(ndk: unknown): Tracked | undefined;
  report(rule: RuleName, object: Pick<Tracked, "label">, message: string): void;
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

/** Null for any other call. */
export function initiatorFlags({ name, args }: Call): number | null {
  const position = FLAGS_POSITIONS[name];
  return position === undefined ? null : (args[position] as number);
}
