import { expect, test } from "vitest";
import { ndkpi, save } from "../support/run-cli.ts";

const commandsIn = (help) => [...help.split("Commands:")[1].matchAll(/^ {2}(?!help|ndkpi)(\w+)/gm)];
const COMMANDS = commandsIn(ndkpi("--help").stdout).map(([, name]) => name);
const helpOf = (command) => ndkpi(`${command} --help`).stdout;

test("the flags are those of the committed report", async () => {
  const sections = COMMANDS.map((command) => {
    const flags = helpOf(command).match(/(?<=^ {2})--[\w-]+( [<[]\S+)?/gm);
    return `## ${command}\n\n${flags.map((flag) => `- \`${flag}\`\n`).join("")}`;
  });
  await expect(["# The command's flags\n", ...sections].join("\n")).toMatchFileSnapshot(
    "../cli.api.md",
  );
});

test.for(COMMANDS.filter((command) => command !== "adapters"))(
  "the examples of %s run in an empty folder",
  (command) => {
    const examples = helpOf(command).split("Examples:\n")[1].split("\n\n")[0];
    for (const line of examples.trimEnd().split("\n")) {
      const [words, file] = line.replace("  ndkpi ", "").split(" > ");
      const { status, stdout, stderr } = ndkpi(words);
      // One example shows the mix that NDKPI refuses.
      expect(status, `${line}\n${stderr}`).toBe(words.includes("--interval max") ? 1 : 0);
      if (file) save(file, stdout);
    }
  },
);
