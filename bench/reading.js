import { rmSync } from "node:fs";
import { readArrivals } from "@ndkpi/trace";
import { inTurns, millions, program, ratesOf, section, timed, times } from "./measure.js";
import { capture, roceSends, table } from "./recordings.js";

/** Each peer is a label, a program and its arguments. */
async function compare(label, path, count, peers, options = {}) {
  async function read() {
    const { result, seconds } = await timed(() => readArrivals(path, options));
    const found = result.timesNs.length;
    if (found !== count) throw new Error(`${label}: ndkpi read ${found} times of ${count}.`);
    return { seconds };
  }
  const others = peers.map(
    ([, file, ...args]) =>
      async () =>
        (await program(file, [...args, path])) ?? { seconds: Number.NaN },
  );
  const [ours, ...theirs] = (await inTurns([read, ...others])).map((runs) => ratesOf(runs, count));
  rmSync(path);
  section(`Reading ${label}: events per second, and ndkpi's ratio to each peer`, [
    ["readArrivals()", millions(ours)],
    ...peers.map(([name], at) => [name, millions(theirs[at]), times(ours, theirs[at])]),
  ]);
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
