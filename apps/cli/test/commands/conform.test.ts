import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { expectRefusal, ndkpi, ndkpiJson, save, spawnNdkpi } from "../support/run-cli.ts";

const page = readFileSync(
  new URL("../../../../docs/guides/check-a-provider.md", import.meta.url),
  "utf8",
);
const block = (language) => page.match(new RegExp(`\`\`\`${language} .*\\r?\\n([^\`]*)`))[1];
// The scratch folder has no node_modules.
const resolved = (source) =>
  source.replace(
    /\bndkpi\/(\w+)/g,
    (_, name) => new URL(`../../../../packages/${name}/dist/index.js`, import.meta.url),
  );
const example = resolved(block("js"));

test("a profile passes under chaos, and skips what it lacks", async () => {
  const result = await ndkpiJson("conform --adapter unmoderated --chaos --seed 4 --runs 2");
  expect(result).toMatchObject({ exit: 0, failed: 0, seed: 4, runs: 2, chaos: true, stderr: "" });
  const skipped = result.cases.filter(({ status }) => status === "skipped");
  expect([result.skipped, result.passed]).toEqual([
    skipped.length,
    result.cases.length - skipped.length,
  ]);
  expect(skipped[0]).toMatchObject({
    rule: "NDK_FN_CONTROL_CQ_INTERRUPT_MODERATION",
    reason: "The adapter lacks the moderation flag.",
  });
});

test("a profile file whose timer restarts fails the one case for that", async () => {
  const file = save("late.json", JSON.stringify({ name: "late", timerStart: "last-completion" }));
  const { exit, cases } = await ndkpiJson(`conform --adapter ${file} --seed 9`);
  expect(exit).toBe(1);
  expect(cases.filter(({ status }) => status === "failed")).toMatchObject([
    { name: "later completions do not extend the interval", seed: 9 },
  ]);
});

test("the manual's provider fails as the manual says, and passes once it is repaired", () => {
  const wrong = spawnNdkpi("conform --provider", { more: [save("my provider #1.mjs", example)] });
  expect(wrong.stdout).toContain(block("text").replaceAll("\r", ""));
  expect(wrong.status).toBe(1);
  const repaired = save("repaired.mjs", example.replace("Math.ceil", "Math.floor"));
  expect(spawnNdkpi(`conform --provider ${repaired} --chaos`)).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^\d+ passed, 0 failed, 0 skipped \(seed 1, with chaos\)\n$/),
  });
});

test("a provider that never moderates gets a warning, which show repeats, and passes", async () => {
  const idle = save(
    "idle.mjs",
    example.replace("real(cq, toStep(us), n)", "real(cq, us, n) || real(cq, 0, 0)"),
  );
  const { status, stdout, stderr } = spawnNdkpi(`conform --provider ${idle} --json`);
  const warning = expect.stringContaining("never deferred an interrupt");
  expect({ status, stderr }).toEqual({ status: 0, stderr: warning });
  expect(JSON.parse(stdout)).toMatchObject({ failed: 0, warnings: [warning] });
  expect(await ndkpi(`show ${save("idle.json", stdout)}`)).toMatchObject({ status: 0, stderr });
});

test("what a provider throws stays text in the terminal", () => {
  const source = `import { simulatedProvider } from "ndkpi/testing";
    export default (run) => ({ ...simulatedProvider()(run), run() { throw "bell\\x07"; } });`;
  const { status, stdout } = spawnNdkpi(
    `conform --provider ${save("throws.mjs", resolved(source))}`,
  );
  expect(stdout).toContain("  bell\\u0007\n");
  expect(status).toBe(1);
});

test.for([
  ["export default (", /bad\.mjs cannot be loaded: Unexpected end/],
  ['import "../absent.mjs";', /cannot be loaded: .*absent\.mjs/],
  ["export const provider = () => {};", /default export must be a function/],
  [
    "export default () => ({ hosts: [] });",
    /gives no fixture: .*hosts.*toleranceNs|toleranceNs.*hosts/,
  ],
  ['export default () => { throw new Error("no device"); };', /gives no fixture: no device/],
])("a bad module is refused: %s", ([source, cause]) => {
  expectRefusal(spawnNdkpi(`conform --provider ${save("bad.mjs", source)}`), cause);
});

test.for([
  ["--provider absent.mjs", /absent\.mjs: no such file/],
  ["--provider a.mjs --adapter mlx5", /cannot be used with/],
  ["--adapter mlx9", /No adapter is named/],
  ["--runs 0", /whole number from 1/],
  ["--seed 9007199254740991 --runs 2", /past the last seed/],
])("bad flags are refused: %s", async ([flags, cause]) => {
  expectRefusal(await ndkpi(`conform ${flags}`), cause);
});
