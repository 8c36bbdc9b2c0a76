import { Reader } from "./bytes.ts";
import { OP, type ValueType } from "./opcodes.ts";

export const SECTION = {
  custom: 0,
  type: 1,
  import: 2,
  function: 3,
  table: 4,
  global: 6,
  export: 7,
  element: 9,
  code: 10,
  data: 11,
} as const;
export const KIND = { function: 0, table: 1, memory: 2, global: 3 } as const;
const NAMES_OF = { functions: 1, data: 9 } as const;
const PREAMBLE_BYTES = 8;

export interface Signature {
  readonly parameters: readonly ValueType[];
  readonly result: ValueType | undefined;
}

export interface Body {
  readonly bytes: Buffer;
  /** Within the code section, which is what DWARF counts from. */
  readonly offset: number;
}

/** What the linker wrote. Functions are numbered with the imported ones first. */
export interface LinkedModule {
  readonly types: readonly Signature[];
  readonly imports: readonly string[];
  readonly signatures: readonly Signature[];
  readonly bodies: readonly Body[];
  readonly functionNames: ReadonlyMap<number, string>;
  /** Each global's first value. */
  readonly globals: readonly number[];
  readonly exports: readonly { name: string; kind: number; index: number }[];
  /** The functions whose addresses were taken. Address 0 is NULL, and the first of these has 1. */
  readonly table: readonly number[];
  readonly data: readonly { address: number; bytes: Buffer; isConstant: boolean }[];
  readonly lineTable: Buffer;
}

/** The code needs something of WebAssembly that plain C does not. */
export class UnsupportedCode extends Error {}

export function readModule(file: Buffer): LinkedModule {
  const sections = sectionsOf(new Reader(file, PREAMBLE_BYTES));
  const itemsOf = <T>(id: number, item: (reader: Reader) => T): T[] => {
    const reader = new Reader(sections.get(id) ?? Buffer.of(0));
    return reader.list(() => item(reader));
  };
  const types = itemsOf(SECTION.type, readSignature);
  const typeAt = (reader: Reader): Signature => types[reader.unsigned()] as Signature;
  const imports = itemsOf(SECTION.import, (reader) => {
    const [module, name] = [reader.name(), reader.name()];
    if (reader.byte() !== KIND.function) throw new UnsupportedCode(`it imports ${name}`);
    return { name: module === "env" ? name : `${module}.${name}`, signature: typeAt(reader) };
  });
  const names = sectionsOf(new Reader(sections.get("name") ?? Buffer.of()));
  const dataNames = namesIn(names.get(NAMES_OF.data));

  return {
    types,
    imports: imports.map(({ name }) => name),
    signatures: [
      ...imports.map(({ signature }) => signature),
      ...itemsOf(SECTION.function, typeAt),
    ],
    bodies: itemsOf(SECTION.code, (reader) => {
      const bytes = reader.sized();
      return { bytes, offset: reader.offset - bytes.length };
    }),
    functionNames: namesIn(names.get(NAMES_OF.functions)),
    globals: itemsOf(SECTION.global, (reader) => {
      reader.take(2);
      return readConstant(reader);
    }),
    exports: itemsOf(SECTION.export, (reader) => ({
      name: reader.name(),
      kind: reader.byte(),
      index: reader.unsigned(),
    })),
    table: itemsOf(SECTION.element, (reader) => {
      readPlace(reader);
      return reader.list(() => reader.unsigned());
    }).flat(),
    data: itemsOf(SECTION.data, (reader) => ({
      address: readPlace(reader),
      bytes: reader.sized(),
    })).map((segment, index) => ({ ...segment, isConstant: dataNames.get(index) === ".rodata" })),
    lineTable: sections.get(".debug_line") ?? Buffer.of(),
  };
}

/** By number, or for a custom section by name. */
function sectionsOf(reader: Reader): Map<number | string, Buffer> {
  const sections = new Map<number | string, Buffer>();
  while (!reader.isDone) {
    const id = reader.byte();
    const content = new Reader(reader.sized());
    const key = id === SECTION.custom ? content.name() : id;
    sections.set(key, content.bytes.subarray(content.offset));
  }
  return sections;
}

function readSignature(reader: Reader): Signature {
  reader.byte();
  const types = (): ValueType[] => reader.list(() => reader.byte() as ValueType);
  return { parameters: types(), result: types()[0] };
}

/** Where a segment of data or of the table goes. */
function readPlace(reader: Reader): number {
  if (reader.unsigned() !== 0) throw new UnsupportedCode("it has a segment with no fixed place");
  return readConstant(reader);
}

function readConstant(reader: Reader): number {
  const opcode = reader.byte();
  if (opcode !== OP.i32Const && opcode !== OP.i64Const)
    throw new UnsupportedCode("it has a global that is not an integer");
  const value = Number(reader.signed());
  reader.byte();
  return value;
}

function namesIn(subsection: Buffer = Buffer.of(0)): Map<number, string> {
  const reader = new Reader(subsection);
  return new Map(reader.list(() => [reader.unsigned(), reader.name()] as const));
}
