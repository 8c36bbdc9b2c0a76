import { type IncomingHttpHeaders, type IncomingMessage, STATUS_CODES } from "node:http";
import { gunzipSync } from "node:zlib";
import { bytesOf, loadFieldReader } from "@ndkpi/trace/internal";

export interface Answer {
  readonly status: number;
  readonly headers: IncomingHttpHeaders;
  readonly body: Buffer;
}

/** What a server says of a request that it took. */
export interface Receipt {
  readonly rejected: number;
  /** Why it rejected some items, or else a warning. */
  readonly message: string;
}

interface PartialSuccess {
  readonly rejectedSpans?: unknown;
  readonly rejectedDataPoints?: unknown;
  readonly errorMessage?: unknown;
}

/** The field of google.rpc.Status that holds its message. */
const STATUS_MESSAGE = 2;
const MOST_ANSWER_BYTES = 2 ** 20;
/** What some servers say in place of a response. */
const PLAIN_YES = /^\W*(ok|success|accepted)?\W*$/i;

export async function answerOf(response: IncomingMessage): Promise<Answer> {
  const { statusCode = 0, headers } = response;
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of response as AsyncIterable<Buffer>) {
    chunks.push(chunk);
    length += chunk.length;
    if (length > MOST_ANSWER_BYTES) break;
  }
  const sent = Buffer.concat(chunks);
  const unpacked =
    headers["content-encoding"] === "gzip"
      ? attempt(() => gunzipSync(sent, { maxOutputLength: MOST_ANSWER_BYTES }))
      : undefined;
  return { status: statusCode, headers, body: unpacked ?? sent };
}

function isPage({ body }: Answer): boolean {
  return /^\s*</.test(body.toString("utf8", 0, 256));
}

/** "it answered 400 Bad Request", with whatever more the server said. */
export async function describe(answer: Answer): Promise<string> {
  const status = `it answered ${answer.status} ${STATUS_CODES[answer.status] ?? ""}`.trim();
  const moved = answer.headers.location?.replace(/[?#].*/, "");
  const message = moved ? `it redirects to ${moved}` : oneLine(await messageIn(answer));
  return message ? `${status}: ${message}` : status;
}

/** Throws unless the answer is an OTLP endpoint's yes. */
export async function receiptOf(
  answer: Answer,
  decode: (body: Uint8Array) => { partialSuccess?: PartialSuccess },
): Promise<Receipt> {
  if (answer.status < 200 || answer.status > 299) throw new Error(await describe(answer));
  if (
    isPage(answer) ||
    (answer.body.length > 0 && /html/i.test(answer.headers["content-type"] ?? ""))
  )
    throw new Error(
      "it answered with an HTML page, so it is no OTLP endpoint, or it wants a login",
    );
  // Some servers answer in JSON whatever they were sent.
  const json = jsonIn(answer);
  const text = oneLine(answer.body.toString());
  if (Object.keys(json?.error ?? {}).length > 0)
    throw new Error(`it answered ${answer.status}, but with an error: ${text}`);
  const response = json ?? attempt(() => decode(answer.body));
  if (!json && !response?.partialSuccess && !PLAIN_YES.test(text)) {
    return { rejected: 0, message: `${text}. That is no OTLP response, so check what arrived` };
  }
  const partial = (response?.partialSuccess ?? {}) as PartialSuccess;
  return {
    rejected: Math.max(0, Number(partial.rejectedSpans ?? partial.rejectedDataPoints) || 0),
    message: oneLine(String(partial.errorMessage ?? "")),
  };
}

async function messageIn(answer: Answer): Promise<string> {
  const text = answer.body.toString();
  if (isPage(answer)) return /<title>([^<]*)/i.exec(text)?.[1] ?? "";
  const json = jsonIn(answer);
  if (typeof json?.message === "string") return json.message;
  if (!/protobuf/i.test(answer.headers["content-type"] ?? "")) return text;
  const readFields = await loadFieldReader();
  return attempt(() => bytesOf(readFields(answer.body), STATUS_MESSAGE).join()) ?? text;
}

function jsonIn({
  body,
}: Answer): { message?: unknown; error?: unknown; partialSuccess?: unknown } | undefined {
  return /^\s*\{/.test(body.toString("utf8", 0, 256))
    ? attempt(() => JSON.parse(body.toString()))
    : undefined;
}

function attempt<Value>(read: () => Value): Value | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

function oneLine(text: string): string {
  return text.replace(/\s+/g, " ").trim().replace(/\.$/, "");
}
