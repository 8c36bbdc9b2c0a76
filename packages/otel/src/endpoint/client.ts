import { type Agent, request as httpRequest, type IncomingMessage } from "node:http";
import { request as httpsRequest } from "node:https";
import { setTimeout as pause } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { OptionError } from "@ndkpi/rnic";
import { convertLegacyHttpOptions } from "@opentelemetry/otlp-exporter-base/node-http";
import { type Answer, answerOf, describe } from "./answer.ts";
import {
  checkCertificateVariables,
  checkHeaderVariables,
  choiceIn,
  numberIn,
  type SignalName,
  variablesFor,
  type Warn,
} from "./variables.ts";

export const CONTENT_TYPES = {
  "http/json": "application/json",
  "http/protobuf": "application/x-protobuf",
} as const;
export type Protocol = keyof typeof CONTENT_TYPES;

export interface Destination {
  readonly signal: SignalName;
  /** Undefined leaves it to the variables. */
  readonly url: string | undefined;
  readonly protocol: Protocol;
}

/** The specification's 10 s would not wait out a busy server, and a simulation has the time. */
const DEFAULT_TIMEOUT_MS = 60_000;
const LONGEST_TIMER_MS = 2 ** 31 - 1;
const FIRST_BACKOFF_MS = 250;
/** Without a Retry-After. It ends the wait for a server that is not there after some 8 s. */
const MOST_BACKOFFS = 5;
const MOST_SHOWN_LENGTH = 500;
const BUSY = [429, 502, 503, 504];
const NETWORK_PROBLEMS: Record<string, string> = {
  ECONNREFUSED: "nothing listens there",
  ECONNRESET: "the connection was closed without an answer",
  EPIPE: "the connection was closed without an answer",
  ETIMEDOUT: "the connection timed out",
  EAI_AGAIN: "its name could not be looked up",
  ENOTFOUND: "its name is not known",
  ENETUNREACH: "its network cannot be reached",
  EHOSTUNREACH: "it cannot be reached",
};

/** Posts OTLP over HTTP. The SDK reads the settings, but its transport hides the server's answer. */
export class Client {
  readonly protocol: Protocol;
  readonly origin: string;
  /** Whether the last message went out at some try without an answer, so that it may have arrived. */
  wasUnanswered = false;
  /** The URL without the parts that may be secret. */
  readonly shownUrl: string;
  readonly #url: URL;
  readonly #urlSecrets: readonly string[];
  readonly #compresses: boolean;
  readonly #settings: ReturnType<typeof convertLegacyHttpOptions>;
  #agent: Agent | undefined;

