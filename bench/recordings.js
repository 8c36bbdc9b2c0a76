import { appendFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Random } from "@ndkpi/rnic/internal";
import { scratch } from "./measure.js";

const BLOCK = 10_000;
const EPOCH_SECONDS = 1_700_000_000;

/** About a microsecond apart, and uneven. */
const timeNs = (index) => index * 1000 + ((index * 7919) % 997);

function generate(name, header, count, block) {
  const path = join(scratch, name);
  writeFileSync(path, header);
  for (let first = 0; first < count; first += BLOCK) appendFileSync(path, block(first));
  return path;
}

/** `fill` may write each packet's bytes. */
export function capture(count, packetBytes, fill = () => {}) {
  const header = Buffer.from("4d3cb2a10200040000000000000000000000040001000000", "hex");
  const size = 16 + packetBytes;
  const records = Buffer.alloc(BLOCK * size);
  return generate("packets.pcap", header, count, (first) => {
    for (let index = 0; index < BLOCK; index++) {
      const ns = timeNs(first + index);
      const fields = [EPOCH_SECONDS + Math.floor(ns / 1e9), ns % 1e9, packetBytes, packetBytes];
      for (const [at, field] of fields.entries())
        records.writeUInt32LE(field, index * size + 4 * at);
      fill(records.subarray(index * size + 16, (index + 1) * size), first + index);
    }
    return records;
  });
}

/** Ethernet, IPv4 from 10.0.0.1 to 10.0.0.2, UDP to port 4791, and an RC SEND Only. */
const ROCE_SEND = Buffer.from(
  "0202020202020202020202020800" +
    "4500005200000000401100000a0000010a000002" +
    "c35012b7003e0000" +
    "0400ffff0000000000000000",
  "hex",
);

/** Sends that take turns on 16 queue pairs. */
export function roceSends(count) {
  return capture(count, 96, (packet, index) => {
    ROCE_SEND.copy(packet);
    packet.writeUInt32BE(100 + (index % 16), 46);
    packet.writeUInt32BE(Math.floor(index / 16), 50);
  });
}

export function table(count) {
  const row = (index) => `${timeNs(index)},read,${index % 64},4096\n`;
  return generate(`rows-${count}.csv`, "time_ns,operation,queue,bytes\n", count, (first) =>
    Array.from({ length: BLOCK }, (_, index) => row(first + index)).join(""),
  );
}

/** A client that keeps 64 in flight on 4 connections. Latencies are random, for about a million a second. */
export function requests(count) {
  const random = new Random(1);
  const latencyNs = () => 20_000 + Math.round(40_000 * random.exponential());
  const issuedNs = new Float64Array(64);
  const completedNs = issuedNs.map(latencyNs);
  function row() {
    const slot = completedNs.indexOf(Math.min(...completedNs));
    const text = `${issuedNs[slot]},${completedNs[slot]},${slot % 4}\n`;
    issuedNs[slot] = completedNs[slot] + 2000 + random.below(2000);
    completedNs[slot] = issuedNs[slot] + latencyNs();
    return text;
  }
  return generate(`requests-${count}.csv`, "issued_ns,completed_ns,connection\n", count, () =>
    Array.from({ length: BLOCK }, row).join(""),
  );
}

const SOURCES = 4000;
const CPUS = 64;
const EVENTS_PER_INTERRUPT = 4;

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

export function kernelTrace(events) {
  return generate(
    `trace-${events}.txt`,
    "# tracer: nop\n",
    events / EVENTS_PER_INTERRUPT,
    (first) => Array.from({ length: BLOCK }, (_, index) => interrupt(first + index)).join(""),
  );
}
