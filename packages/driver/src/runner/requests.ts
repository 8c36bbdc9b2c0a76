import { checkOptions } from "@ndkpi/provider/internal";
import { MAXULONG, type NTSTATUS } from "@ndkpi/types";
import * as z from "zod";
import type { Kernel } from "../kernel/kernel.ts";
import type { Trace } from "../machine/crash.ts";
import type { Block } from "../machine/heap.ts";
import type { Steps } from "../machine/processor.ts";
import { CALLERS_MEMORY } from "../machine/violations.ts";
import { ALL_RIGHTS } from "../wasm/layout.ts";
import type { IoctlOptions, IoctlResult } from "./context.ts";
import type { Settings } from "./options.ts";

const [REG_SZ, REG_DWORD] = [1, 4];
const LARGEST_BUFFER = 2 ** 24;

const ioctlSchema = z.strictObject({
  code: z.int().min(0).max(MAXULONG),
  input: z
    .instanceof(Uint8Array)
    .refine(({ length }) => length <= LARGEST_BUFFER, `expected at most ${LARGEST_BUFFER} bytes`)
    .optional(),
  outputLength: z.int().min(0).max(LARGEST_BUFFER).default(0),
  device: z.string().optional(),
});

/** What the rest of Windows asks of a driver. Each request is a thread of its own. */
export class Requests {
  readonly #kernel: Kernel;

  constructor(kernel: Kernel) {
    this.#kernel = kernel;
  }

  /** The start of DriverEntry. */
  get entry(): Trace {
    return [-this.#kernel.machine.addressOf("DriverEntry")];
  }

  load(registry: Settings["registry"]): Promise<NTSTATUS> {
    return this.#send("DriverEntry", this.#load(registry));
  }

  /** False if the driver has no unload routine. */
  async unload(): Promise<boolean> {
    return (await this.#send("DriverUnload", this.#call("NdkpiUnload"))) !== 0;
  }

  async ioctl(code: number, options: IoctlOptions = {}): Promise<IoctlResult> {
    const {
      input = Uint8Array.of(),
      outputLength,
      device,
    } = checkOptions(ioctlSchema, { code, ...options }, "ioctl");
    const { machine, memory } = this.#kernel;
    const blocks = [wide(device ?? ""), input, new Uint8Array(outputLength), new Uint8Array(4)].map(
      (bytes) => this.#lend(bytes),
    );
    const [name, inputAt, outputAt, lengthAt] = blocks.map(({ address }) => address) as [
      number,
      number,
      number,
      number,
    ];
    const status = await this.#send(
      "an IOCTL",
      this.#call(
        "NdkpiControlDevice",
        name,
        code,
        inputAt,
        input.length,
        outputAt,
        outputLength,
        lengthAt,
      ),
    );
    const output = memory.bytes.slice(outputAt, outputAt + memory.uint32(lengthAt));
    for (const block of blocks) machine.heap.free(block, []);
    return { status, output };
  }

  *#load(registry: Settings["registry"]): Steps<number> {
    for (const [path, value] of Object.entries(registry)) {
      const isText = typeof value === "string";
      const data = this.#lend(isText ? wide(value) : new Uint8Array(Uint32Array.of(value).buffer));
      yield* this.#call(
        "NdkpiPresetRegistry",
        this.#lend(wide(path)).address,
        isText ? REG_SZ : REG_DWORD,
        data.address,
        data.size,
      );
    }
    return yield* this.#call("NdkpiLoad");
  }

  #send(name: string, steps: Steps<number>): Promise<number> {
    const options = { kind: "request", name, origin: this.entry } as const;
    return new Promise((resolve) =>
      this.#kernel.scheduler.spawn(options, answering(steps, resolve)),
    );
  }

  *#call(symbol: string, ...args: number[]): Steps<number> {
    const { machine } = this.#kernel;
    return yield* machine.call(machine.addressOf(symbol), ...args);
  }

  #lend(bytes: Uint8Array): Block {
    const { machine, memory } = this.#kernel;
    const block = machine.reserve({
      size: bytes.length,
      kind: CALLERS_MEMORY,
      rights: ALL_RIGHTS,
      madeAt: [],
    });
    memory.bytes.set(bytes, block.address);
    return block;
  }
}

const wide = (text: string): Buffer => Buffer.from(`${text}\0`, "utf16le");

function* answering(steps: Steps<number>, answer: (status: number) => void): Steps {
  answer((yield* steps) >>> 0);
}