  constructor({ signal, url, protocol }: Destination, warn: Warn) {
    checkHeaderVariables(signal, warn);
    checkCertificateVariables(signal, warn);
    const timeoutMs = numberIn(variablesFor(signal, "TIMEOUT"), 0, warn) ?? DEFAULT_TIMEOUT_MS;
    this.#compresses =
      choiceIn(variablesFor(signal, "COMPRESSION"), ["gzip", "none"], warn) === "gzip";
    this.#settings = convertLegacyHttpOptions(
      // A timeout of 0 means none.
      { url, timeoutMillis: Math.min(timeoutMs || LONGEST_TIMER_MS, LONGEST_TIMER_MS) },
      signal,
      `v1/${signal.toLowerCase()}`,
      { "Content-Type": CONTENT_TYPES[protocol] },
    );
    this.#url = new URL(this.#settings.url);
    this.#urlSecrets = secretsIn(this.#url);
    this.protocol = protocol;
    this.origin = this.#url.origin;
    this.shownUrl = this.origin + this.#url.pathname;
  }

  /** Tries again while the server is busy. It throws if no answer, or no other answer, comes in time. */
  async post(message: Uint8Array): Promise<Answer> {
    const { timeoutMillis } = this.#settings;
    const body = this.#compresses ? gzipSync(message) : message;
    this.wasUnanswered = false;
    const timeout = `the timeout of ${timeoutMillis / 1000} s`;
    const deadlineMs = performance.now() + timeoutMillis;
    const signal = AbortSignal.timeout(timeoutMillis);
    for (let backoffs = 0; ; ) {
      let problem: string;
      let askedMs: number | undefined;
      try {
        const answer = await this.#postOnce(body, signal);
        if (!BUSY.includes(answer.status)) return answer;
        problem = await describe(answer);
        askedMs = retryAfterMs(answer.headers["retry-after"]);
      } catch (error) {
        if (signal.aborted) throw new Error(`no answer came within ${timeout}`);
        const { code = "", message: text } = error as NodeJS.ErrnoException;
        if (code.startsWith("HPE_"))
          throw new Error("its answer is not HTTP/1. If this is the gRPC port, name the HTTP one");
        if (code === "EPROTO")
          throw new Error("it does not answer in TLS. Try http in place of https");
        if (!NETWORK_PROBLEMS[code]) throw new Error(text.trim() || code);
        problem = `${NETWORK_PROBLEMS[code]} (${code})`;
      }
      if (askedMs === undefined && backoffs === MOST_BACKOFFS) throw new Error(problem);
      const waitMs = askedMs ?? FIRST_BACKOFF_MS * 2 ** backoffs++ * (0.8 + 0.4 * Math.random());
      if (performance.now() + waitMs < deadlineMs) await pause(waitMs);
      else if (askedMs === undefined) throw new Error(problem);
      else
        throw new Error(`${problem}, and asked for a wait of ${askedMs / 1000} s, past ${timeout}`);
    }
  }

  /** "URL: what went wrong." */
  async failure(problem: string): Promise<string> {
    return `${this.shownUrl}: ${await this.#presentable(problem)}`;
  }

  async warning(message: string): Promise<string> {
    return `${this.shownUrl} warns: ${await this.#presentable(message)}`;
  }

  close(): void {
    this.#agent?.destroy();
  }

  /** A server's message may be long, and may repeat a credential. */
  async #presentable(text: string): Promise<string> {
    const { "Content-Type": _, ...headers } = await this.#settings.headers();
    const values = [...Object.values(headers), ...this.#urlSecrets];
    // The last word, since "Bearer" is no secret.
    const secrets = values.map((value) => value.split(" ").at(-1) ?? "");
    const safe = secrets
      .filter(({ length }) => length >= 4)
      .reduce((rest, secret) => rest.replaceAll(secret, "[hidden]"), text);
    const ending = safe.length > MOST_SHOWN_LENGTH ? "…" : ".";
    return safe.slice(0, MOST_SHOWN_LENGTH).replace(/\.$/, "") + ending;
  }

  async #postOnce(body: Uint8Array, signal: AbortSignal): Promise<Answer> {
    this.#agent ??= await this.#settings.agentFactory(this.#url.protocol);
    const headers = {
      "User-Agent": "ndkpi",
      ...(await this.#settings.headers()),
      ...(this.#compresses && { "Content-Encoding": "gzip" }),
    };
    const request = this.#url.protocol === "https:" ? httpsRequest : httpRequest;
    let isSent = false;
    try {
      const response = await new Promise<IncomingMessage>((resolve, reject) => {
        request(this.#url, { method: "POST", headers, agent: this.#agent, signal }, resolve)
          .on("error", reject)
          .on("finish", () => {
            isSent = true;
          })
          .end(body);
      });
      return await answerOf(response);
    } catch (error) {
      // A failed TLS handshake also ends a request that counts as sent.
      const isCutOff = signal.aborted || (error as NodeJS.ErrnoException).code === "ECONNRESET";
      this.wasUnanswered ||= isSent && isCutOff;
      throw error;
    }
  }
}

/** Its query's values, and its password or else its user, in each spelling that a server may repeat. */
function secretsIn({ username, password, search, searchParams }: URL): string[] {
  const query = [...searchParams.values(), ...(search.match(/(?<==)[^&]+/g) ?? [])];
  try {
    const [user, secret] = [username, password].map(decodeURIComponent);
    const basic = username || password ? Buffer.from(`${user}:${secret}`).toString("base64") : "";
    return [basic, password || username, secret || user || "", ...query];
  } catch {
    throw new OptionError("The endpoint's user or password has a stray %. Write that as %25.");
  }
}

/** The header gives seconds or a date. */
function retryAfterMs(header: string | undefined): number | undefined {
  const waitMs = /^\s*[\d.]+\s*$/.test(header ?? "")
    ? 1000 * Number(header)
    : Date.parse(header ?? "") - Date.now();
  return waitMs > 0 ? waitMs : undefined;
}
