import type { Host } from "@ndkpi/experiment";
import { DEFAULT_HOST_COSTS } from "@ndkpi/rnic";
import { MAXULONG } from "@ndkpi/types";
import type { Command } from "commander";
import {
  flagName,
  fractionOrZero,
  microseconds,
  nanoseconds,
  type Parser,
  wholeNumber,
} from "./values.ts";

type Flagged = Exclude<keyof Host, "cqDepth">;

/** A flag with no `value` is a switch, which --no-… turns off again. */
interface HostFlag {
  readonly help: string;
  readonly value?: readonly [placeholder: string, parse: Parser];
}

const { deliveryNs, interruptCostNs, completionCostNs } = DEFAULT_HOST_COSTS;
const TIME = ["<ns>", nanoseconds(MAXULONG)] as const;
const NUMBER = ["<n>", wholeNumber(1, MAXULONG)] as const;

// None has a default of commander's, which would override a machine file.
const HOST_FLAGS: Record<Flagged, HostFlag> = {
  deliveryNs: {
    help: `the time that an interrupt takes to reach the CPU (default: ${deliveryNs})`,
    value: TIME,
  },
  interruptCostNs: { help: `CPU time per interrupt (default: ${interruptCostNs})`, value: TIME },
  completionCostNs: {
    help: `CPU time per completion, in the DPC (default: ${completionCostNs})`,
    value: TIME,
  },
  workCostNs: {
    help: "CPU time per request in a thread, which interrupts and DPCs pre-empt (default: 0)",
    value: TIME,
  },
  pollBatch: { help: "the most completions that a poll takes (default: 16)", value: NUMBER },
  dpcBudget: {
    help: "the most completions that one DPC takes before it queues another (default: max)",
    value: ["<n|max>", (text) => (/^max$/i.test(text) ? MAXULONG : NUMBER[1](text))],
  },
  spinUs: {
    help: "poll an empty CQ for this long before arming it (default: 0)",
    value: ["<µs>", microseconds],
  },
  sendCompletions: { help: "each request's send completes on the same CQ too" },
  sendDelayNs: { help: "the time from a send to its completion (default: 2000)", value: TIME },
  bothEnds: { help: "a closed loop's peer is moderated alike" },
  queues: { help: "spread the load over this many CQs (default: one per CPU)", value: NUMBER },
  cpus: { help: "spread the CQs over this many CPUs (default: 1)", value: NUMBER },
  outsideP50Ns: {
    help: "add this to the median response time, for what lies outside the host (default: 0)",
    value: TIME,
  },
  outsideP99Ns: { help: "the same for the p99 response time (default: 0)", value: TIME },
  outsideCpuShare: {
    help: "add this to each CPU's use, for what the traffic does not explain (default: 0)",
    value: ["<0..1>", fractionOrZero],
  },
};

export function addHostFlags(command: Command): void {
  for (const [key, { help, value }] of Object.entries(HOST_FLAGS)) {
    const flag = flagName(key);
    if (value) command.option(`${flag} ${value[0]}`, help, value[1]);
    else
      command
        .option(flag, help)
        .option(flag.replace("--", "--no-"), `switch ${flag} off, if the machine file has it on`);
  }
}

export function hostFrom(flags: Partial<Host>): Partial<Host> {
  const keys = Object.keys(HOST_FLAGS) as Flagged[];
  const host = Object.fromEntries(keys.map((key) => [key, flags[key]]));
  return flags.dpcBudget === MAXULONG ? { ...host, dpcBudget: null } : host;
}
