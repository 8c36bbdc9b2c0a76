const OPENING = `# Flags

<!-- Generated from the command by "npm run api". Change the help text, not this page. -->

This page lists every command and flag. \`ndkpi COMMAND --help\` prints the same, with examples.
[Results](results.md) says how values and units are read, and what each command prints.
`;

const sentence = (text) => text.replace(/^./, (first) => first.toUpperCase()).replace(/\.?$/, ".");
const row = (...cells) => `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |\n`;

function section(command) {
  const help = command.createHelp();
  const headingOf = (option) => option.helpGroupHeading ?? "Output:";
  const line = (option) => row(`\`${option.flags}\``, help.optionDescription(option));
  const groups = [...help.groupItems(command.options, command.options, headingOf)].map(
    ([heading, options]) => [heading.replace(/:$/, ""), options.map(line).join("")],
  );
  return [
    `## ${command.name()}\n`,
    `\`${help.commandUsage(command)}\`\n`,
    `${sentence(command.description())}\n`,
    ...command.registeredArguments.map((each) => `\`${each.name()}\` is ${each.description}.\n`),
    ...groups.map(
      ([heading, rows]) => `**${heading}**\n\n${row("Flag", "Meaning")}${row("---", "---")}${rows}`,
    ),
  ].join("\n");
}

/** The manual's page of flags. */
export function flagsPage(program) {
  return [OPENING, ...program.commands.map(section)].join("\n");
}
