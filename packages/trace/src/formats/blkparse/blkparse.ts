import { quote } from "../../diagnostics/wording.ts";
import { isBlankOrComment } from "../../input/lines.ts";
import {
  type ArrivalReader,
  type LineFormat,
  type Reading,
  skipTitles,
} from "../../recordings/line-format.ts";
import { POINT, parseDecimal } from "../../time/decimal.ts";
import { Timestamp } from "../../time/timestamp.ts";
import { UNIT_EXPONENTS } from "../../time/units.ts";
import { BlockPairing } from "./block-pairing.ts";

/** Device, CPU, sequence number, seconds, process, action. */
const EVENT: RegExp = /^\s*(\d+,\d+)\s+\d+\s+\d+\s+(\d+\.\d{9})\s+-?\d+\s+([a-z]{1,2})\s/i;
const EVENT_START: RegExp = /^\s*\d+,\d+\s/;
const SUMMARY: RegExp =
  /^\s*(CPU\d+ \(|Total \(|(PC )?(Reads?|Writes?) [a-z.]+:|IO unplugs:|Throughput \(|Events \(|Skips:|Input\sfile\s)/i;
/** With --per-program-stats, a task's name heads each block of the summary. */
const TASK_HEADING: RegExp = /\(\d+(, \.\.\.)?\)\s*$/;
const LOST_EVENTS: RegExp = /^\s*Skips: \d+ forward \(([1-9]\d*)/i;

/**
 * A time just below zero, from a CPU whose clock lags, is printed as 2^64 ns less that much. Most
 * builds of blkparse also cut its seconds to 32 bits.
 */
const WRAPS = { seconds: [1_266_874_889, 18_446_744_073], nanoseconds: 709_551_616 } as const;
const MOST_SECONDS_BELOW_ZERO: number = 86_400;

export const blkparse: LineFormat<"blkparse"> = {
  names: ["blkparse"],
  takes: "lines",
  recognizes: (head) => head.some((line) => EVENT.test(line)),
  open,
};

function unwrap(time: Timestamp): void {
  for (const seconds of WRAPS.seconds) {
    if (time.seconds > seconds || time.seconds < seconds - MOST_SECONDS_BELOW_ZERO) continue;
    time.seconds -= seconds;
    time.nanoseconds -= WRAPS.nanoseconds;
  }
}

function open(reading: Reading): ArrivalReader<"blkparse"> {
  const { timeline, requests, diagnostics } = reading;
  const pairing = requests && new BlockPairing(requests);
  const firstLine = skipTitles(reading, EVENT_START);
  const time = new Timestamp();
  let device: string | undefined;
  let hasOtherDevices = false;
  let lostEvents = 0;

  function line(text: string, number: number): void {
    if (number < firstLine) return;
    const event = EVENT.exec(text);
    if (!event) {
      lostEvents += Number(LOST_EVENTS.exec(text)?.[1] ?? 0);
      if (isBlankOrComment(text) || SUMMARY.test(text) || TASK_HEADING.test(text)) return;
      diagnostics.damaged(`${quote(text)} is not an event in blkparse's default layout.`, number);
      return;
    }
    const [start, eventDevice = "", seconds = "", letters = ""] = event;
    const action = letters.toUpperCase();
    if (action !== "C" && !pairing) return;
    if (!parseDecimal(seconds, POINT, UNIT_EXPONENTS.s, time)) {
      diagnostics.damaged(`${quote(seconds)} is too large for a time.`, number);
      return;
    }
    unwrap(time);
    pairing?.event(eventDevice, action, text.slice(start.length), time, number);
    if (action !== "C") return;
    device ??= eventDevice;
    hasOtherDevices ||= eventDevice !== device;
    if (!requests?.count) timeline.add(time, number);
  }

  function end(): void {
    pairing?.end();
    if (hasOtherDevices) {
      diagnostics.warn("Completions of several devices were merged into one stream.");
    }
    diagnostics.warnOf(
      lostEvents,
      "lost event",
      "blkparse reports #, so completions may be missing.",
    );
  }

  return {
    format: "blkparse",
    meaning:
      "The times are block completions (C rows), which already include the recorded machine's own interrupt moderation.",
    tickNs: 1,
    whenEmpty: "The trace holds no completions (C rows). Record with blktrace -a complete.",
    line,
    end,
  };
}
