import { writeSync } from "node:fs";
import { STDERR, STDOUT, statOf } from "./places.ts";
import { codeOf, isClosedPipe } from "./write-errors.ts";

/** How long to wait for a reader to make room in a pipe that does not block. */
const FULL_PIPE_MS = 1;

/**
 * Standard output or error, without Node's streams: they take longer to load than a short run does,
 * and they drop in silence whatever a filling disk did not take.
 */
class Outlet {
  readonly #descriptor: number;
  readonly #stream: "stdout" | "stderr";

  constructor(descriptor: number, stream: "stdout" | "stderr") {
    this.#descriptor = descriptor;
    this.#stream = stream;
  }

  /** A reader that has seen enough, such as `head`, is no error. A full disk is. */
  write(text: string): void {
    // Only the stream gives Windows' console its own encoding.
    if (process.platform === "win32" && statOf(this.#descriptor)?.isCharacterDevice()) {
      process[this.#stream].write(text);
      return;
    }
    const bytes = Buffer.from(text);
    for (let written = 0; written < bytes.length; ) {
      try {
        written += writeSync(this.#descriptor, bytes, written);
      } catch (error) {
        if (isClosedPipe(error)) return;
        if (codeOf(error) !== "EAGAIN") throw error;
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, FULL_PIPE_MS);
      }
    }
  }
}

export const stdout: Outlet = new Outlet(STDOUT, "stdout");
export const stderr: Outlet = new Outlet(STDERR, "stderr");
