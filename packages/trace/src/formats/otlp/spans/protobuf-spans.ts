import type { Diagnostics } from "../../../diagnostics/diagnostics.ts";
import type { ByteInput } from "../../../input/bytes.ts";
import { bytesOf, type Field, type FieldReader, loadFieldReader } from "../../../input/protobuf.ts";
import { ItemProblem, type JsonObject } from "./attributes.ts";
import { readMessages } from "./protobuf-file.ts";
import type { SpanReader } from "./span-reader.ts";

// The numbers of opentelemetry-proto's fields.
const REQUEST = { entries: 1 } as const;
/** 1000 is what the scopes had before version 0.15. */
const ENTRY = { resource: 1, scopes: 2, oldScopes: 1000 } as const;
const RESOURCE = { attributes: 1 } as const;
const SCOPE = { items: 2 } as const;
const SPAN = { traceId: 1, spanId: 2, name: 5, kind: 6, start: 7, end: 8, attributes: 9 } as const;
const ATTRIBUTE = { key: 1, value: 2 } as const;
const VALUE = { string: 1, bool: 2, int: 3, double: 4 } as const;

/** Gives the reader each resource and span of a protobuf file, in the shape that JSON has. */
export async function readProtobufSpans(
  input: ByteInput,
  reader: SpanReader,
  diagnostics: Diagnostics,
): Promise<void> {
  const readFields = await loadFieldReader();
  const fieldsOf: FieldReader = (message) => {
    try {
      return readFields(message);
    } catch {
      throw new ItemProblem("it is not valid protobuf.");
    }
  };
  const attributesOf = (fields: Field[], number: number): JsonObject[] =>
    bytesOf(fields, number).map((attribute) => {
      const parts = fieldsOf(attribute);
      const value = bytesOf(parts, ATTRIBUTE.value).flatMap(fieldsOf).at(-1);
      return { key: textOf(parts, ATTRIBUTE.key), value: value && plainValue(value) };
    });

  function readSpan(item: Buffer): JsonObject | undefined {
    const fields = fieldsOf(item);
    if (!isSpan(fields)) return undefined;
    return {
      traceId: textOf(fields, SPAN.traceId, "hex"),
      spanId: textOf(fields, SPAN.spanId, "hex"),
      name: textOf(fields, SPAN.name),
      startTimeUnixNano: timeOf(fields, SPAN.start),
      endTimeUnixNano: timeOf(fields, SPAN.end),
      attributes: attributesOf(fields, SPAN.attributes),
    };
  }

  diagnostics.locateByOffset();
  await readMessages(input, diagnostics, (message, offset) => {
    reader.orReport("message", offset, () => {
      for (const entry of bytesOf(fieldsOf(message), REQUEST.entries).map(fieldsOf)) {
        const resource = bytesOf(entry, ENTRY.resource).flatMap(fieldsOf);
        reader.resource(
          () => ({ attributes: attributesOf(resource, RESOURCE.attributes) }),
          offset,
        );
        for (const scope of [...bytesOf(entry, ENTRY.scopes), ...bytesOf(entry, ENTRY.oldScopes)])
          for (const item of bytesOf(fieldsOf(scope), SCOPE.items))
            reader.span(() => readSpan(item), offset);
      }
    });
  });
}

/** Nothing marks a message's signal. No metric or log record has these fields in these types. */
function isSpan(fields: readonly Field[]): boolean {
  return fields.some(
    ({ number, type }) =>
      (number === SPAN.kind && type === "varint") ||
      ((number === SPAN.start || number === SPAN.end) && type === "fixed64"),
  );
}

function textOf(fields: Field[], number: number, encoding?: "hex"): string | undefined {
  return bytesOf(fields, number).at(-1)?.toString(encoding);
}

function timeOf(fields: readonly Field[], number: number): string | undefined {
  const field = fields.findLast((each) => each.number === number);
  return field?.type === "fixed64" ? String(field.value.readBigUInt64LE()) : undefined;
}

function plainValue({ number, type, value }: Field): JsonObject {
  if (number === VALUE.string && type === "bytes") return { stringValue: value.toString() };
  if (number === VALUE.bool && type === "varint") return { boolValue: value !== 0n };
  if (number === VALUE.int && type === "varint") return { intValue: String(value) };
  if (number === VALUE.double && type === "fixed64") return { doubleValue: value.readDoubleLE() };
  return {};
}
