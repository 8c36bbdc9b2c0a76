// TypeScript declares WebAssembly only together with a browser's globals. This is the part that we use.

export type CompiledModule = object;

export interface Ram {
  readonly buffer: ArrayBuffer;
}

export interface FunctionTable {
  readonly length: number;
  get(index: number): (...words: bigint[]) => bigint;
}

interface Runtime {
  Module: new (bytes: Uint8Array) => CompiledModule;
  Memory: new (pages: { initial: number; maximum: number }) => Ram;
  Instance: new (module: CompiledModule, imports: object) => { exports: { table: FunctionTable } };
  RuntimeError: new () => Error;
}

export const wasm = Reflect.get(globalThis, "WebAssembly") as Runtime;
