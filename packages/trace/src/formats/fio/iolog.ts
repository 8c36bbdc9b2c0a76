import { quote } from "../../diagnostics/wording.ts";
import { isBlankOrComment } from "../../input/lines.ts";
import {
  type ArrivalReader,
  type LineFormat,
  type Reading,
  skipTitles,
} from "../../recordings/line-format.ts";
import { POINT, parseDecimal } from "../../time/decimal.ts";
import { Timestamp } from "../../time/timestamp.ts";
import { UNIT_EXPONENTS } from "../../time/units.ts";

const HEADER: RegExp = /^\s*fio\s+version\s+(\d{1,9})\s+iolog\s*$/i;
/** Microseconds, file, action, offset, length. */
const IO: RegExp =
  /^\s*(\d+)\s.*\s(?:read|write|trim|sync|datasync|sync_file_range)\s+\d+\s+\d+\s*$/i;
const FILE_ACTION: RegExp = /^\s*\d+\s.*\s(?:add|open|close)\s*$/i;

/** Marks an iolog whose first line was lost. */
const OPENING: RegExp = /^\d+ \S+ add$/;

export const fioIolog: LineFormat<"fio-iolog"> = {
  names: ["fio-iolog"],
  takes: "lines",
  recognizes: (head) => head.some((line) => HEADER.test(line) || OPENING.test(line)),
  open,
};

function open(reading: Reading): ArrivalReader<"fio-iolog"> {
  const { head, timeline, diagnostics } = reading;
  // Events above a header are no title: they are a run that lost its own header.
  const firstLine = skipTitles(reading, new RegExp(`${HEADER.source}|^\\d+ `, "i"));
  const version = HEADER.exec(head[firstLine - 1] ?? "")?.[1];
  if (version !== undefined && version !== "3") {
    const problem = Number(version) < 3 ? "holds no times" : "is newer than this reader";
    throw diagnostics.error(
      `A version ${version} iolog ${problem}. Record a version 3 iolog, with write_iolog in fio 3.31 or later.`,
      firstLine,
    );
  }
  const firstEventLine = version ? firstLine + 1 : firstLine;
  const time = new Timestamp();

  function line(text: string, number: number): void {
    if (number < firstEventLine) return;
    const micros = IO.exec(text)?.[1];
    if (micros && parseDecimal(micros, POINT, UNIT_EXPONENTS.us, time)) timeline.add(time, number);
    else if (HEADER.test(text)) {
      throw diagnostics.error(
        "A second run begins here, with a clock of its own: fio appends to an existing iolog. Keep one run in the file.",
        number,
      );
    } else if (!FILE_ACTION.test(text) && !isBlankOrComment(text)) {
      diagnostics.damaged(`${quote(text)} is not a line of a version 3 iolog.`, number);
    }
  }

  return {
    format: "fio-iolog",
    meaning: "The times are when fio issued each I/O, not when it completed.",
    tickNs: 10 ** UNIT_EXPONENTS.us,
    whenEmpty: "The iolog holds no I/O, only file actions. Record a job that reads or writes.",
    lacksRequests: true,
    line,
  };
}
