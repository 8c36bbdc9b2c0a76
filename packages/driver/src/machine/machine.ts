import { type NTSTATUS, statusName } from "@ndkpi/types";
import type { Build } from "../toolchain/build.ts";
import type { StackFrame } from "../wasm/image.ts";
import {
  ALL_RIGHTS,
  FAULT,
  MOST_FRAMES,
  NULL_BYTES,
  STACK_BYTES,
  WRITABLE,
} from "../wasm/layout.ts";
import type { Ram } from "../wasm/runtime.ts";
import { Crash, type KernelRule, type Trace } from "./crash.ts";
import { type Block, type BlockRequest, Heap } from "./heap.ts";
import { type Access, Memory } from "./memory.ts";
import { Processor, type Steps } from "./processor.ts";
import { bytesText, diagnose, hex } from "./violations.ts";

/** How much of a stack a message quotes. */
const FRAMES_QUOTED = 3;

/** One loaded copy of the driver: its memory, its processor, and the means to say where it is. */
export class Machine {
  readonly memory: Memory;
  readonly heap: Heap;
  readonly processor: Processor;
  /** What stands for the stack while only the kernel's own code is on it. */
  origin: () => Trace = () => [];
  readonly #build: Build;

  constructor(build: Build, ram: Ram) {
    const { image } = build;
    this.#build = build;
    this.memory = new Memory(ram, (address, length, access) =>
      this.violate(this.routine, address, length, access),
    );
    const dataEnd = this.addressOf("__data_end");
    this.memory.setRights(NULL_BYTES, dataEnd - NULL_BYTES, ALL_RIGHTS);
    for (const { address, bytes, isConstant } of image.data) {
      this.memory.bytes.set(bytes, address);
      if (isConstant) this.memory.setRights(address, bytes.length, ALL_RIGHTS & ~WRITABLE);
    }
    this.heap = new Heap(this.memory, dataEnd);
    this.processor = new Processor(image, ram, (...fault) => this.#onFault(...fault));
  }

  get trace(): Trace {
    return this.processor.trace;
  }

  /** The kernel function that the driver's code is in. */
  get routine(): string {
    return this.#kernelFrameOf(this.trace) ?? this.processor.context?.routine ?? "The kernel";
  }

  addressOf(symbol: string): number {
    return this.#build.image.symbols.get(symbol) as number;
  }

  statusName(status: NTSTATUS): string {
    return this.#build.statusNames.get(status) ?? statusName(status);
  }

  call(pointer: number, ...args: (number | bigint)[]): Steps<number> {
    if (!this.processor.isFunction(pointer)) this.#failCall(pointer);
    return this.processor.call(pointer, args);
  }

  /** For what the kernel itself needs, and cannot do without. */
  reserve(request: BlockRequest): Block {
    return (
      this.heap.allocate(request) ??
      this.fail("bug-check", `No memory is left for another ${request.kind}.`)
    );
  }

  fail(rule: KernelRule, message: string, trace: Trace = this.trace): never {
    throw new Crash([{ rule, message, trace: this.orOrigin(trace) }]);
  }

  /** Reports an access that is not allowed. */
  violate(
    who: string,
    address: number | bigint,
    length: number,
    access: Access,
    rights: number = this.memory.rightsFor(access),
    trace?: Trace,
  ): never {
    const denied = this.memory.firstDenied(Number(address), length, rights) as number;
    const [rule, why] = diagnose(this, denied === Number(address) ? address : denied, rights);
    this.fail(
      rule,
      `${who} ${access === "read" ? "read" : "wrote"} ${bytesText(length)} ${why}`,
      trace,
    );
  }

  orOrigin(trace: Trace): Trace {
    return this.stackOf(trace).length > 0 ? trace : this.origin();
  }

  /** The driver's own frames, innermost first. */
  stackOf(trace: Trace): StackFrame[] {
    return trace.flatMap((site) => this.#usersFrame(site) ?? []).reverse();
  }

  readonly placeOf = (trace: Trace): string => {
    const places = this.stackOf(trace).map(
      (frame) => `${frame.file}:${frame.line} in ${frame.function}`,
    );
    const callers = places.slice(1, FRAMES_QUOTED);
    return `${places[0] ?? "a place in the kernel"}${callers.length > 0 ? ` (from ${callers.join(", from ")})` : ""}`;
  };

  #usersFrame(site: number): StackFrame | null {
    const { image, usersFrame } = this.#build;
    const frame = site < 0 ? image.entryOf(-site) : image.frameAt(site);
    return frame ? usersFrame(frame) : null;
  }

  /** The function of the kernel's C part that the driver called last, if it is still in it. */
  #kernelFrameOf(trace: Trace): string | undefined {
    const site = trace[trace.findLastIndex((each) => this.#usersFrame(each)) + 1];
    const name = site === undefined ? undefined : this.#build.image.frameAt(site).function;
    // A thunk's name begins with its table's, as in NDK_QP_NdkSend.
    return name?.startsWith("Ndkpi") ? "The kernel" : name?.replace(/^NDK_[A-Z_]+_/, "");
  }

  #onFault(kind: number, address: bigint, bytes: number): never {
    if (kind === FAULT.call) this.#failCall(address);
    if (kind === FAULT.stack)
      this.fail(
        "stack-overflow",
        `The stack grew past ${MOST_FRAMES} calls or ${STACK_BYTES / 1024} KiB. A Windows kernel stack has 24 KiB.`,
      );
    this.violate(
      this.#kernelFrameOf(this.trace) ?? "The driver",
      address,
      bytes,
      kind === FAULT.read ? "read" : "write",
    );
  }

  #failCall(pointer: number | bigint): never {
    if (Number(pointer) === 0)
      this.fail("null-access", "A routine was called through a NULL pointer.");
    this.fail("wild-access", `A routine was called at ${hex(pointer)}, where there is none.`);
  }
}
