import { MAXULONG, type Moderation, resolveModeration } from "@ndkpi/types";
import type { SourceEvent } from "../../recordings/source-events.ts";
import type { CqState, OpenWindow } from "./cq-state.ts";
import { boundsOf, Deadline, type Trigger, UNMODERATED } from "./deadline.ts";
import type { ContractCheck, ContractRule, Findings, Lack } from "./findings.ts";
import { SettingsHistory } from "./settings-history.ts";

/** What a recording is held against. */
export interface Terms {
  /** Replaces the recorded settings. */
  readonly moderation: Moderation | undefined;
  readonly cqDepth: number | undefined;
  readonly toleranceNs: number;
  readonly settleNs: number | undefined;
  /** Whether the format records every kind of event, so that an absent one did not happen. */
  readonly isExhaustive: boolean;
}

/** An open window, and when its interrupt is due on three readings of the settings. */
interface Watch {
  readonly window: OpenWindow;
  /** Under the loosest settings that may be in force. Only this one accuses. */
  readonly lawful: Deadline;
  /** Had the provider ignored the calls that the file does not show applied. */
  readonly ifIgnored: Deadline;
  /** Under the last call. Undefined while the settings are unknown. */
  newest: Deadline | undefined;
}

const TRIGGERS: readonly Trigger[] = ["interval", "count"];
const TIMING_RULES: readonly ContractRule[] = [
  "interval-exceeded",
  "count-exceeded",
  "arm-not-satisfied",
  "settings-not-applied",
];

const ns = (valueNs: number): string => `${valueNs.toLocaleString("en-US")} ns`;

