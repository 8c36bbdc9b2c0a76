import { TIME_UNITS, type TimeUnit } from "../time/units.ts";

const UNIT_WORDS: Record<TimeUnit, RegExp> = {
  s: /^(s|secs?|seconds?)$/,
  ms: /^(ms|msecs?|millis|milliseconds?)$/,
  us: /^(us|usecs?|micros|microseconds?)$/,
  ns: /^(ns|nsecs?|nanos|nanoseconds?)$/,
  filetime: /^filetime$/,
};
const TIME_WORD: RegExp = /^(t|ts|(date|file)?times?|timestamps?|arrivals?|epoch)$/;
const DURATION_WORD: RegExp = /^(latency|lat|duration|delta|gap|inter|response|service|wait)$/;

/** What a column of a table of requests can hold. */
export type RequestRole = "issue" | "completion" | "latency" | "connection";

/** A name has one of these, and besides it only fillers and a unit: `start_sector` is no time. */
const ROLE_NAMES: Record<RequestRole, RegExp> = {
  issue:
    /^(issued?|start(ed)?|begin|began|submit(ted)?|submission|sen[dt]|post(ed)?|init(iated)?|enqueued?|queued|dispatch(ed)?|requested)$/,
  completion:
    /^(completed?|completion|end(ed)?|finish(ed)?|done|stop(ped)?|received?|recv|repl(y|ied)|responded|answer(ed)?)$/,
  latency: /^((completion |total |response )?(latency|lat)|clat|duration|dur|elapsed|rtt|service)$/,
  connection:
    /^(connection|conn|qpn?|queue( pair)?|session|client|stream|tcp stream|flow|socket|channel|thread|tid|job|worker)( (id|no|num|number|index|name))?$/,
};
const GLUED: RegExp = /^(\w{2,16}?)([mun]s|[mun]?secs?|time|timestamp)$/;
const FILLER: RegExp = /^(at|in|io|op|req|request|unix|utc|stamp|nano)$/;

/** Both micro signs, and their capital, are spelled "u". */
function fold(name: string): string {
  return name.normalize("NFKC").toLowerCase().replaceAll("μ", "u").replace(/\s+/g, " ");
}

function wordsOf(name: string): string[] {
  // camelCase is split, except within a unit such as "uS" or "mSec".
  const spaced = name.replace(/(\p{Ll}{2}|^t)(?=\p{Lu})/gu, "$1 ");
  // Only its case tells the seconds in "ENDs" from a plural.
  const words = fold(spaced.replace(/(\p{Lu}{2})s\b/gu, "$1 s")).match(/[\p{L}\d]+/gu) ?? [];
  return words.flatMap(unglued);
}

/** Splits "latms" or "endtimeus", but no word that only happens to end like a unit. */
function unglued(word: string): string[] {
  const [, stem = "", ending = ""] = GLUED.exec(word) ?? [];
  if (!stem || TIME_WORD.test(word)) return [word];
  const parts = unglued(stem);
  const isKnown = (part: string): boolean =>
    [TIME_WORD, ROLE_NAMES.issue, ROLE_NAMES.completion, ROLE_NAMES.latency].some((pattern) =>
      pattern.test(part),
    );
  return parts.every(isKnown) ? [...parts, ending] : [word];
}

function unitOfWord(word: string): TimeUnit | undefined {
  return TIME_UNITS.find((unit) => UNIT_WORDS[unit].test(word));
}

export function isSameName(a: string, b: string): boolean {
  return fold(a) === fold(b);
}

/** Whether a column's name says that it holds points in time, and not durations. */
export function namesTime(name: string): boolean {
  const words = wordsOf(name);
  return words.some((word) => TIME_WORD.test(word)) && !namesDuration(name);
}

export function namesDuration(name: string): boolean {
  return wordsOf(name).some((word) => DURATION_WORD.test(word));
}

/** The unit in a name such as `time_ns` or `Time (s)`, if it gives exactly one, unscaled. */
export function unitInName(name: string): TimeUnit | undefined {
  const words = wordsOf(name);
  if (words.some((word) => /^(10+|milli|micro|nano)$/.test(word))) return undefined;
  const units = new Set(words.map(unitOfWord).filter((unit) => unit !== undefined));
  return units.size === 1 ? [...units][0] : undefined;
}

/** The role that a column's name gives it among `names`, if any. */
export function requestRoleOf(name: string, names: readonly string[]): RequestRole | undefined {
  const words = wordsOf(name);
  const core = coreOf(words);
  if (core === "") return isRequestTime(name) ? "issue" : undefined;
  // A "response time" is a latency, except beside a "request time".
  if (/^resp(onse)?$/.test(core))
    return words.includes("time") && !names.some(isRequestTime) ? "latency" : "completion";
  const roles = Object.keys(ROLE_NAMES) as RequestRole[];
  // A connection has no unit: `queue_ns` is something else.
  return roles.find((role) =>
    ROLE_NAMES[role].test(role === "connection" ? words.join(" ") : core),
  );
}

function coreOf(words: readonly string[]): string {
  return words
    .filter((word) => !(FILLER.test(word) || TIME_WORD.test(word) || unitOfWord(word)))
    .join(" ");
}

/** Such as `request_ns`, but not a bare `request`, which may be its number. */
function isRequestTime(name: string): boolean {
  const words = wordsOf(name);
  return words.length > 1 && /^req(uest)?$/.test(words[0] ?? "") && coreOf(words) === "";
}

/** Whether a column's name says that it holds points in time, of a request or of anything. */
export function namesAnyTime(name: string): boolean {
  const role = requestRoleOf(name, []);
  return namesTime(name) || role === "issue" || role === "completion";
}
