import { spawnSync } from "node:child_process";

export const hasTshark = spawnSync("tshark", ["-v"]).status === 0;

/** Every value of a field that holds seconds, in nanoseconds, in the packets that pass a filter. */
export function tsharkNs(file: Buffer, field: string, filter = "frame"): number[] {
  const command = 'cat | tshark -r - -T fields -e "$0" -Y "$1"';
  const { stdout } = spawnSync("sh", ["-c", command, field, filter], {
    input: file,
    encoding: "utf8",
  });
  return (stdout.match(/[\d.]+/g) ?? []).map((seconds) => Math.round(1e9 * Number(seconds)));
}

/** The times of the packets that pass a filter, from the first of those. */
export function tsharkTimes(file: Buffer, filter: string): number[] {
  const timesNs = tsharkNs(file, "frame.time_relative", filter);
  return timesNs.map((timeNs) => timeNs - (timesNs[0] as number));
}
