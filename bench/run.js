// Usage: npm run bench [-- section...]. Every figure is a ratio to a peer in the same run.
import { cpus } from "node:os";

const SECTIONS = [
  "replay",
  "closed-loop",
  "driver",
  "reading",
  "requests",
  "scale",
  "tracing",
  "tuning",
];

const chosen = process.argv.length > 2 ? process.argv.slice(2) : SECTIONS;
const unknown = chosen.find((name) => !SECTIONS.includes(name));
if (unknown) {
  console.error(`No section is named "${unknown}". Choose from ${SECTIONS.join(", ")}.`);
  process.exit(2);
}

console.log(`${cpus().length} × ${cpus()[0]?.model}, Node ${process.version}`);
for (const name of chosen) await (await import(`./${name}.js`)).run();
