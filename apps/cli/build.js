// Builds the command, and then runs it once, so that V8's code for a run can be stored.
import { execSync } from "node:child_process";
import { rmSync } from "node:fs";

rmSync("dist", { recursive: true, force: true });
execSync("tsup", { stdio: "inherit" });
process.argv.splice(
  2,
  Infinity,
  ..."simulate --poisson 1e6 --completions 1e3 --interval 5".split(" "),
);
const { storeCode } = await import("./dist/bundle.cjs");
storeCode("tasks");
storeCode("main");
