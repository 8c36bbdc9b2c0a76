import { existsSync } from "node:fs";
import type { MachineOptions } from "@ndkpi/experiment";
import {
  type AdapterProfile,
  BUILT_IN_PROFILES,
  DEFAULT_HOST_COSTS,
  parseProfile,
} from "@ndkpi/rnic";
import { resolveProfile, TIMER_STARTS } from "@ndkpi/rnic/internal";
import { readJson } from "@ndkpi/trace/internal";
import { MAXULONG } from "@ndkpi/types";
import { type Command, Option } from "commander";
import { nanoseconds, wholeNumber } from "./values.ts";

export interface MachineFlags extends Omit<MachineOptions, "adapter"> {
  adapter: string;
}

export function adapterOption(): Option {
  return new Option(
    "--adapter <name|file>",
    'a profile from "ndkpi adapters", or your own JSON file',
  ).default("ideal");
}

export function addAdapterFlags(command: Command): void {
  command
    .optionsGroup("Machine:")
    .addOption(adapterOption())
    .addOption(
      new Option(
        "--timer-start <origin>",
        "when the adapter starts to count the interval (default: as its profile says)",
      ).choices(TIMER_STARTS),
    )
    .option(
      "--cq-depth <n>",
      "how many completions the CQ can hold (default: 4096)",
      wholeNumber(1, MAXULONG),
    );
}

export function addMachineFlags(command: Command): void {
  const { deliveryNs, interruptCostNs, completionCostNs } = DEFAULT_HOST_COSTS;
  const cost = nanoseconds(MAXULONG);
  addAdapterFlags(command);
  command
    .option(
      "--delivery-ns <ns>",
      "the time that an interrupt takes to reach the CPU",
      cost,
      deliveryNs,
    )
    .option("--interrupt-cost-ns <ns>", "CPU time per interrupt", cost, interruptCostNs)
    .option("--completion-cost-ns <ns>", "CPU time per completion", cost, completionCostNs)
    .option(
      "--poll-batch <n>",
      "the most completions that a poll takes (default: 16)",
      wholeNumber(1, MAXULONG),
    );
}

export async function machineFrom(flags: MachineFlags): Promise<MachineOptions> {
  const { timerStart, cqDepth, deliveryNs, interruptCostNs, completionCostNs, pollBatch, seed } =
    flags;
  const adapter = await profileFrom(flags.adapter);
  return {
    adapter,
    timerStart,
    cqDepth,
    deliveryNs,
    interruptCostNs,
    completionCostNs,
    pollBatch,
    seed,
  };
}

export function builtInProfile(name: string): AdapterProfile | undefined {
  return BUILT_IN_PROFILES.find((profile) => profile.name === name.toLowerCase());
}

export async function profileFrom(nameOrPath: string): Promise<AdapterProfile> {
  const builtIn = builtInProfile(nameOrPath);
  if (builtIn) return builtIn;
  const isPath = /[./\\]/.test(nameOrPath) || existsSync(nameOrPath);
  return isPath ? parseProfile(await readJson(nameOrPath), nameOrPath) : resolveProfile(nameOrPath);
}
