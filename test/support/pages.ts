import { join } from "node:path";
import { ROOT, SHIPPED } from "../../scripts/workspaces.js";
import { filesIn } from "./sources.ts";

const DOCS = join(ROOT, "docs");

export const MANUAL = [
  join(ROOT, "README.md"),
  ...filesIn(DOCS, ".md").map((path) => join(DOCS, path)),
];
export const PACKAGE_READMES = SHIPPED.map(({ folder }) => join(folder, "README.md"));
