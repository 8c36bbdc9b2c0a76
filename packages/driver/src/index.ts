/**
 * Runs a Windows kernel driver, from its C source, on the simulator.
 * @module ndkpi/driver
 */

export type {
  DriverContext,
  DriverTest,
  IoctlOptions,
  IoctlResult,
  LoadedDriver,
} from "./runner/context.ts";
export type { DriverOptions } from "./runner/options.ts";
export type { DriverFailureFinding, DriverFinding, DriverReport } from "./runner/report.ts";
export { DriverFailure, reportLines } from "./runner/report-text.ts";
export { testDriver } from "./test-driver.ts";
export { BuildError } from "./toolchain/errors.ts";
export type { StackFrame } from "./wasm/image.ts";
