import { expect, test } from "vitest";
import { buildProgram } from "../../src/program.ts";
import { flagsPage } from "../support/flags-page.ts";
import { ndkpi, save } from "../support/run-cli.ts";

const program = buildProgram();
const COMMANDS = program.commands.map((command) => command.name());
const helpOf = async (command) => (await ndkpi(`${command} --help`)).stdout;

// "npm run api" rewrites the two files.

test("the flags are those of the committed report", async () => {
  // As declared, so that rearranging the help changes no line of the report.
  const sections = program.commands.map(
    (command) =>
      `## ${command.name()}\n\n${command.options.map(({ flags }) => `- \`${flags}\`\n`).join("")}`,
  );
  await expect(["# The command's flags\n", ...sections].join("\n")).toMatchFileSnapshot(
    "../../cli.api.md",
  );
});

test.for([
  ["tune", "--max-p99-us"],
  ["simulate", "--interval"],
  ["calibrate", "--save"],
])("the help of %s begins with %s, and has each flag once", async ([name, first]) => {
  const shown = (await helpOf(name)).match(/(?<=^ {2})--[\w-]+/gm);
  const { options } = program.commands.find((command) => command.name() === name);
  expect(shown[0]).toBe(first);
  expect(shown.toSorted()).toEqual(options.map(({ long }) => long).sort());
});

test("the manual's flags are the command's", () =>
  expect(flagsPage(program)).toMatchFileSnapshot("../../../../docs/reference/flags.md"));

test.for(COMMANDS.filter((command) => !["adapters", "calibrate", "test-driver"].includes(command)))(
  "the examples of %s run in an empty folder",
  async (command) => {
    const examples = (await helpOf(command)).split("Examples:\n")[1].split("\n\n")[0];
    for (const line of examples.trimEnd().split("\n")) {
      const [words, file] = line.replace("  ndkpi ", "").split(" > ");
      const { status, stdout, stderr } = await ndkpi(words);
      // One example shows the mix that NDKPI refuses.
      expect(status, `${line}\n${stderr}`).toBe(words.includes("--interval max") ? 1 : 0);
      if (file) save(file, stdout);
    }
  },
);
