import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { Random } from "@ndkpi/rnic/internal";
import { program, scratch } from "./measure.js";

/** What every peer has built in. */
export const MODEL = {
  moderation: { intervalUs: 50, count: 16 },
  deliveryNs: 2000,
  interruptCostNs: 1500,
};
export const MACHINE_FLAGS = "--delivery-ns 2000 --interrupt-cost-ns 1500";

/** Poisson arrivals at a million per second, which all peers replay. */
export const timesNs = new Float64Array(5_000_000);
const random = new Random(1);
for (let index = 1; index < timesNs.length; index++)
  timesNs[index] = timesNs[index - 1] + Math.round(1000 * random.exponential());
const arrivalsFile = join(scratch, "arrivals");
writeFileSync(arrivalsFile, timesNs);

const source = (name) => fileURLToPath(new URL(`peers/${name}`, import.meta.url));
const works = (file, args) => spawnSync(file, args).status === 0;

function compiled(compiler, name, ...flags) {
  const binary = join(scratch, `${name}.bin`);
  return works(compiler, ["-O2", source(name), "-o", binary, ...flags]) ? [binary] : null;
}

const PEERS = {
  "ns-3": {
    needs: "g++ and libns3-dev",
    prepare: () => compiled("g++", "ns3.cc", "-std=c++17", "-lns3-core"),
  },
  "C loop": { needs: "gcc", prepare: () => compiled("gcc", "limit.c") },
  SimPy: {
    needs: "python3-simpy3",
    prepare() {
      const python = ["python3", "/usr/bin/python3"].find((file) =>
        works(file, ["-c", "import simpy"]),
      );
      return python && [python, source("simpy_model.py")];
    },
  },
};
const commands = new Map();

/** Runs a peer once. It times its own model, without start-up. `perSecond` is NaN if it is missing. */
export async function peer(name) {
  if (!commands.has(name)) {
    commands.set(name, PEERS[name].prepare());
    if (!commands.get(name))
      console.log(`\n${name} is not installed: it needs ${PEERS[name].needs}.`);
  }
  const command = commands.get(name);
  if (!command) return { perSecond: Number.NaN };
  const { stdout } = await program(command[0], [...command.slice(1), arrivalsFile]);
  const [interrupts, meanNs, perSecond] = stdout.trim().split(" ").slice(1).map(Number);
  return { interrupts, meanNs, perSecond };
}

export const peerRates = (runs) => runs.map(({ perSecond }) => perSecond);
