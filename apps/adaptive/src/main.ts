import { type CompletionQueue, DimPolicy, type ModerationPolicy } from "@ndkpi/consumer";
import { Simulation } from "@ndkpi/provider";
import { type Phase, runPhases } from "./phases.ts";
import { RatePolicy } from "./rate-policy.ts";

const MESSAGES = 20_000;
const PHASES: Phase[] = [10_000, 300_000, 1_000_000, 10_000].map((messagesPerSecond) => ({
  messagesPerSecond,
  messages: MESSAGES,
}));
const adapt =
  (policy: ModerationPolicy) =>
  (cq: CompletionQueue): void =>
    cq.adapt(policy);
const STRATEGIES: Record<string, (cq: CompletionQueue) => void> = {
  off: (cq) => cq.moderate("off"),
  "32 µs or 32": (cq) => cq.moderate({ intervalUs: 32, count: 32 }),
  "Linux's DIM": adapt(new DimPolicy()),
  "our own": adapt(new RatePolicy()),
};

const row = (label: string, cells: string[]): string =>
  label.padEnd(18) + cells.map((cell) => cell.padStart(20)).join("");

console.log(
  "The load changes by phases of 20,000 messages. Each cell: interrupts, and mean delay.\n",
);
console.log(
  row(
    "messages per second",
    PHASES.map(({ messagesPerSecond }) => messagesPerSecond.toLocaleString("en-US")),
  ),
);
for (const [name, moderate] of Object.entries(STRATEGIES)) {
  const simulation = new Simulation();
  const [sender, receiver] = [
    simulation.addHost({ adapter: "mlx4" }),
    simulation.addHost({ adapter: "mlx4" }),
  ];
  const interrupts = PHASES.map(() => 0);
  let placed = 0;
  simulation.observe({
    placed({ hostName }) {
      if (hostName === receiver.name) placed++;
    },
    interrupted() {
      const phase = Math.floor((placed - 1) / MESSAGES);
      interrupts[phase] = (interrupts[phase] ?? 0) + 1;
    },
  });
  const delaysNs = await simulation.run(() => runPhases(sender, receiver, PHASES, moderate));
  console.log(
    row(
      name,
      delaysNs.map(
        (delayNs, phase) =>
          `${interrupts[phase]?.toLocaleString("en-US")} ${(delayNs / 1000).toFixed(1).padStart(5)} µs`,
      ),
    ),
  );
}
