import type { Diagnostics } from "../../diagnostics/diagnostics.ts";
import { quote } from "../../diagnostics/wording.ts";
import { namesTime, type RequestRole, requestRoleOf } from "../../tables/column-names.ts";
import type { Layout } from "../../tables/layout.ts";
import { ColumnFinder } from "./column-finder.ts";
import { requestColumnFlags, type TableOptions } from "./options.ts";
import { isList } from "./time-column.ts";

/** Indexes of columns. Exactly two of the issue, the completion and the latency are there. */
export type RequestColumns = Partial<Record<RequestRole, number>>;

const SUBJECTS: Record<RequestRole, string> = {
  issue: "issue time",
  completion: "completion time",
  latency: "latency time",
  connection: "connection",
};
const TIME_ROLES: readonly RequestRole[] = ["issue", "completion", "latency"];

/** Undefined for a table of times alone, which `--time-column` also asks for. */
export function findRequestColumns(
  layout: Layout,
  options: TableOptions,
  diagnostics: Diagnostics,
): RequestColumns | undefined {
  const flags = requestColumnFlags(options);
  const givenFlag = Object.keys(flags).find((flag) => flags[flag] !== undefined);
  if (givenFlag && options.timeColumn !== undefined) {
    throw diagnostics.error(
      `--time-column reads times alone, and ${givenFlag} reads requests. Give one or the other.`,
    );
  }
  if (!givenFlag && (options.timeColumn !== undefined || isList(layout))) return undefined;

  const names = layout.header?.cells ?? [];
  const finder = (role: RequestRole): ColumnFinder =>
    new ColumnFinder(layout, `--${role}-column`, SUBJECTS[role], diagnostics);
  const columns: RequestColumns = {};
  const found = (): RequestRole[] => TIME_ROLES.filter((role) => columns[role] !== undefined);
  const findByName = (role: RequestRole): void => {
    const taken = Object.values(columns).map((column) => names[column]);
    const known = layout.roles?.[role];
    if (known !== undefined && !taken.includes(names[known])) columns[role] ??= known;
    columns[role] ??= finder(role).only(
      (name) => !taken.includes(name) && requestRoleOf(name, names) === role,
    );
  };
  for (const role of Object.keys(SUBJECTS) as RequestRole[]) {
    const choice = flags[`--${role}-column`];
    if (choice !== undefined) columns[role] = finder(role).chosen(choice);
  }
  if (found().length === TIME_ROLES.length) {
    throw diagnostics.error(
      "Two of --issue-column, --completion-column and --latency-column give the third. Leave one out.",
    );
  }
  for (const role of TIME_ROLES) if (found().length < 2) findByName(role);
  if (found().length === 2) {
    findByName("connection");
    return columns;
  }

  const [role] = found();
  if (!role && !givenFlag) return undefined;
  const missing = role === "issue" ? "completion" : "issue";
  const lack = `The table has no ${SUBJECTS[missing]}${role === "latency" ? " or completion time" : ""} beside ${role ? quote(names[columns[role] as number] ?? `column ${(columns[role] as number) + 1}`) : "its other columns"}`;
  if (givenFlag || !(role === "completion" || names.some(namesTime))) {
    const orLatency = role === "latency" ? "--completion-column" : "--latency-column";
    throw finder(missing).refusal(
      `${lack}.`,
      ` Or give ${orLatency}. To replay one column as times alone, give --time-column.`,
    );
  }
  diagnostics.warn(
    `${lack}, so it was read as times alone. If a column holds that time, name it with --${missing}-column${role === "latency" ? " or --completion-column" : ""}.`,
  );
  return undefined;
}
