import type { Image } from "../wasm/image.ts";
import { FRAMES, MODE, REGISTER, RESIDENT, SAVED, SHADOW, STACK_BYTES } from "../wasm/layout.ts";
import { I64 } from "../wasm/opcodes.ts";
import { type FunctionTable, type Ram, wasm } from "../wasm/runtime.ts";
import type { Trace } from "./crash.ts";

/** Work that may have to wait. Each `yield` gives the processor up until the task is woken. */
export type Steps<T = void> = Generator<void, T, void>;

// biome-ignore lint/suspicious/noConfusingVoidType: many routines return nothing
export type Answer = number | boolean | void;

/** A function that C can call. It blocks, or calls back into C, by returning steps. */
export type Routine = (...args: number[]) => Answer | Steps<Answer>;

/** A call at which the C stack was unwound. */
export interface Resumption {
  readonly locals: Uint8Array;
  readonly stackPointer: number;
}

/** Steps that do not wait, for an action that needs the C stack to be unwound. */
// biome-ignore lint/correctness/useYield: being steps is what has the stack unwound
export function* unwound<T>(action: () => T): Steps<T> {
  return action();
}

/** What the processor keeps of a thread or a DPC. */
export interface Context {
  stackLimit: number;
  stackPointer: number;
  /** The part of its stack that is unwound. */
  frames: Trace;
  /** The call that gets the answer of the steps in hand. They may put an earlier one in its place. */
  resumption: Resumption | null;
  /** The kernel routine that it called last. */
  routine: string;
  /** How much it has run without getting anywhere, in rounds of a loop. */
  effort: number;
}

type OnFault = (kind: number, address: bigint, bytes: number) => never;

/** Rounds of loops between two turns of the kernel. */
export const FUEL = 10_000;
/** A call to the kernel takes about as long as this many rounds. */
const EFFORT_OF_A_CALL = 50;

/** Runs the driver's code, and unwinds and rewinds it around each routine that takes steps. */
export class Processor {
  context: Context | null = null;
  readonly #image: Image;
  readonly #bytes: Uint8Array;
  readonly #words: Uint32Array;
  readonly #ram: Ram;
  readonly #fault: OnFault;
  #table!: FunctionTable;
  #pending: Steps<Answer> | null = null;
  #answer: Answer = undefined;

  constructor(image: Image, ram: Ram, fault: OnFault) {
    this.#image = image;
    this.#ram = ram;
    this.#fault = fault;
    this.#bytes = new Uint8Array(ram.buffer);
    this.#words = new Uint32Array(ram.buffer);
    this.#reset();
  }

  /** These are all that the driver can reach. `refuel` is called whenever loops have used up the fuel. */
  link(routines: Readonly<Record<string, Routine>>, refuel: Routine): void {
    const absent = this.#image.imports.find(({ name }) => !routines[name]);
    if (absent) throw new Error(`primitives.h declares ${absent.name}, which the kernel lacks.`);
    const kernel = this.#image.imports.map(({ name, signature }) => [
      name,
      this.#imported(name, routines[name] as Routine, signature.result === I64),
    ]);
    const { exports } = new wasm.Instance(this.#image.code, {
      hooks: {
        memory: this.#ram,
        fault: this.#fault,
        refuel: this.#imported("A loop", refuel, false),
      },
      kernel: Object.fromEntries(kernel),
    });
    this.#table = exports.table;
  }

  /** The running code's stack. */
  get trace(): Trace {
    const trace = this.context?.frames.slice() ?? [];
    const end = this.#read(REGISTER.frame);
    for (let frame = FRAMES; frame < end; frame += 4) trace.push(this.#read(frame));
    return trace;
  }

  switchTo(context: Context | null): void {
    if (this.context) this.context.stackPointer = this.#read(REGISTER.stackPointer);
    this.context = context;
    if (!context) return;
    this.#write(REGISTER.stackPointer, context.stackPointer || context.stackLimit + STACK_BYTES);
    this.#write(REGISTER.stackLimit, context.stackLimit);
    this.#write(REGISTER.fuel, FUEL);
  }

  /** While this is on, paged memory cannot be used. */
  forbidPaging(isForbidden: boolean): void {
    const rights = isForbidden ? RESIDENT * 0x0101_0101 : 0;
    this.#write(REGISTER.extraRights, rights);
    this.#write(REGISTER.extraRights + 4, rights);
  }

  isFunction(pointer: number): boolean {
    return pointer > 0 && pointer < this.#table.length;
  }

  /** Calls a C function on the running context's stack. */
  *call(pointer: number, args: readonly (number | bigint)[]): Steps<number> {
    const context = this.context as Context;
    const { frames: outer, resumption: outerResumption } = context;
    const entry = this.#table.get(pointer);
    const words = Array<bigint>(this.#image.words).fill(0n);
    for (const [index, value] of args.entries()) words[index] = BigInt(value);
    for (;;) {
      const result = entry(...words);
      const steps = this.#pending;
      if (!steps) {
        this.#write(REGISTER.frame, FRAMES);
        context.resumption = outerResumption;
        return Number(result);
      }
      context.resumption = {
        locals: this.#bytes.slice(SAVED, this.#read(REGISTER.saved)),
        stackPointer: this.#read(REGISTER.stackPointer),
      };
      context.frames = this.trace;
      this.#reset();
      this.#answer = yield* steps;
      context.frames = outer;
      this.#prepareRewind(context.resumption);
    }
  }

  #prepareRewind({ locals, stackPointer }: Resumption): void {
    // After a jump, the frames below are dead.
    this.#bytes.fill(0, SHADOW + this.#read(REGISTER.stackPointer), SHADOW + stackPointer);
    this.#write(REGISTER.stackPointer, stackPointer);
    this.#bytes.set(locals, SAVED);
    this.#write(REGISTER.saved, SAVED + locals.length);
    this.#write(REGISTER.mode, MODE.rewinding);
  }

  #reset(): void {
    this.#pending = null;
    this.#write(REGISTER.mode, MODE.running);
    this.#write(REGISTER.frame, FRAMES);
    this.#write(REGISTER.saved, SAVED);
  }

  /** A 32-bit argument arrives unsigned, and a 64-bit one signed. */
  #imported(
    name: string,
    routine: Routine,
    returnsWord: boolean,
  ): (...args: (number | bigint)[]) => number | bigint {
    return (...args) => {
      let answer: Answer | Steps<Answer> = this.#answer;
      if (this.#read(REGISTER.mode) === MODE.rewinding) this.#write(REGISTER.mode, MODE.running);
      else {
        const context = this.context as Context;
        context.routine = name;
        context.effort += EFFORT_OF_A_CALL;
        answer = routine(
          ...args.map((value) => (typeof value === "bigint" ? Number(value) : value >>> 0)),
        );
      }
      if (typeof answer === "object") {
        this.#pending = answer;
        this.#write(REGISTER.mode, MODE.unwinding);
        answer = 0;
      }
      return returnsWord ? BigInt(answer ?? 0) : Number(answer ?? 0);
    };
  }

  #read(register: number): number {
    return this.#words[register / 4] as number;
  }

  #write(register: number, value: number): void {
    this.#words[register / 4] = value;
  }
}
