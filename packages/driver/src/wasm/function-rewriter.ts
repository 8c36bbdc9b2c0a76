import { type Code, list, Reader, unsigned } from "./bytes.ts";
import {
  fault,
  markSite,
  type NewFunction,
  REFUEL_HOOK,
  readRegister,
  writeRegister,
} from "./guards.ts";
import { FAULT, FRAMES, MODE, MOST_FRAMES, REGISTER } from "./layout.ts";
import { type LinkedModule, type Signature, UnsupportedCode } from "./module.ts";
import {
  type Access,
  accessOf,
  arithmeticOf,
  BLOCK,
  call,
  F32,
  F64,
  FROM_WORD,
  get,
  I32,
  I64,
  IF,
  i32,
  i64,
  isDivision,
  load,
  OP,
  set,
  store,
  TO_WORD,
  tee,
  type ValueType,
  when,
} from "./opcodes.ts";
import { type Label, Segments } from "./segments.ts";

export interface Instruction {
  /** Within its function's body. */
  offset: number;
}

interface Block {
  readonly label: Label;
  /** For a loop, the branch back to its start. That has the loop's line, and its start need not. */
  readonly backEdge: Instruction | null;
}

/** What one function needs to know of the module that is being written. */
export interface Surroundings {
  readonly module: LinkedModule;
  /** The one type of every call through a pointer, and its number of parameters. */
  readonly pointerCall: { readonly type: number; readonly words: number };
  readonly callGuard: number;
  readonly stackGuard: number;
  accessGuard(access: Access): number;
  newIndexOf(functionIndex: number): number;
  /** Numbers the place of an instruction. */
  siteOf(instruction: Instruction): number;
}

/** The linker gives the stack pointer the first global. The others never change. */
const STACK_POINTER = 0;

/**
 * Rewrites one function of wasm64 as wasm32. The new one checks each access, keeps a stack of call
 * sites, and can unwind at any call or loop, and later rewind to it.
 */
export class FunctionRewriter {
  readonly #around: Surroundings;
  readonly #signature: Signature;
  readonly #reader: Reader;
  readonly #locals: ValueType[];
  readonly #temporaries = new Map<string, number>();
  readonly #frame: number;
  readonly #state: number;
  readonly #out: Segments;
  /** The types on WebAssembly's operand stack. */
  #operands: ValueType[] = [];
  readonly #blocks: Block[] = [];
  #offset = 0;

  constructor(body: Buffer, signature: Signature, around: Surroundings) {
    const reader = new Reader(body);
    const groups = reader.list(() =>
      Array<ValueType>(reader.unsigned()).fill(reader.byte() as ValueType),
    );
    this.#around = around;
    this.#signature = signature;
    this.#reader = reader;
    this.#locals = [...signature.parameters, ...groups.flat()];
    this.#frame = this.#locals.push(I32) - 1;
    this.#state = this.#locals.push(I32) - 1;
    this.#out = new Segments(this.#state);
  }

  rewrite(): NewFunction {
    while (!this.#reader.isDone) {
      this.#offset = this.#reader.offset;
      this.#translate(this.#reader.byte());
    }
    return {
      signature: this.#signature,
      locals: this.#locals.slice(this.#signature.parameters.length),
      code: [this.#prologue(), this.#out.finish(), this.#unwinding()],
    };
  }

  #translate(opcode: number): void {
    const access = accessOf(opcode);
    if (access) this.#access(opcode, access);
    else if (opcode === OP.block || opcode === OP.loop) this.#open(opcode === OP.loop);
    else if (opcode === OP.end) this.#close();
    else if (opcode === OP.br) this.#branch();
    else if (opcode === OP.brIf) this.#branchIf();
    else if (opcode === OP.brTable) this.#branchByTable();
    else if (opcode === OP.return) this.#stop(opcode);
    else if (opcode === OP.unreachable) this.#stop(this.#mark(), opcode);
    else if (opcode === OP.call) this.#call(this.#reader.unsigned());
    else if (opcode === OP.callIndirect) this.#callPointer();
    else if (opcode === OP.globalGet || opcode === OP.globalSet)
      this.#useGlobal(opcode === OP.globalSet, this.#reader.unsigned());
    else {
      if (isDivision(opcode)) this.#out.add(this.#mark());
      this.#follow(opcode);
      this.#out.add(this.#reader.bytes.subarray(this.#offset, this.#reader.offset));
    }
  }

