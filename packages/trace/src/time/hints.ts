import type { DecimalMark } from "./number-style.ts";
import type { TimeUnit } from "./units.ts";

/** What the user may say of a file's times, where the file itself does not. */
export interface TimeHints {
  readonly timeColumn?: string | number | undefined;
  readonly timeUnit?: TimeUnit | undefined;
  readonly decimal?: DecimalMark | undefined;
}
