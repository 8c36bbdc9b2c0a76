// Loaded before the command, to report its peak resident memory. Its threads do not load this.
process.on("exit", () =>
  require("node:fs").writeSync(2, `peak ${process.resourceUsage().maxRSS} kB\n`),
);