  /** Reads an instruction that stays as it is, and notes what it does to the operands. */
  #follow(opcode: number): void {
    const [reader, operands] = [this.#reader, this.#operands];
    const arithmetic = arithmeticOf(opcode);
    if (arithmetic) {
      this.#pop(arithmetic.operands);
      operands.push(arithmetic.result);
    } else if (opcode >= OP.localGet && opcode <= OP.localTee) {
      const type = this.#locals[reader.unsigned()] as ValueType;
      if (opcode === OP.localGet) operands.push(type);
      if (opcode === OP.localSet) this.#pop(1);
    } else if (opcode === OP.i32Const || opcode === OP.i64Const) {
      reader.unsigned();
      operands.push(opcode === OP.i32Const ? I32 : I64);
    } else if (opcode === OP.f32Const || opcode === OP.f64Const) {
      reader.take(opcode === OP.f32Const ? 4 : 8);
      operands.push(opcode === OP.f32Const ? F32 : F64);
    } else if (opcode === OP.drop) this.#pop(1);
    else if (opcode === OP.select) this.#pop(2);
    else if (opcode !== OP.nop)
      throw new UnsupportedCode(`it has the WebAssembly instruction 0x${opcode.toString(16)}`);
  }

  #open(isLoop: boolean): void {
    // clang passes no value in or out of a block, whatever type it declares.
    this.#reader.byte();
    if (this.#operands.length > 0) throw new UnsupportedCode("it keeps a value across a block");
    const out = this.#out;
    const backEdge = isLoop ? { offset: this.#offset } : null;
    this.#blocks.push({ label: isLoop ? out.begin() : { segment: Infinity }, backEdge });
    if (!backEdge) return;
    const body = { segment: Infinity };
    const fuel = readRegister(I32, REGISTER.fuel);
    out.add(writeRegister(I32, REGISTER.fuel, fuel, i32(1), OP.i32Sub), fuel, IF);
    out.jump(body, 1);
    out.add(OP.end);
    this.#suspendable(call(REFUEL_HOOK), backEdge);
    out.begin(body);
  }

  #close(): void {
    const block = this.#blocks.pop();
    if (block?.backEdge === null) this.#out.begin(block.label);
    else if (!block) {
      const isReached = this.#signature.result === undefined || this.#operands.length > 0;
      this.#out.add(isReached ? OP.return : OP.unreachable);
    }
  }

