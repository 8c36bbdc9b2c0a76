import type { ArmType, SourceEvent } from "../../recordings/source-events.ts";

/** From the satisfying of an arm to its interrupt. */
export interface OpenWindow {
  openedNs: number;
  /** By a placement on an armed CQ, or by an arm on a CQ with new entries. */
  openedBy: "placement" | "arm";
}

const ARM_WIDTHS: Record<ArmType, number> = { errors: 0, solicited: 1, any: 2 };

/**
 * What is certain about a CQ, from its events. Where the contract or the file leaves a doubt, it
 * assumes whatever asks least of the provider: fewer entries, older entries, no window.
 */
export class CqState {
  /** Entries that were seen to be placed, and that no poll has taken. */
  held: number = 0;
  /** "unknown" until the file shows it, since a recording may start mid-stream. */
  arm: ArmType | "none" | "unknown" = "unknown";
  /** Valid until it closes: the next window is the same object. */
  window: Readonly<OpenWindow> | undefined;
  hasEnded: boolean = false;
  /** Whether nothing has been placed, polled or raised yet. */
  isUnused: boolean = true;

  readonly #toleranceNs: number;
  readonly #window: OpenWindow = { openedNs: Number.NaN, openedBy: "placement" };
  #armedAgainNs: number = Number.NEGATIVE_INFINITY;
  // Entries are numbered from 1. These are the newest that are known to follow the last callback.
  #placed: number = 0;
  #newestFresh: number = 0;
  #newestFreshSolicited: number = 0;
  #callbackNs: number = Number.NEGATIVE_INFINITY;
  /** Without a callback's time, the first poll or arm after an interrupt stands for it. */
  #awaitsCallback: boolean = false;

  constructor(toleranceNs: number) {
    this.#toleranceNs = toleranceNs;
  }

  /** Whether the event is the creation of the CQ, before which nothing can have happened. */
  isCreation(event: SourceEvent): boolean {
    return event.kind === "sized" && !event.isResize && this.isUnused && this.arm === "unknown";
  }

  apply(event: SourceEvent): void {
    if (this.isCreation(event)) this.arm = "none";
    else if (event.kind === "placed") this.#place(event.atNs, event.solicited);
    else if (event.kind === "armed") this.#setArm(event.atNs, event.type);
    else if (event.kind === "interrupt") this.#interrupt(event.atNs, event.dpcDelayNs);
    else if (event.kind === "notified") this.#ageEntries(false);
    else if (event.kind === "polled") {
      this.held = Math.max(0, this.held - event.count);
      this.isUnused = false;
      this.#awaitsCallback = false;
    } else if (event.kind === "ended") {
      this.hasEnded = true;
      this.window = undefined;
    }
  }

  #place(atNs: number, solicited: boolean): void {
    this.isUnused = false;
    this.held++;
    this.#placed++;
    if (!this.#awaitsCallback && atNs > this.#callbackNs) {
      this.#newestFresh = this.#placed;
      if (solicited) this.#newestFreshSolicited = this.#placed;
    }
    if (this.arm === "any" || (solicited && this.arm === "solicited"))
      this.#open(atNs, "placement");
  }

  #setArm(atNs: number, type: ArmType): void {
    this.#awaitsCallback = false;
    if (this.arm === "none" || this.arm === "unknown") this.arm = type;
    else {
      this.#armedAgainNs = atNs;
      if (ARM_WIDTHS[type] > ARM_WIDTHS[this.arm]) this.arm = type;
    }
    if (this.arm === "errors") return;
    const newestMatch = this.arm === "any" ? this.#newestFresh : this.#newestFreshSolicited;
    if (newestMatch > this.#placed - this.held) this.#open(atNs, "arm");
  }

  #interrupt(atNs: number, callbackDelayNs: number | undefined): void {
    this.isUnused = false;
    this.window = undefined;
    // An arm made while this interrupt was on its way may count towards the next one.
    const mayBeArmed = this.#toleranceNs > 0 && atNs - this.#armedAgainNs <= this.#toleranceNs;
    this.arm = mayBeArmed ? "unknown" : "none";
    this.#armedAgainNs = Number.NEGATIVE_INFINITY;
    this.#callbackNs = callbackDelayNs === undefined ? this.#callbackNs : atNs + callbackDelayNs;
    this.#ageEntries(callbackDelayNs === undefined);
  }

  #ageEntries(awaitsCallback: boolean): void {
    this.#newestFresh = 0;
    this.#newestFreshSolicited = 0;
    this.#awaitsCallback = awaitsCallback;
  }

  #open(openedNs: number, openedBy: OpenWindow["openedBy"]): void {
    if (this.hasEnded || this.window) return;
    this.#window.openedNs = openedNs;
    this.#window.openedBy = openedBy;
    this.window = this.#window;
  }
}
