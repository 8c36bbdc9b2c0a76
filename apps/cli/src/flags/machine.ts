import { existsSync } from "node:fs";
import { type MachineOptions, parseMachine } from "@ndkpi/experiment";
import { type AdapterProfile, BUILT_IN_PROFILES, parseProfile } from "@ndkpi/rnic";
import { resolveProfile, TIMER_STARTS } from "@ndkpi/rnic/internal";
import { readJson } from "@ndkpi/trace/internal";
import { MAXULONG } from "@ndkpi/types";
import { type Command, Option } from "commander";
import { addHostFlags, hostFrom } from "./host.ts";
import { wholeNumber } from "./values.ts";

export interface MachineFlags extends Omit<MachineOptions, "adapter" | "machine"> {
  adapter?: string;
  machine?: string;
}

export function adapterOption(): Option {
  return new Option(
    "--adapter <name|file>",
    'a profile from "ndkpi adapters", or your own JSON file (default: "ideal")',
  );
}

export function addAdapterFlags(command: Command): void {
  command
    .optionsGroup("The adapter and its CQ:")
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
  addAdapterFlags(command);
  command.option(
    "--machine <file>",
    'a machine that "ndkpi calibrate" saved; any other flag overrides one of its values',
  );
  addHostFlags(command.optionsGroup("The host's CPUs and costs (calibrate can fit the costs):"));
}

export async function machineFrom(flags: MachineFlags): Promise<MachineOptions> {
  const { adapter, machine, timerStart, cqDepth, seed } = flags;
  return {
    machine: machine === undefined ? undefined : parseMachine(await readJson(machine), machine),
    adapter: adapter === undefined ? undefined : await profileFrom(adapter),
    timerStart,
    cqDepth,
    seed,
    ...hostFrom(flags),
  };
}

export function builtInProfile(name: string): AdapterProfile | undefined {
  return BUILT_IN_PROFILES.find((profile) => profile.name === name.toLowerCase());
}

export async function profileFrom(nameOrPath = "ideal"): Promise<AdapterProfile> {
  const builtIn = builtInProfile(nameOrPath);
  if (builtIn) return builtIn;
  const isPath = /[./\\]/.test(nameOrPath) || existsSync(nameOrPath);
  return isPath ? parseProfile(await readJson(nameOrPath), nameOrPath) : resolveProfile(nameOrPath);
}
