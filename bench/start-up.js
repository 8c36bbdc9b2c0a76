import { figure, inTurns, launcher, program, secondsOf, section, times } from "./measure.js";

const ROUNDS = 31;
const SIMULATE = "simulate --poisson 1e6 --completions 100 --interval 50 --count 16".split(" ");

async function rowsIn(label, env) {
  const node = (args) => () => program(process.execPath, args, env);
  const [bare, command] = (
    await inTurns([node(["-e", "0"]), node([launcher, ...SIMULATE])], ROUNDS)
  ).map(secondsOf);
  return [label, figure(bare, "s"), figure(command, "s"), times(command, bare)];
}

export async function run() {
  // Such variables as NODE_EXTRA_CA_CERTS slow every start of Node, which lowers the ratio.
  const entries = Object.entries(process.env);
  const isNodes = ([name]) => name.startsWith("NODE_");
  const names = entries.filter(isNodes).map(([name]) => name);
  const without = Object.fromEntries(entries.filter((entry) => !isNodes(entry)));
  section("Start-up: node -e 0, simulate of 100 completions, and the ratio", [
    await rowsIn("with no NODE_ variable", without),
    ...(names.length > 0 ? [await rowsIn(`with ${names.join(", ")}`, process.env)] : []),
  ]);
}
