import { rmSync } from "node:fs";
import { figure, inTurns, ndkpi, secondsOf, section, times } from "./measure.js";
import { requests } from "./recordings.js";

export async function run() {
  const path = requests(1_000_000);
  const rows = [];
  for (const words of ["simulate --interval 50 --count 16", "tune --max-p99-us 50"]) {
    const [open, closed] = (
      await inTurns([() => ndkpi(`${words} --arrivals`, path), () => ndkpi(words, path)])
    ).map(secondsOf);
    rows.push([words, figure(closed, "s"), times(closed, open)]);
  }
  rmSync(path);
  section("A closed replay of a million requests, against the same file as --arrivals", rows);
}