  #target(): Label {
    const block = this.#blocks.at(-1 - this.#reader.unsigned());
    if (!block) throw new UnsupportedCode("it branches out of a function");
    if (block.backEdge) block.backEdge.offset = this.#offset;
    return block.label;
  }

  /** For an instruction after which control does not go on. */
  #stop(...code: Code[]): void {
    this.#out.add(code);
    this.#operands = [];
  }

  #branch(): void {
    this.#out.jump(this.#target());
    this.#stop();
  }

  #branchIf(): void {
    this.#pop(1);
    this.#out.add(IF);
    this.#out.jump(this.#target(), 1);
    this.#out.add(OP.end);
  }

  #branchByTable(): void {
    const cases = this.#reader.list(() => this.#target());
    const otherwise = this.#target();
    const targets = [...new Set([...cases, otherwise])];
    const depthOf = (label: Label): Code => unsigned(targets.indexOf(label));
    const chosen = this.#temporary(I32, 0);
    this.#out.add(
      set(chosen),
      targets.map(() => BLOCK),
      get(chosen),
    );
    this.#out.add(OP.brTable, list(cases.map(depthOf)), depthOf(otherwise));
    for (const [index, label] of targets.entries()) {
      this.#out.add(OP.end);
      this.#out.jump(label, targets.length - 1 - index);
    }
    this.#stop();
  }

  #call(index: number): void {
    const { module, newIndexOf } = this.#around;
    const { parameters, result } = module.signatures[index] as Signature;
    const held = this.#spill();
    this.#suspendable([held.map(get), call(newIndexOf(index))]);
    this.#pop(parameters.length);
    if (result) this.#operands.push(result);
  }

  /** As on x64, the callee need not have the type that the caller thinks: all pass 64-bit words. */
  #callPointer(): void {
    const { module, pointerCall, callGuard } = this.#around;
    const { parameters, result } = module.types[this.#reader.unsigned()] as Signature;
    this.#reader.unsigned();
    const held = this.#spill();
    const asWord = (local: number): Code => [get(local), TO_WORD[this.#locals[local] as ValueType]];
    const pointer = held.pop() as number;
    const passed = held.splice(held.length - parameters.length);
    this.#suspendable([
      held.map(get),
      passed.map(asWord),
      Array<Code>(pointerCall.words - passed.length).fill(i64(0)),
      [asWord(pointer), this.#guard(callGuard)],
      [OP.callIndirect, unsigned(pointerCall.type), 0],
    ]);
    this.#out.add(result ? FROM_WORD[result] : OP.drop);
    this.#pop(parameters.length + 1);
    if (result) this.#operands.push(result);
  }

  /** A call that may unwind. Rewinding makes it again, so it begins a segment. */
  #suspendable(code: Code, at?: Instruction): void {
    const { segment } = this.#out.begin();
    this.#out.add(
      i32(segment),
      set(this.#state),
      this.#mark(at),
      code,
      readRegister(I32, REGISTER.mode),
    );
    this.#out.leaveIf();
  }

  #useGlobal(isSet: boolean, index: number): void {
    const { module, stackGuard } = this.#around;
    if (index !== STACK_POINTER && isSet) throw new UnsupportedCode("it sets a WebAssembly global");
    if (isSet) {
      this.#pop(1);
      this.#out.add(this.#guard(stackGuard));
    } else {
      this.#operands.push(I64);
      this.#out.add(
        index === STACK_POINTER
          ? readRegister(I64, REGISTER.stackPointer)
          : i64(module.globals[index] as number),
      );
    }
  }

  #access(opcode: number, access: Access): void {
    this.#reader.unsigned();
    const offset = this.#reader.unsigned();
    const check = [
      offset > 0 ? [i64(offset), OP.i64Add] : [],
      this.#guard(this.#around.accessGuard(access)),
    ];
    if (access.isStore) {
      const value = this.#temporary(access.type, 0);
      this.#out.add(set(value), check, get(value), opcode, 0, 0);
      this.#pop(2);
    } else {
      this.#out.add(check, opcode, 0, 0);
      this.#operands.splice(-1, 1, access.type);
    }
  }

  #guard(index: number): Code {
    return [get(this.#frame), i32(this.#around.siteOf({ offset: this.#offset })), call(index)];
  }

  #mark(at: Instruction = { offset: this.#offset }): Code {
    return markSite(get(this.#frame), i32(this.#around.siteOf(at)));
  }

  /** Moves every operand to a local, where unwinding can save it. */
  #spill(): number[] {
    const held = this.#operands.map((type, position) => this.#temporary(type, position));
    this.#out.add(held.toReversed().map(set));
    return held;
  }

  #temporary(type: ValueType, position: number): number {
    const key = `${type} ${position}`;
    if (!this.#temporaries.has(key)) this.#temporaries.set(key, this.#locals.push(type) - 1);
    return this.#temporaries.get(key) as number;
  }

  #pop(count: number): void {
    this.#operands.length -= count;
  }

  #prologue(): Code {
    const saved = readRegister(I32, REGISTER.saved);
    return [
      [
        readRegister(I32, REGISTER.frame),
        tee(this.#frame),
        i32(FRAMES + 4 * MOST_FRAMES),
        OP.i32GeU,
      ],
      when(fault(FAULT.stack, i64(0))),
      [readRegister(I32, REGISTER.mode), i32(MODE.rewinding), OP.i32Eq],
      when(
        writeRegister(I32, REGISTER.saved, saved, i32(8 * this.#locals.length), OP.i32Sub),
        this.#locals.map((type, local) => [saved, load(type, 8 * local), set(local)]),
      ),
    ];
  }

  #unwinding(): Code {
    const saved = readRegister(I32, REGISTER.saved);
    const { result } = this.#signature;
    return [
      this.#locals.map((type, local) => [saved, get(local), store(type, 8 * local)]),
      writeRegister(I32, REGISTER.saved, saved, i32(8 * this.#locals.length), OP.i32Add),
      result ? [i64(0), FROM_WORD[result]] : [],
    ];
  }
}
