// Usage: npm run bench [-- section...]. Every figure is a ratio to a peer in the same run.
import { cpus } from "node:os";

const SECTIONS = [
  "start-up",
  "replay",
  "tuning",
  "closed-replay",
  "closed-loop",
  "calibrate",
  "growth",
  "reading",
  "driver",
];

const chosen = process.argv.length > 2 ? process.argv.slice(2) : SECTIONS;
const unknown = chosen.find((name) => !SECTIONS.includes(name));
if (unknown) {
  console.error(`No section is named "${unknown}". Choose from ${SECTIONS.join(", ")}.`);
  process.exit(2);
}

console.log(`${cpus().length} × ${cpus()[0]?.model}, Node ${process.version}`);
console.log("Each figure is a median, with the range of the runs in brackets.");
for (const name of chosen) await (await import(`./${name}.js`)).run();