/** Holds one source's events against the rules that bind every provider, and no others. */
export class ContractChecker {
  readonly #terms: Terms;
  readonly #cq: CqState;
  readonly #settings: SettingsHistory;
  readonly #findings: Findings;
  readonly #seen: Record<"placed" | "armed" | "polled" | "interrupt", number> = {
    placed: 0,
    armed: 0,
    polled: 0,
    interrupt: 0,
  };
  #depth: number;
  #watch: Watch | undefined;
  // Every window uses these again. Those of thousands of CQs would fill the old heap with garbage.
  #lastWatch: Watch | undefined;
  readonly #newest: Deadline;
  #judgedWindows: number = 0;
  #judgedInterrupts: number = 0;

  constructor(terms: Terms, cq: CqState, findings: Findings) {
    this.#findings = findings;
    this.#terms = terms;
    this.#cq = cq;
    this.#depth = terms.cqDepth ?? MAXULONG;
    this.#newest = new Deadline(terms.toleranceNs);
    this.#settings = new SettingsHistory(terms.settleNs);
    if (terms.moderation) this.#settings.begin(boundsOf(terms.moderation));
  }

  /** Call before the CQ's state takes the event. */
  before(event: SourceEvent): void {
    const { kind, atNs } = event;
    if (kind === "placed" || kind === "armed" || kind === "polled" || kind === "interrupt")
      this.#seen[kind]++;
    if (kind === "interrupt") {
      this.#checkArm(atNs);
      this.#closeWindow(atNs, "the interrupt came");
    } else if (kind === "ended") this.#closeWindow(atNs, "none had come when the CQ ended");
    else if (kind === "moderated") this.#moderate(event);
    else if (kind === "sized") {
      this.#depth = event.depth;
      if (this.#cq.isCreation(event) && !this.#settings.newest) this.#settings.begin(UNMODERATED);
    }
  }

  /** Call once the CQ's state has taken the event. */
  after({ atNs }: SourceEvent): void {
    const { window, held } = this.#cq;
    if (!window) return;
    this.#watch ??= this.#watchWindow(window);
    this.#watch.lawful.onHeld(held, atNs);
    this.#watch.ifIgnored.onHeld(held, atNs);
    this.#watch.newest?.onHeld(held, atNs);
  }

  /** `loss` says why events are missing from the recording, if any are. */
  finish(endNs: number, loss: string | undefined): ContractCheck {
    this.#closeWindow(endNs, "none had come when the recording ended");
    return this.#findings.conclude((rule) =>
      loss ? { reason: loss, voidsBreaches: true } : this.#lackOf(rule),
    );
  }

  #moderate(event: Extract<SourceEvent, { kind: "moderated" }>): void {
    const { moderation } = resolveModeration(event, { depth: this.#depth, supported: true });
    if (this.#terms.moderation || !moderation) return;
    // A log that opens with a call is taken to be of a new CQ, which is unmoderated.
    if (!this.#settings.newest && this.#cq.isUnused) this.#settings.begin(UNMODERATED);
    const bounds = boundsOf(moderation);
    this.#settings.call(bounds, event.atNs, event.appliedAfterNs);
    const watch = this.#watch;
    if (!watch) return;
    watch.lawful.loosen(bounds, event.atNs);
    watch.ifIgnored.loosen(bounds, event.atNs);
    watch.newest = this.#newest.start(watch.window.openedNs, bounds);
  }

  #watchWindow(window: OpenWindow): Watch {
    const { openedNs } = window;
    const { toleranceNs } = this.#terms;
    const settings = this.#settings;
    this.#lastWatch ??= {
      window,
      lawful: new Deadline(toleranceNs),
      ifIgnored: new Deadline(toleranceNs),
      newest: undefined,
    };
    const watch = this.#lastWatch;
    watch.lawful.start(openedNs, settings.possibleAt(openedNs));
    watch.ifIgnored.start(openedNs, settings.ifIgnored);
    watch.newest = settings.newest && this.#newest.start(openedNs, settings.newest.bounds);
    return watch;
  }

  #checkArm(atNs: number): void {
    if (this.#cq.arm === "unknown") return;
    this.#judgedInterrupts++;
    if (this.#cq.arm === "none")
      this.#findings.breach(
        "interrupt-without-arm",
        atNs,
        () => "The CQ interrupted while not armed.",
      );
  }

  #closeWindow(nowNs: number, outcome: string): void {
    const watch = this.#watch;
    if (!watch) return;
    this.#watch = undefined;
    if (!watch.newest) {
      const reason = (): string =>
        "The settings are unknown for part of the recording. Pass --interval and --count.";
      for (const rule of TIMING_RULES) this.#findings.doubt(rule, reason);
      return;
    }
    this.#judgedWindows++;
    const missed = TRIGGERS.filter((trigger) => watch.lawful.isOverdue(trigger, nowNs));
    if (missed.length === 0) {
      this.#noteDoubts(watch.window, watch.newest, nowNs);
      return;
    }
    const isExplained = !TRIGGERS.some((trigger) => watch.ifIgnored.isOverdue(trigger, nowNs));
    const reported = new Set<ContractRule>();
    for (const trigger of missed) {
      const rule = isExplained ? "settings-not-applied" : ruleOf(watch.window, trigger);
      if (reported.has(rule)) continue;
      reported.add(rule);
      const dueNs = watch.lawful.dueNs(trigger);
      const hint = isExplained
        ? " The old settings allow this wait, so the new ones seem not to have been applied."
        : "";
      const message = (): string =>
        `${whyDue(watch, trigger)}, so an interrupt was due; ${outcome} ${ns(nowNs - dueNs)} later.${hint}`;
      this.#findings.breach(rule, dueNs, message);
    }
  }

  /** For a wait that the last call does not allow, but that nothing proves unlawful. */
  #noteDoubts(window: OpenWindow, newest: Deadline, nowNs: number): void {
    const call = this.#settings.newest;
    if (!call) return;
    const isBounded = Number.isFinite(call.bindsNs);
    if (nowNs <= (isBounded ? call.bindsNs : call.calledNs) + this.#terms.toleranceNs) return;
    for (const trigger of TRIGGERS) {
      if (!newest.isOverdue(trigger, nowNs)) continue;
      const remedy = isBounded
        ? "The contract does not say that new settings govern a window that is already open."
        : "New settings may take effect late. Say how late with --settle-ns.";
      const reason = (): string =>
        `The window that opened at ${ns(window.openedNs)} lasted longer than the call at ${ns(call.calledNs)} allows. ${remedy}`;
      this.#findings.doubt(ruleOf(window, trigger), reason);
      this.#findings.doubt("settings-not-applied", reason);
    }
  }

  #lackOf(rule: ContractRule): Lack | undefined {
    if (this.#terms.isExhaustive) return undefined;
    const { placed, armed, polled, interrupt } = this.#seen;
    const lack = (reason: string, voidsBreaches = true): Lack => ({ reason, voidsBreaches });
    if (rule === "interrupt-without-arm") {
      if (armed === 0) return lack("The file records no arms.");
      return this.#judgedInterrupts > 0 ? undefined : lack("No interrupt follows a recorded arm.");
    }
    if (placed === 0) return lack("The file does not record when completions were placed.");
    if (armed === 0) return lack("The file records no arms.");
    if (!this.#settings.newest)
      return lack("The file records no settings. Pass --interval and --count.");
    if (this.#judgedWindows === 0)
      return lack("No completion satisfied an arm while the settings were known.");
    if (polled > 0 || rule === "interval-exceeded" || rule === "settings-not-applied")
      return undefined;
    // Up to its first interrupt, a log may simply have had no poll to record.
    return lack("The file records no polls, so what the CQ held is unknown.", interrupt > 1);
  }
}

function ruleOf(window: OpenWindow, trigger: Trigger): ContractRule {
  return window.openedBy === "arm" ? "arm-not-satisfied" : `${trigger}-exceeded`;
}

function whyDue({ window, lawful }: Watch, trigger: Trigger): string {
  const opening =
    window.openedBy === "arm" ? "The CQ was armed with new entries" : "A window opened";
  const { intervalNs, count } = lawful.bounds;
  const start = `${opening} at ${ns(window.openedNs)}`;
  if (trigger === "count") return `${start} and the count of ${count} was reached`;
  if (intervalNs === 0) return `${start} with moderation off`;
  return `${start} and the interval of ${intervalNs / 1000} µs ran out`;
}
