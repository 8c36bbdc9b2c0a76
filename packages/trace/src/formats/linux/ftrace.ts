import { counted, quote } from "../../diagnostics/wording.ts";
import { isBlankOrComment, type LineReader } from "../../input/lines.ts";
import { TextMemo } from "../../input/text-memo.ts";
import { ARRIVALS_HINT } from "../../recordings/interrupt-format.ts";
import { loggedFormat, type Reading } from "../../recordings/logged-format.ts";
import { POINT, parseDecimal } from "../../time/decimal.ts";
import { Timestamp } from "../../time/timestamp.ts";
import { TIME_UNITS, UNIT_EXPONENTS } from "../../time/units.ts";
import { interpretLinuxEvents, LINUX_EVENTS, type LinuxEvent, UNHANDLED } from "./linux-events.ts";

/** Every layout has the task and CPU, then a time and a colon. Latency layouts mark long gaps. */
const TIME: RegExp = /\s(\d{1,20}(?:\.\d{1,12})?)(us[ +!#*@$]?)?:\s/;
/** perf puts a sample's period and the subsystem before the event's name. */
const EVENT: RegExp = /^\s*(?:\d+\s+)?(?:\w+:)?(\w+):(.*)$/s;
const CPU: RegExp = /\[(\d{1,5})\][^[]*$|-\d+\s+(\d{1,5})[a-z.][\w.]{2,7}\s*$/i;
const CQ: string = String.raw`^cq[._]id=(?<cq>\d{1,10})`;
/** The kernel has ten softirqs. These fit in the bits of one number. */
const SOFTIRQ: RegExp = /^vec=(?<first>[0-2]?\d)\b/i;
const FIELDS: Record<LinuxEvent, RegExp> = {
  irq_handler_entry: /^irq=(?<first>\d{1,10})\s+name=(?<name>.+)/i,
  irq_handler_exit: /^irq=(?<first>\d{1,10})\s+ret=(?<unhandled>unhandled|0\b)?/i,
  softirq_raise: SOFTIRQ,
  softirq_entry: SOFTIRQ,
  cq_schedule: new RegExp(`${CQ}$`, "i"),
  cq_process: new RegExp(`${CQ}\\s`, "i"),
  cq_poll: new RegExp(
    `${CQ}\\s+requested[ =]\\d+,?\\s+(?:returned |rc=)(?<first>-?\\d{1,9})$`,
    "i",
  ),
  cq_modify: new RegExp(`${CQ}\\s+comps=(?<first>\\d{1,9})\\s+usec=(?<second>\\d{1,9})$`, "i"),
};

/** From tracefs, trace-cmd and perf, in that order. */
const LOST: RegExp =
  /^\s*CPU:\s?\d+ \[(?:LOST (?:\d+ )?EVENTS|(?:\d+ )?EVENTS DROPPED)\]|PERF_RECORD_LOST|\bLOST \d+ events!|^Processed \d+ events and lost [1-9]/i;
const BUFFER_USE: RegExp = /^#\s*entries-in-buffer\/entries-written:\s*(\d+)\/(\d+)/i;
/** Preambles, and the frames of a stack. */
const NO_EVENT: RegExp =
  /^\s*(cpus=\d+|version = \d+|CPU \d+ is empty|TRACE:|Warning:|Check IO\/CPU|=> |[\da-f]{4,16} .*\)\s*$)|^\t\s*[\da-f]+ /i;

const isEventLine = (line: string): boolean => {
  const time = TIME.exec(line);
  return (
    time !== null && /\d\s*[\s[]/.test(line.slice(0, time.index + 1)) && !isBlankOrComment(line)
  );
};

const KERNEL_TRACE = {
  meaning:
    "Each interrupt is one call of an IRQ's handler that handled it, or one scheduling of an RDMA CQ. Its time is when the kernel saw it, not when the adapter raised it.",
  open,
  interpret: interpretLinuxEvents,
};

export const ftrace = loggedFormat({
  ...KERNEL_TRACE,
  name: "ftrace",
  whenEmpty: `The trace has no irq_handler_entry or cq_schedule events. Record with trace-cmd record -e irq -e rdma_core. ${ARRIVALS_HINT}`,
  recognizes: (head) => head.some((line) => /^# tracer: |^cpus=\d/.test(line) || isEventLine(line)),
});

export const perf = loggedFormat({
  ...KERNEL_TRACE,
  name: "perf",
  whenEmpty: `The trace has no irq_handler_entry or cq_schedule events. Record with perf record -a -e 'irq:*'. ${ARRIVALS_HINT}`,
  recognizes: (head) => head.some((line) => /\d:\s+(irq|rdma_core):\w+:/i.test(line)),
});

/** What a line says after its time. */
interface Said {
  readonly kind: number;
  readonly source: number;
  readonly first: number;
  readonly second: number;
}

function open({ head, options, log, diagnostics }: Reading): LineReader {
  const time = new Timestamp();
  const firstLine = head.findIndex(isEventLine) + 1;
  const lostAt = { count: 0, firstLine: 0 };
  const sayings = new TextMemo<Said>();

  function line(text: string, number: number, isUnended: boolean): void {
    if (LOST.test(text)) {
      if (lostAt.count++ === 0) lostAt.firstLine = number;
      return;
    }
    if (isBlankOrComment(text)) {
      noteOverwrites(text);
      return;
    }
    const stamp = TIME.exec(text);
    if (!stamp) {
      if (NO_EVENT.test(text)) return;
      if (number < firstLine) diagnostics.skipped("title line", number);
      else diagnostics.damaged(`${quote(text)} is not an event of ftrace or perf script.`, number);
      return;
    }
    const tail = text.slice(stamp.index + stamp[0].length);
    const known = isUnended ? undefined : sayings.get(tail);
    const said = known && readTime(stamp, number) ? known : read(tail, stamp, number, isUnended);
    if (!said) return;
    const cpu = CPU.exec(text.slice(Math.max(0, stamp.index - 64), stamp.index));
    const { kind, source, first, second } = said;
    log.add(time, number, {
      kind,
      source,
      values: [Number(cpu?.[1] ?? cpu?.[2] ?? 0), first, second],
    });
  }

  /** Also reads the time. Undefined for an event that is damaged, or of no interest. */
  function read(
    tail: string,
    stamp: RegExpExecArray,
    number: number,
    isUnended: boolean,
  ): Said | undefined {
    const [, name = "", rest = ""] = EVENT.exec(tail) ?? [];
    const event = name.toLowerCase() as LinuxEvent;
    const kind = LINUX_EVENTS.indexOf(event);
    if (kind < 0) return undefined;
    const fields = FIELDS[event].exec(rest.trim())?.groups;
    const source = fields && sourceName(fields);
    if (!readTime(stamp, number) || !fields || (isUnended && isCut(source))) {
      diagnostics.damaged(`${quote(`${name}:${rest}`)} is not a whole ${event} event.`, number);
      return undefined;
    }
    return sayings.keep(tail, {
      kind,
      source: source ? log.sources.numberOf(source, number) : 0,
      first: Number(fields.first),
      second: fields.unhandled ? UNHANDLED : Number(fields.second),
    });
  }

  function readTime(stamp: RegExpExecArray, number: number): boolean {
    const digits = stamp[1] as string;
    return parseDecimal(digits, POINT, exponentOf(digits, stamp[2], number), time);
  }

  /** A last line that stops within a handler's name would pass for a new source. */
  function isCut(source: string | undefined): boolean {
    if (!source?.startsWith("IRQ") || log.sources.names.includes(source)) return false;
    return log.sources.names.some((name) => name.startsWith(source));
  }

  function exponentOf(digits: string, microseconds: string | undefined, number: number): number {
    if (microseconds) return UNIT_EXPONENTS.us;
    if (digits.includes(".")) return UNIT_EXPONENTS.s;
    if (options.timeUnit) return UNIT_EXPONENTS[options.timeUnit];
    throw diagnostics.error(
      `${quote(digits)} is a count of ticks, not seconds. Record with the trace clock "local" or "mono", or pass --time-unit ${TIME_UNITS.join("|")}.`,
      number,
    );
  }

  function noteOverwrites(comment: string): void {
    const [, kept, written] = BUFFER_USE.exec(comment) ?? [];
    const lost = Number(written) - Number(kept);
    if (!(lost > 0) || diagnostics.loss) return;
    diagnostics.lost(
      `The trace buffer overflowed and lost ${counted(lost, "event")}, so counts are too low. Record with a larger buffer.`,
    );
  }

  function end(): void {
    if (lostAt.count === 0) return;
    diagnostics.lost(
      `The trace has ${counted(lostAt.count, "marker")} of lost events, from line ${lostAt.firstLine}, so counts are too low and some gaps too long. Record with a larger buffer.`,
    );
  }

  return { line, end };
}

function sourceName({ cq, name, first }: Record<string, string | undefined>): string | undefined {
  if (cq) return `CQ ${cq}`;
  return name && `IRQ ${first} ${name}`;
}
