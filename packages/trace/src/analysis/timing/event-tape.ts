import type { ArmType, SourceEvent, SourceSink } from "../../recordings/source-events.ts";
import { PackedNumbers, type PackedReader } from "../../time/packed-numbers.ts";

const KINDS: readonly SourceEvent["kind"][] = [
  "interrupt",
  "serviced",
  "placed",
  "armed",
  "polled",
  "handled",
  "notified",
  "unhandled",
  "moderated",
  "sized",
  "ended",
];
const ARM_TYPES: readonly ArmType[] = ["any", "solicited", "errors"];
const CAUSES = [undefined, "unmoderated", "count", "interval"] as const;
const ABSENT: number = Number.NaN;

/** One source's events, in a few bytes each, to be played later. */
export class EventTape {
  readonly #numbers: PackedNumbers = new PackedNumbers();
  #count: number = 0;
  #lastNs: number = 0;

  get bytes(): number {
    return this.#numbers.bytes;
  }

  record(event: SourceEvent): void {
    this.#numbers.push(KINDS.indexOf(event.kind));
    this.#numbers.push(event.atNs, this.#lastNs);
    packDetails(event, this.#numbers);
    this.#lastNs = event.atNs;
    this.#count++;
  }

  play(sink: SourceSink): void {
    const numbers = this.#numbers.reader();
    for (let left = this.#count, atNs = 0; left > 0; left--) {
      const kind = KINDS[numbers.next()] as SourceEvent["kind"];
      atNs = numbers.next(atNs);
      sink(unpack(kind, atNs, numbers));
    }
  }
}

function packDetails(event: SourceEvent, numbers: PackedNumbers): void {
  switch (event.kind) {
    case "interrupt":
      numbers.push(CAUSES.indexOf(event.cause));
      numbers.push(event.deferralNs ?? ABSENT);
      numbers.push(event.handlerNs ?? ABSENT);
      numbers.push(event.dpcDelayNs ?? ABSENT);
      break;
    case "serviced":
      numbers.push(event.handlerNs ?? ABSENT);
      numbers.push(event.dpcDelayNs ?? ABSENT);
      break;
    case "placed":
      numbers.push(Number(event.solicited));
      break;
    case "armed":
      numbers.push(ARM_TYPES.indexOf(event.type));
      break;
    case "polled":
      numbers.push(event.count);
      break;
    case "handled":
      numbers.push(event.latencyNs);
      numbers.push(Number(event.isSend ?? ABSENT));
      break;
    case "moderated":
      numbers.push(event.intervalUs);
      numbers.push(event.count);
      numbers.push(event.appliedAfterNs ?? ABSENT);
      break;
    case "sized":
      numbers.push(event.depth);
      numbers.push(Number(event.isResize ?? ABSENT));
      break;
  }
}

function unpack(kind: SourceEvent["kind"], atNs: number, numbers: PackedReader): SourceEvent {
  switch (kind) {
    case "interrupt":
      return {
        kind,
        atNs,
        cause: CAUSES[numbers.next()],
        deferralNs: optional(numbers.next()),
        handlerNs: optional(numbers.next()),
        dpcDelayNs: optional(numbers.next()),
      };
    case "serviced":
      return {
        kind,
        atNs,
        handlerNs: optional(numbers.next()),
        dpcDelayNs: optional(numbers.next()),
      };
    case "placed":
      return { kind, atNs, solicited: numbers.next() === 1 };
    case "armed":
      return { kind, atNs, type: ARM_TYPES[numbers.next()] as ArmType };
    case "polled":
      return { kind, atNs, count: numbers.next() };
    case "handled":
      return { kind, atNs, latencyNs: numbers.next(), isSend: optionalFlag(numbers.next()) };
    case "moderated":
      return {
        kind,
        atNs,
        intervalUs: numbers.next(),
        count: numbers.next(),
        appliedAfterNs: optional(numbers.next()),
      };
    case "sized":
      return { kind, atNs, depth: numbers.next(), isResize: optionalFlag(numbers.next()) };
    case "notified":
    case "unhandled":
    case "ended":
      return { kind, atNs };
  }
}

function optional(value: number): number | undefined {
  return Number.isNaN(value) ? undefined : value;
}

function optionalFlag(value: number): boolean | undefined {
  return Number.isNaN(value) ? undefined : value === 1;
}
