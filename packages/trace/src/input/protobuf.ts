/** One field of a protobuf message. */
export type Field = { readonly number: number } & (
  | { readonly type: "varint"; readonly value: bigint }
  | { readonly type: "bytes" | "fixed64" | "fixed32"; readonly value: Buffer }
);

/** Splits one message into its fields. It throws if the bytes are no message. */
export type FieldReader = (message: Uint8Array) => Field[];

/** Loaded on demand, since few files need it. */
export async function loadFieldReader(): Promise<FieldReader> {
  const { BinaryReader, WireType } = await import("@bufbuild/protobuf/wire");
  const asBuffer = (bytes: Uint8Array): Buffer =>
    Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  return (message) => {
    const reader = new BinaryReader(message);
    const fields: Field[] = [];
    while (reader.pos < reader.len) {
      const [number, wireType] = reader.tag();
      if (wireType === WireType.Varint) {
        fields.push({ number, type: "varint", value: BigInt(reader.int64()) });
      } else if (wireType === WireType.LengthDelimited) {
        fields.push({ number, type: "bytes", value: asBuffer(reader.bytes()) });
      } else if (wireType === WireType.Bit64 || wireType === WireType.Bit32) {
        const type = wireType === WireType.Bit64 ? "fixed64" : "fixed32";
        fields.push({ number, type, value: asBuffer(reader.skip(wireType)) });
      } else throw new Error("a field has no known type");
    }
    return fields;
  };
}

/** The strings, byte strings or messages that have this number. */
export function bytesOf(fields: readonly Field[], number: number): Buffer[] {
  return fields.flatMap((field) =>
    field.number === number && field.type === "bytes" ? [field.value] : [],
  );
}
