import { type Code, flatten, list, sized, unsigned } from "./bytes.ts";
import { FunctionRewriter, type Instruction, type Surroundings } from "./function-rewriter.ts";
import { accessGuard, callGuard, HOOKS, type NewFunction, stackGuard } from "./guards.ts";
import { MEMORY_PAGES } from "./layout.ts";
import { LineTable } from "./line-table.ts";
import { KIND, type LinkedModule, SECTION, type Signature } from "./module.ts";
import { call, FROM_WORD, get, I64, i32, i64, OP, TO_WORD } from "./opcodes.ts";
import { type CompiledModule, wasm } from "./runtime.ts";

/** One level of a stack. */
export interface StackFrame {
  readonly function: string;
  readonly file: string;
  readonly line: number;
}

/** A driver that is ready to run. */
export interface Image {
  readonly code: CompiledModule;
  readonly imports: readonly { readonly name: string; readonly signature: Signature }[];
  readonly data: LinkedModule["data"];
  /** The address of each exported function and variable. */
  readonly symbols: ReadonlyMap<string, number>;
  /** How many arguments a call through a pointer passes. */
  readonly words: number;
  /** The place of a site that the code has marked. */
  frameAt(site: number): StackFrame;
  /** Where the function at this address begins. */
  entryOf(pointer: number): StackFrame | undefined;
}

const PREAMBLE = [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const [FUNCTION_TYPE, FUNCTION_REFERENCE, WITH_MAXIMUM] = [0x60, 0x70, 1];
const ACCESS_SIZES = [1, 2, 4, 8];

/** Turns what the linker wrote into a module that Node 20 can load, block in, and check. */
export function imageOf(module: LinkedModule): Image {
  const hooks = Object.entries(HOOKS);
  const imports = module.imports.map((name, index) => ({
    name,
    signature: module.signatures[index] as Signature,
  }));
  const newIndexOf = (index: number): number => hooks.length + index;
  const table = [...module.table];
  const symbols = new Map<string, number>();
  for (const { name, kind, index } of module.exports) {
    if (kind === KIND.function) symbols.set(name, table.push(index));
    if (kind === KIND.global) symbols.set(name, module.globals[index] as number);
  }
  const signatureOf = (index: number): Signature => module.signatures[index] as Signature;
  const words = Math.max(...module.types.map(({ parameters }) => parameters.length));
  const pointerSignature = { parameters: Array(words).fill(I64), result: I64 } as const;

  const guards = [
    callGuard(table.length),
    stackGuard(),
    ...[false, true].flatMap((isStore) => ACCESS_SIZES.map((bytes) => accessGuard(isStore, bytes))),
  ];
  const firstGuard = newIndexOf(module.signatures.length);
  const sites: (readonly [body: number, Instruction])[] = [];
  const rewritten = module.bodies.map(({ bytes }, body) => {
    const around: Surroundings = {
      module,
      pointerCall: { type: 0, words },
      callGuard: firstGuard,
      stackGuard: firstGuard + 1,
      accessGuard: ({ isStore, bytes }) =>
        firstGuard + 2 + Number(isStore) * ACCESS_SIZES.length + ACCESS_SIZES.indexOf(bytes),
      newIndexOf,
      siteOf: (instruction) => sites.push([body, instruction]) - 1,
    };
    return new FunctionRewriter(bytes, signatureOf(imports.length + body), around).rewrite();
  });
  const thunks = table.map((index) =>
    thunk(pointerSignature, signatureOf(index), newIndexOf(index)),
  );

  const imported = [
    ...hooks.map(([name, signature]) => ({ module: "hooks", name, signature })),
    ...imports.map((each) => ({ module: "kernel", ...each })),
  ];
  const code = encode(
    pointerSignature,
    imported,
    [...rewritten, ...guards, ...thunks],
    thunks.length,
  );
  const lines = new LineTable(module.lineTable);
  const frameIn = (body: number, { offset }: Instruction): StackFrame | undefined => {
    const found = module.bodies[body];
    return (
      found && {
        function: module.functionNames.get(imports.length + body) ?? "?",
        ...lines.placeOf(found.offset + offset, found.offset, found.offset + found.bytes.length),
      }
    );
  };
  const frames: StackFrame[] = [];
  return {
    code: new wasm.Module(code),
    imports,
    data: module.data,
    symbols,
    words,
    frameAt: (site) =>
      (frames[site] ??= frameIn(...(sites[site] as [number, Instruction])) as StackFrame),
    entryOf: (pointer) => frameIn((table[pointer - 1] ?? -1) - imports.length, { offset: 0 }),
  };
}

/** It keeps no state, so unwinding and rewinding pass straight through it. */
function thunk(
  signature: Signature,
  { parameters, result }: Signature,
  target: number,
): NewFunction {
  const passed = parameters.map((type, index) => [get(index), FROM_WORD[type]]);
  return { signature, locals: [], code: [passed, call(target), result ? TO_WORD[result] : i64(0)] };
}

/** `first` becomes type 0. The last `tableSize` functions fill the table, from address 1. */
function encode(
  first: Signature,
  imports: readonly { module: string; name: string; signature: Signature }[],
  functions: readonly NewFunction[],
  tableSize: number,
): Uint8Array {
  const types = new Map<string, { index: number; code: Code }>();
  const typeOf = ({ parameters, result }: Signature): Code => {
    const code = [FUNCTION_TYPE, list(parameters), list(result ? [result] : [])];
    const type = types.get(String(code)) ?? { index: types.size, code };
    types.set(String(code), type);
    return unsigned(type.index);
  };
  const text = (name: string): Code => sized(Buffer.from(name));
  const section = (id: number, items: readonly Code[]): Code => [id, sized(list(items))];
  typeOf(first);
  const importSection = section(SECTION.import, [
    ...imports.map(({ module, name, signature }) => [
      text(module),
      text(name),
      KIND.function,
      typeOf(signature),
    ]),
    [
      text("hooks"),
      text("memory"),
      KIND.memory,
      WITH_MAXIMUM,
      unsigned(MEMORY_PAGES),
      unsigned(MEMORY_PAGES),
    ],
  ]);
  const functionSection = section(
    SECTION.function,
    functions.map(({ signature }) => typeOf(signature)),
  );
  const firstInTable = imports.length + functions.length - tableSize;
  const entries = Array.from({ length: tableSize }, (_, index) => unsigned(firstInTable + index));

  return flatten([
    PREAMBLE,
    section(
      SECTION.type,
      [...types.values()].map(({ code }) => code),
    ),
    importSection,
    functionSection,
    section(SECTION.table, [[FUNCTION_REFERENCE, 0, unsigned(tableSize + 1)]]),
    section(SECTION.export, [[text("table"), KIND.table, 0]]),
    section(SECTION.element, [[0, i32(1), OP.end, list(entries)]]),
    section(
      SECTION.code,
      functions.map(({ locals, code }) =>
        sized([list(locals.map((type) => [1, type])), code, OP.end]),
      ),
    ),
  ]);
}
