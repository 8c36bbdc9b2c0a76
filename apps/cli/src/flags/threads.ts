import { Option } from "commander";
import { wholeNumber } from "./values.ts";

export function threadsOption(): Option {
  return new Option(
    "--threads <n>",
    "how many worker threads to use (default: one per core, up to 8)",
  ).argParser(wholeNumber(0, 256));
}
