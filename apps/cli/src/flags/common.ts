import { type Command, Help, type Option } from "commander";

/** Has the help begin with these flags, in this order. The others stay under their own headings. */
export function showFirst(
  command: Command,
  flags: readonly string[],
  heading = "Common flags:",
): void {
  const common = new Set<Command | Option>(flags.map((flag) => optionOf(command, flag)));
  command.configureHelp({
    groupItems<Item extends Command | Option>(
      declared: Item[],
      visible: Item[],
      groupOf: (item: Item) => string,
    ): Map<string, Item[]> {
      const isRare = (item: Item): boolean => !common.has(item);
      const first = [...common].flatMap((option) => visible.filter((item) => item === option));
      const rest = new Help().groupItems(declared.filter(isRare), visible.filter(isRare), groupOf);
      return first.length > 0 ? new Map([[heading, first], ...rest]) : rest;
    },
  });
}

function optionOf(command: Command, flag: string): Option {
  const option = command.options.find(({ long }) => long === flag);
  if (!option) throw new Error(`${command.name()} has no flag ${flag}.`);
  return option;
}
