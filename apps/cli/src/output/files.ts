import { randomBytes } from "node:crypto";
import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fsyncSync,
  openSync,
  renameSync,
  rmSync,
  writeFile,
} from "node:fs";
import { dirname, join, sep } from "node:path";
import { Writable } from "node:stream";
import { finished } from "node:stream/promises";
import { setTimeout as pause } from "node:timers/promises";
import { UsageError } from "./exit.ts";
import { isSame, type Place, STDERR, STDOUT, statOf, targetOf, windowsDevice } from "./places.ts";
import { exitCleanlyOnSignals } from "./signals.ts";
import { cannotWrite, codeOf, isClosedPipe } from "./write-errors.ts";

interface Output {
  readonly path: string;
  readonly descriptor: number;
  readonly stream: Writable;
  /** Absent for a device or a pipe, which cannot be replaced and is written directly. */
  readonly move?: Move;
}

interface Move {
  readonly temporary: string;
  readonly target: string;
}

/** On Windows, a virus scanner or an indexer often holds a file for a moment. */
const RENAME_PAUSES_MS = [20, 80, 300, 600];
const HELD_OPEN = ["EPERM", "EBUSY", "EACCES"];

const temporaries = new Set<string>();

/** Removes what was opened and never committed. */
export function discardUnfinishedFiles(): void {
  for (const path of temporaries) rmSync(path, { force: true });
  temporaries.clear();
}

/** The files that one command writes. Each appears whole, at `commit`, or not at all. */
export class OutputFiles {
  readonly #inputs: readonly Place[];
  readonly #outputs: Output[] = [];

  constructor(inputs: readonly Place[]) {
    this.#inputs = inputs;
  }

  /** Call it before the work, so that a bad path fails at once. */
  open(path: string): Writable {
    if (path === "-" || path === "" || path.endsWith("/") || path.endsWith(sep))
      throw new UsageError(`An output needs a file's name, and "${path}" is not one.`);
    try {
      const device = deviceAt(path);
      const move = device === undefined ? this.#moveTo(path) : undefined;
      if (move) exitCleanlyOnSignals();
      const descriptor = move ? openSync(move.temporary, "wx") : openSync(device ?? path, "w");
      if (move) temporaries.add(move.temporary);
      const stream = streamTo(descriptor, path);
      this.#outputs.push({ path, descriptor, stream, move });
      if (move) keepMode(move.target, descriptor);
      return stream;
    } catch (error) {
      throw cannotWrite(path, error);
    }
  }

  async commit(): Promise<void> {
    await this.#forEach(async ({ stream, move, descriptor }) => {
      await finished(stream.end());
      if (move) fsyncSync(descriptor);
      closeSync(descriptor);
    });
    // Only now, so that one output's failure leaves all the old files in place.
    await this.#forEach(({ move }) => move && replace(move));
  }

  #moveTo(path: string): Move {
    if (this.#inputs.some((input) => isSame(path, input))) {
      throw new UsageError(
        `${path} is an input of this command, and would be overwritten. Choose another name.`,
      );
    }
    const target = targetOf(path);
    const isTaken =
      [STDOUT, STDERR].some((redirected) => isSame(path, redirected)) ||
      this.#outputs.some(({ move }) => move && folded(move.target) === folded(target));
    if (isTaken) throw new UsageError(`${path} is named for two outputs. Give each its own file.`);
    // A rename would replace even a read-only file.
    if (statOf(target)) accessSync(target, constants.W_OK);
    const name = `.ndkpi-${randomBytes(6).toString("hex")}.tmp`;
    return { temporary: join(dirname(target), name), target };
  }

  async #forEach(step: (output: Output) => Promise<void> | undefined): Promise<void> {
    for (const output of this.#outputs) {
      try {
        await step(output);
      } catch (error) {
        throw cannotWrite(output.path, error);
      }
    }
  }
}

function deviceAt(path: string): string | undefined {
  const device = process.platform === "win32" ? windowsDevice(path) : undefined;
  return device ?? (statOf(path)?.isFile() === false ? path : undefined);
}

/** Most users' disks take names that differ only in letter case for one, so all platforms do here. */
function folded(path: string): string {
  return path.normalize().toLowerCase();
}

function keepMode(target: string, descriptor: number): void {
  const mode = statOf(target)?.mode;
  try {
    if (mode !== undefined) fchmodSync(descriptor, Number(mode) & 0o777);
  } catch {
    // Not every file system has modes.
  }
}

/** Its errors name the file, and reach the writer's callback and `commit`. */
function streamTo(descriptor: number, path: string): Writable {
  return new Writable({
    write: (chunk: Buffer, _encoding, done) =>
      writeFile(descriptor, chunk, (error) => {
        const isDone = !error || (isClosedPipe(error) && isSame(descriptor, STDOUT));
        done(isDone ? null : cannotWrite(path, error));
      }),
  }).on("error", () => {});
}

async function replace({ temporary, target }: Move): Promise<void> {
  for (const pauseMs of RENAME_PAUSES_MS) {
    try {
      return renameSync(temporary, target);
    } catch (error) {
      if (!HELD_OPEN.includes(codeOf(error))) throw error;
      await pause(pauseMs);
    }
  }
  renameSync(temporary, target);
}
