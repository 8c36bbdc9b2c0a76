import { NULL_BYTES } from "../wasm/layout.ts";

/** wasm64 gives structures the layouts of x64. */
const TARGET = ["--target=wasm64-unknown-unknown", "-mcpu=mvp", "-ffreestanding", "-nostdinc"];

const AS_MICROSOFT_READS_C = [
  "-std=gnu11",
  "-fms-extensions",
  "-fms-compatibility",
  "-fshort-wchar",
  "-mms-bitfields",
  "-fno-strict-aliasing",
  "-fwrapv",
  "-fno-delete-null-pointer-checks",
];

/** Microsoft's compiler only warns of much that clang refuses. */
export const COMMON_FLAGS = [
  ...TARGET,
  ...AS_MICROSOFT_READS_C,
  "-Wno-everything",
  "-fno-color-diagnostics",
];

/** A checked build for x64. The date is fixed, so that one source gives one run. */
export const PREDEFINED: Readonly<Record<string, string>> = {
  _WIN32: "1",
  _WIN64: "1",
  _AMD64_: "1",
  _M_AMD64: "100",
  _M_X64: "100",
  _KERNEL_MODE: "1",
  _MSC_VER: "1930",
  ALLOC_PRAGMA: "1",
  DBG: "1",
  __DATE__: '"Jan  1 2000"',
  __TIME__: '"00:00:00"',
  __TIMESTAMP__: '"Sat Jan  1 00:00:00 2000"',
};

export const COMPILE_FLAGS = [
  // The code generator keeps locals few, but no pass may remove a mistake or move it off its line.
  ...["-O1", "-Xclang", "-disable-llvm-passes", "-Xclang", "-disable-lifetime-markers"],
  // A function must move the stack pointer past all that it uses.
  ...["-Xclang", "-disable-red-zone"],
  "-ftrivial-auto-var-init=pattern",
  ...["-gdwarf-4", "-gline-tables-only", "-fdebug-compilation-dir=."],
];

export const LINK_FLAGS = [
  "-mwasm64",
  "--no-entry",
  "--error-limit=0",
  // A call that disagrees with its function's parameters would be linked to a trap.
  "--fatal-warnings",
  // No thread uses the linker's stack. It keeps the data away from NULL.
  ...["--stack-first", "-z", `stack-size=${NULL_BYTES}`],
  "--export=__data_end",
  "--export=NdkpiDispatchTables",
  "--export-if-defined=DriverEntry",
];
