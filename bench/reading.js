import { rmSync } from "node:fs";
import { readArrivals } from "@ndkpi/trace";
import { median, millions, program, section, timed, times } from "./measure.js";
import { capture, roceSends, table } from "./recordings.js";

/** Each peer is a label, a program and its arguments. */
async function compare(label, path, count, peers, options = {}) {
  const ours = await median(() => timed(() => readArrivals(path, options)));
  const found = ours.result.timesNs.length;
  if (found !== count) throw new Error(`${label}: ndkpi read ${found} times of ${count}.`);
  const rows = [["readArrivals()", millions(count / ours.seconds)]];
  for (const [name, file, ...args] of peers) {
    const peer = await median(async () => (await program(file, [...args, path])) ?? {});
    rows.push(
      peer.seconds
        ? [name, millions(count / peer.seconds), times(peer.seconds, ours.seconds)]
        : [name, "not installed"],
    );
  }
  rmSync(path);
  section(`Reading ${label}: events per second, and ndkpi's ratio to each peer`, rows);
}

export async function run() {
  const [small, large, rows] = [4_000_000, 300_000, 5_000_000];
  const capinfos = [
    ["capinfos, which also hashes the file", "capinfos"],
    ["capinfos -c -u: only count and duration", "capinfos", "-c", "-u"],
  ];
  const awk = [
    "awk, summing the time column",
    "awk",
    "-F,",
    "NR > 1 { sum += $1 } END { print sum }",
  ];
  await compare("a pcap of 96-byte packets", capture(small, 96), small, capinfos);
  await compare("a pcap of 1,500-byte packets", capture(large, 1500), large, capinfos);
  const tshark = [
    "tshark, with a filter",
    "tshark",
    "-q",
    "-Y",
    "infiniband.bth.opcode == 4",
    "-r",
  ];
  await compare("RoCE completions", roceSends(large), large, [tshark], { rdmaCompletions: true });
  await compare("a CSV", table(rows), rows, [awk]);
}
