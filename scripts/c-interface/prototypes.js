// Declares each ROUTINE of the kernel's C part, so that its definition is its one home.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../workspaces.js";

const SHIM = "packages/driver/shim";
/** Which header declares a file's routines, if not wdm.h. */
const HEADERS = {
  "addresses.c": "ws2def.h",
  "c-library.c": "c-library.h",
  "interfaces.c": "netioapi.h",
  "ndis.c": "ndis.h",
  "safe-strings.c": "ntstrsafe.h",
  "wsk.c": "wsk.h",
};

/** Each header's text, by its path from the root. */
export const PROTOTYPES = {};

for (const file of readdirSync(join(ROOT, SHIM, "lib")).sort()) {
  const source = readFileSync(join(ROOT, SHIM, "lib", file), "utf8");
  const lines = [...source.matchAll(/^ROUTINE ([^{]+) \{/gm)].map(
    ([, head]) => `${head.replace(/\s+/g, " ")};\n`,
  );
  if (lines.length === 0) continue;
  const path = `${SHIM}/include/generated/${HEADERS[file] ?? "wdm.h"}`;
  PROTOTYPES[path] ??= '// Generated from shim/lib by "npm run api". Do not edit.\n#pragma once\n';
  PROTOTYPES[path] += `\n// ${file}\n${lines.join("")}`;
}
