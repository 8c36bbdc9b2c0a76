import { figure, inTurns, launcher, program, secondsOf, section, times } from "./measure.js";

const ROUNDS = 31;
const SIMULATE = "simulate --poisson 1e6 --completions 100 --interval 50 --count 16".split(" ");

export async function run() {
  // Such variables as NODE_EXTRA_CA_CERTS slow every start of Node, which would flatter the ratio.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !name.startsWith("NODE_")),
  );
  const node = (args) => () => program(process.execPath, args, env);
  const [bare, command] = (
    await inTurns([node(["-e", "0"]), node([launcher, ...SIMULATE])], ROUNDS)
  ).map(secondsOf);
  section("Start-up", [
    ["node -e 0", figure(bare, "s")],
    ["simulate, 100 completions", figure(command, "s"), times(command, bare)],
  ]);
}
