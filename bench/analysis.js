import { appendFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ndkpi, scratch, section, times } from "./measure.js";

const SOURCES = 4000;
const CPUS = 64;
const EVENTS_PER_INTERRUPT = 4;
const BLOCK = 10_000;

/** One interrupt and its softirq, as tracefs prints them. Sources and times are uneven. */
function interrupt(index) {
  const scatter = Math.imul(index, 0x9e3779b1) >>> 8;
  const irq = scatter % SOURCES;
  const cpu = String(irq % CPUS).padStart(3, "0");
  const line = (afterNs, event) =>
    `          <idle>-0       [${cpu}] d.h1. ${((index * 10_000 + afterNs) / 1e9).toFixed(9)}: ${event}\n`;
  return (
    line(scatter % 997, `irq_handler_entry: irq=${irq} name=mlx5_comp${irq}@pci:0000:3b:00.0`) +
    line(1000, "softirq_raise: vec=3 [action=NET_RX]") +
    line(1000 + (scatter % 2999), `irq_handler_exit: irq=${irq} ret=handled`) +
    line(4000 + (scatter % 4999), "softirq_entry: vec=3 [action=NET_RX]")
  );
}

async function analyzed(events) {
  const path = join(scratch, "interrupts.txt");
  const interrupts = events / EVENTS_PER_INTERRUPT;
  writeFileSync(path, "# tracer: nop\n");
  for (let first = 0; first < interrupts; first += BLOCK)
    appendFileSync(path, Array.from({ length: BLOCK }, (_, at) => interrupt(first + at)).join(""));
  const run = await ndkpi("analyze", path);
  rmSync(path);
  if (run.result.interrupts !== interrupts || run.result.sources.length !== SOURCES)
    throw new Error("The analysis lacks interrupts or sources.");
  return run;
}

export async function run() {
  const short = await analyzed(800_000);
  const long = await analyzed(8_000_000);
  section("Analyzing an ftrace of 4,000 sources: 8 million events against 800,000", [
    ["time", `${long.seconds.toFixed(1)} s`, times(long.seconds, short.seconds)],
    ["peak memory", `${long.peakMb.toFixed(0)} MB`, times(long.peakMb, short.peakMb)],
  ]);
}
