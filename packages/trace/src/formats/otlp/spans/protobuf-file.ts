import type { Diagnostics } from "../../../diagnostics/diagnostics.ts";
import { MAX_OTLP_MESSAGE_BYTES } from "../../../diagnostics/limits.ts";
import { counted } from "../../../diagnostics/wording.ts";
import type { ByteInput } from "../../../input/bytes.ts";

/** Field 1 and field 2, each with a length. */
const TAG = { first: 0x0a, second: 0x12 } as const;
const PREFIX_BYTES: number = 4;
const LONGEST_VARINT: number = 5;

/** Where a message lies, counted from the start of whatever frames it. */
interface Frame {
  readonly start: number;
  readonly end: number;
}

/** Undefined while the bytes are too few to tell. */
type Framing = (bytes: Buffer) => Frame | undefined;

/** The Collector's file exporter puts each message's length before it, in four bytes. */
const prefixed: Framing = (bytes) =>
  bytes.length < PREFIX_BYTES
    ? undefined
    : { start: PREFIX_BYTES, end: PREFIX_BYTES + bytes.readUInt32BE() };

/** The bodies of requests, as they were sent. Each top-level field is a whole message by itself. */
const bare: Framing = (bytes) => {
  const field = fieldAt(bytes, 0);
  return field && { start: 0, end: field.end };
};

function fieldAt(bytes: Buffer, at: number): Frame | undefined {
  let length = 0;
  for (let index = 0; at + 1 + index < bytes.length; index++) {
    const byte = bytes[at + 1 + index] as number;
    length += (byte & 0x7f) * 128 ** index;
    const start = at + 2 + index;
    if (byte < 0x80 || index === LONGEST_VARINT) return { start, end: start + length };
  }
  return undefined;
}

/** A request holds resource entries, and each begins with its resource or with its scopes. */
function beginsRequest(head: Buffer, at: number, end: number): boolean {
  const entry = head[at] === TAG.first ? fieldAt(head, at) : undefined;
  if (!entry || entry.end > end) return false;
  const part = fieldAt(head, entry.start);
  const tag = head[entry.start];
  const fits = (tag === TAG.first || tag === TAG.second) && part && part.end <= entry.end;
  // The first tag is a line feed, but no text holds the second.
  return Boolean(fits) && head.subarray(0, 1024).includes(TAG.second);
}

function framingOf(head: Buffer): Framing | undefined {
  const frame = prefixed(head);
  // An export with nothing in it is an empty message.
  if (frame?.end === PREFIX_BYTES && head.some(Boolean)) {
    const first = head.findIndex(Boolean);
    return framingOf(head.subarray(first - (first % PREFIX_BYTES))) === prefixed
      ? prefixed
      : undefined;
  }
  if (frame && frame.end < 2 ** 28 && head[0] !== TAG.first)
    return beginsRequest(head, frame.start, frame.end) ? prefixed : undefined;
  return beginsRequest(head, 0, Number.POSITIVE_INFINITY) ? bare : undefined;
}

export function isOtlpProtobuf({ head }: ByteInput): boolean {
  return framingOf(head) !== undefined;
}

/** Hands over each message of a file, with its offset. Only one is in memory at a time. */
export async function readMessages(
  input: ByteInput,
  diagnostics: Diagnostics,
  onMessage: (message: Buffer, offset: number) => void,
): Promise<void> {
  const framing = framingOf(input.head) ?? prefixed;
  let held: Buffer[] = [];
  let [heldBytes, neededBytes, offset] = [0, 0, 0];
  const cutOff = (problem: string): void =>
    diagnostics.cutOff(`At ${diagnostics.place(offset)}, ${problem}`);

  for await (const chunk of input.chunks) {
    // A copy, since a source may fill the same buffer again.
    held.push(Buffer.from(chunk));
    heldBytes += chunk.length;
    if (heldBytes < neededBytes) continue;
    let rest = Buffer.concat(held);
    let frame = framing(rest);
    for (; frame && frame.end <= Math.min(rest.length, MAX_OTLP_MESSAGE_BYTES); ) {
      onMessage(rest.subarray(frame.start, frame.end), offset);
      offset += frame.end;
      rest = rest.subarray(frame.end);
      frame = framing(rest);
    }
    [held, heldBytes, neededBytes] = [[rest], rest.length, frame?.end ?? 0];
    if (neededBytes <= MAX_OTLP_MESSAGE_BYTES) continue;
    return cutOff(
      `a message claims ${counted(neededBytes, "byte")}, past the limit of ${counted(MAX_OTLP_MESSAGE_BYTES, "byte")}.`,
    );
  }
  if (heldBytes > 0) cutOff(`the file is cut off, ${counted(heldBytes, "byte")} into a message.`);
}
