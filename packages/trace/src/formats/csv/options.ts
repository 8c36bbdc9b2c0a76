import type { RequestRole } from "../../tables/column-names.ts";
import type { TimeHints } from "../../time/hints.ts";

export type TableOptions = TimeHints & {
  readonly [Role in RequestRole as `${Role}Column`]?: string | number | undefined;
};

/** What the user chose for each column of a table of requests, by its flag. */
export function requestColumnFlags(
  options: TableOptions,
): Record<string, string | number | undefined> {
  return {
    "--issue-column": options.issueColumn,
    "--completion-column": options.completionColumn,
    "--latency-column": options.latencyColumn,
    "--connection-column": options.connectionColumn,
  };
}
