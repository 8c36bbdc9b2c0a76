import type { RequestLog } from "../../recordings/request-log.ts";
import type { Timestamp } from "../../time/timestamp.ts";

/** After the action: the kind of I/O, then "SECTOR + LENGTH", or for a split "SECTOR / NEW_SECTOR". */
const EXTENT: RegExp = /^\s*\S+\s+(\d+)\s*[+/]\s*(\d+)/;
/** Flushes and pass-through commands have no sectors, and pair up in order. */
const NO_SECTOR: number = -1;

/** Sectors from `start` up to `end` that wait for their next event. */
interface Extent {
  readonly start: number;
  readonly end: number;
  readonly since: Timestamp;
  readonly line: number;
  /** Whether it is what a split left over, and no request of its own. */
  readonly isRest: boolean;
}

interface Device {
  readonly connection: number;
  readonly queued: Extents;
  readonly dispatched: Extents;
  hasDispatches: boolean;
}

/** Pairs each block completion (C) with its dispatch (D), or else with its queueing (Q). */
export class BlockPairing {
  readonly #log: RequestLog;
  readonly #devices: Map<string, Device> = new Map();

  constructor(log: RequestLog) {
    this.#log = log;
    log.meaning =
      "Each request is a block I/O, from its dispatch (D, or Q where there is none) to its completion (C). Each device is a connection.";
  }

  event(deviceName: string, action: string, details: string, time: Timestamp, line: number): void {
    if (!/^[QXDRC]$/.test(action)) return;
    const device = this.#device(deviceName, line);
    const { queued, dispatched } = device;
    const [, sector, amount = "0"] = EXTENT.exec(details) ?? [];
    const start = Number(amount) > 0 ? Number(sector) : NO_SECTOR;
    const end = start + Number(amount);
    const extent = (): Extent => ({ start, end, since: time.copy(), line, isRest: false });
    if (action === "Q") {
      // The kernel dispatches a flush of its own for a queued one.
      if (start !== NO_SECTOR || !device.hasDispatches) queued.add(extent());
    } else if (action === "X") queued.split(start, Number(amount));
    else if (action === "D") {
      device.hasDispatches = true;
      queued.take(start, end);
      dispatched.add(extent());
    } else if (action === "R") {
      // The device did not take it, so only its next dispatch counts.
      const returned = dispatched.take(start, end);
      if (returned) queued.add({ ...returned, start, end });
    } else {
      const issue = dispatched.take(start, end) ?? queued.take(start, end);
      if (issue) this.#log.add(time, time.nsAfter(issue.since), device.connection, line);
      else this.#log.lacks("issue", line);
    }
  }

  end(): void {
    for (const { queued, dispatched } of this.#devices.values()) {
      for (const { isRest, line } of [...queued.all(), ...dispatched.all()])
        if (!isRest) this.#log.lacks("completion", line);
    }
  }

  #device(name: string, line: number): Device {
    const device = this.#devices.get(name) ?? {
      connection: this.#log.connection(name, line),
      queued: new Extents(this.#log),
      dispatched: new Extents(this.#log),
      hasDispatches: false,
    };
    this.#devices.set(name, device);
    return device;
  }
}

/** Waiting extents by their first sector. Merges need no event: a later one covers several of them. */
class Extents {
  readonly #log: RequestLog;
  /** Each list has the oldest first. */
  readonly #byStart: Map<number, Extent[]> = new Map();

  constructor(log: RequestLog) {
    this.#log = log;
  }

  all(): Extent[] {
    return [...this.#byStart.values()].flat();
  }

  add(extent: Extent): void {
    const list = this.#byStart.get(extent.start) ?? [];
    // Some kernels queue the rest of a split again.
    const newest = list.at(-1);
    if (newest?.end === extent.end && newest.isRest !== extent.isRest) return;
    this.#log.opened(1, extent.line);
    list.push(extent);
    this.#byStart.set(extent.start, list);
  }

  split(start: number, at: number): void {
    const whole = this.#byStart.get(start)?.at(-1);
    if (!whole || at <= start || at >= whole.end) return;
    this.#byStart.get(start)?.splice(-1, 1, { ...whole, end: at });
    this.add({ ...whole, start: at, isRest: true });
  }

  /** Removes whatever covers these sectors, and returns the oldest of it. */
  take(start: number, end: number): Extent | undefined {
    let oldest: Extent | undefined;
    for (let next = this.#shift(start); next; next = this.#shift(next.end)) {
      if (!oldest || next.since.nsAfter(oldest.since) < 0) oldest = next;
      if (next.end > end) this.add({ ...next, start: end, isRest: true });
      if (next.end >= end) break;
    }
    return oldest;
  }

  #shift(start: number): Extent | undefined {
    const list = this.#byStart.get(start);
    const extent = list?.shift();
    if (list?.length === 0) this.#byStart.delete(start);
    if (extent) this.#log.opened(-1, extent.line);
    return extent;
  }
}
