import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { tools } from "../../packages/driver/test/support/rig.ts";
import { LIBRARIES, ROOT } from "../../scripts/workspaces.js";
import { MANUAL, PACKAGE_READMES } from "../support/pages.ts";
import { examplesOn, pageName } from "./examples.ts";
import { Project } from "./project.ts";

// Arrivals 10 µs apart never reach a count of 16 within 45 µs, so each interrupt takes five.
const STEADY = "--constant 100000 --completions 1000";

const TRIED_COMMANDS =
  "adapters analyze calibrate conform explain show simulate test-driver tune".split(" ");

const consumerFrom = (scope) => `
  import { Adapter } from "${scope}/consumer";
  import { simulate, tune } from "${scope}/experiment";
  import { Simulation } from "${scope}/provider";
  import { OptionError } from "${scope}/rnic";
  ${LIBRARIES.map(({ name }) => `import * as ${name} from "${scope}/${name}";`).join("\n")}

  async function main(): Promise<unknown[]> {
    const simulation = new Simulation();
    const host = simulation.addHost();
    const batchSize: number = await simulation.run(async () => {
      await using adapter = await Adapter.open(host);
      await using cq = await adapter.createCq({ depth: 64 });
      // @ts-expect-error: the types are real
      const misuse = (): unknown => cq.moderate({ interval: 50 });
      cq.moderate({ intervalUs: 50, count: 3 });
      host.placeCompletions(cq, [1000, 9000, 20_000], { originNs: host.nowNs });
      return (await cq.batches().next()).value.length;
    });
    const workload = { kind: "constant", ratePerSecond: 1e5, completions: 1000 } as const;
    const refusal: unknown = await simulate({ workload, cqDepth: -1 }).catch((error) => error);
    const { best } = await tune({ workload, intervalsUs: [45], counts: [16], threads: 2, goal: { maxP99Us: 99 } });
    const loaded = [${LIBRARIES.map(({ name }) => name)}].every((each) => Object.keys(each).length > 0);
    return [batchSize, refusal instanceof OptionError, best?.interrupts, loaded];
  }
  main().then((results) => console.log(JSON.stringify(results)));
`;

describe.for([
  { install: "installFromTarballs", scope: "@ndkpi", pages: PACKAGE_READMES },
  { install: "installFromGit", scope: "ndkpi", pages: MANUAL },
])("$install", ({ install, scope, pages }) => {
  const project = new Project();
  const ndkpi = (flags) => project.succeed("npx", "--no", "ndkpi", ...flags.split(" "));
  const resultOf = async (flags) => JSON.parse(await ndkpi(`${flags} --json`));

  beforeAll(async () => {
    await project[install]();
    for (const folder of ["examples", "apps/c-ping-pong/src"])
      cpSync(join(ROOT, folder), join(project.folder, folder), { recursive: true });
  }, 900_000);
  afterAll(() => project.remove());

  test("this file tries every command", async () => {
    const [, listing] = (await ndkpi("help")).split("Commands:\n");
    const commands = listing.split("\n\n")[0].match(/(?<=^ {2})[a-z-]+/gm);
    expect(commands.toSorted()).toEqual([...TRIED_COMMANDS, "help"].sort());
  });

  test("simulate writes a trace that analyze reads", async () => {
    const flags = `${STEADY} --interval 45 --count 16 --trace trace.jsonl`;
    expect(await resultOf(`simulate ${flags}`)).toMatchObject({ interrupts: 200 });
    expect(await resultOf("analyze trace.jsonl")).toMatchObject({ interrupts: 200 });
  });

  test("tune runs on its workers, and writes a report", async () => {
    const flags = "--intervals 15,45,95 --counts 16 --max-p99-us 60 --threads 2 --report tune.html";
    project.write("workers.cjs", 'process.on("worker", () => console.error("a worker started"));');
    const words = `--no --node-options=--require=./workers.cjs ndkpi tune ${STEADY} ${flags} --json`;
    const { stdout, stderr } = await project.run("npx", ...words.split(" "));
    expect(stderr).toContain("a worker started");
    expect(JSON.parse(stdout)).toMatchObject({ best: { intervalUs: 45 } });
    expect(readFileSync(join(project.folder, "tune.html"), "utf8")).toContain("uPlot");
  });

  test("show prints what tune stored of a recording", async () => {
    project.write("stored.json", await ndkpi("tune examples/one-in-flight.csv --json"));
    expect(await ndkpi("show stored.json")).toContain("Leave moderation off.");
  });

  test("calibrate saves a machine that simulate takes", async () => {
    project.write("fit.csv", "interval_us,count,cpu_share,p50_us\n10,max,0.1,51\n50,max,0.1,91\n");
    const load = "--constant 10000 --completions 300";
    await ndkpi(`calibrate fit.csv ${load} --threads 2 --save fitted.json`);
    const { cpuShare } = await resultOf(`simulate ${load} --machine fitted.json --interval 30`);
    expect(cpuShare).toBeCloseTo(0.1, 2);
  });

  test("adapters gives a profile that explain takes", async () => {
    const { adapters } = await resultOf("adapters");
    project.write("coarse.json", JSON.stringify(adapters.find(({ name }) => name === "coarse")));
    // Its timer has steps of 2 µs.
    expect(await resultOf("explain --interval 5 --adapter coarse.json")).toMatchObject({
      effective: { intervalUs: 4 },
    });
  });

  test("conform passes the simulated provider", async () => {
    const { passed, failed } = await resultOf("conform --adapter mlx5");
    expect([passed > 0, failed]).toEqual([true, 0]);
  });

  test.skipIf(!tools)("a C driver runs from the command, and from CommonJS", async () => {
    expect(await resultOf("test-driver apps/c-ping-pong/src --runs 3")).toMatchObject({
      runs: 3,
      failures: [],
    });
    const script = `require("${scope}/driver").testDriver({ files: ["apps/c-ping-pong/src"], runs: 2 }).then(({ runs }) => console.log(runs))`;
    expect((await project.succeed("node", "--input-type=commonjs", "-e", script)).trim()).toBe("2");
  });

  test.for(["mts", "cts"])("a consumer in a .%s file type-checks and runs", async (extension) => {
    project.write(`consumer.${extension}`, consumerFrom(scope));
    await project.compile(`consumer.${extension}`);
    const printed = await project.succeed("node", `consumer.${extension.replace("t", "j")}`);
    expect(JSON.parse(printed)).toEqual([3, true, 200, true]);
  });

  const withExamples = pages.filter((path) => examplesOn(path).length > 0);
  test.for(withExamples.map((path) => [pageName(path), path]))(
    "the examples in %s do what they say",
    async ([, path], { skip }) => {
      skip(
        !tools && /testDriver\(|ndkpi test-driver/.test(readFileSync(path, "utf8")),
        "it needs clang",
      );
      for (const { file, text, isProgram, command, savedAs, fails, prints } of examplesOn(path)) {
        if (file) project.write(file, text);
        if (file?.endsWith(".mts")) await project.compile(file);
        if (!isProgram && !command) continue;
        const words = command ?? ["node", file.replace(/ts$/, "js")];
        const { exitCode, stdout, stderr } = await project.run(...words);
        expect(exitCode, `${words.join(" ")}\n${stderr}`).toBe(fails ? 1 : 0);
        if (savedAs) project.write(savedAs, stdout);
        for (const line of prints) expect(stdout + stderr).toContain(line);
      }
    },
  );
});
