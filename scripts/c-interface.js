// Writes NDKPI's C header, and what the driver package needs to match it.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { GENERATED } from "./c-interface/files.js";
import { ROOT } from "./workspaces.js";

for (const [path, text] of Object.entries(GENERATED)) writeFileSync(join(ROOT, path), text);
