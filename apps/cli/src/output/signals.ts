import { constants } from "node:os";

/** The last is Ctrl-Break, or Ctrl-\. */
const STOPPING_SIGNALS = [
  "SIGINT",
  "SIGTERM",
  "SIGHUP",
  process.platform === "win32" ? "SIGBREAK" : "SIGQUIT",
] as const;

/** A signal alone would skip the exit handlers, which remove unfinished files. */
export function exitCleanlyOnSignals(): void {
  for (const signal of STOPPING_SIGNALS) process.off(signal, stop).on(signal, stop);
}

function stop(signal: NodeJS.Signals): void {
  // Node would wait for a read or a write that is under way: on a stalled pipe, for ever.
  if (process.getActiveResourcesInfo().some((name) => name.startsWith("FSReq"))) {
    process.on("exit", () => {
      process.off(signal, stop);
      process.kill(process.pid, process.platform === "win32" ? "SIGKILL" : signal);
    });
  }
  process.exit(128 + constants.signals[signal]);
}
