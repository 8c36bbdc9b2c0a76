import { existsSync, readFileSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { FREEDOMS } from "@ndkpi/provider";
import { slug } from "github-slugger";
import { marked } from "marked";
import { expect, test } from "vitest";
import { KERNEL_FREEDOMS } from "../packages/driver/src/kernel/freedoms.ts";
import { KERNEL_RULES } from "../packages/driver/src/machine/crash.ts";
import { RULES } from "../packages/testing/src/verifier/rules/rules.ts";
import { ROOT } from "../scripts/workspaces.js";
import { MANUAL, PACKAGE_READMES } from "./support/pages.ts";

const PAGES = [
  ...MANUAL,
  ...PACKAGE_READMES,
  ...["CONTRIBUTING.md", "examples/README.md"].map((path) => join(ROOT, path)),
];
const INDEX = join(ROOT, "docs/README.md");

function tokensOn(page, ...types) {
  const tokens = [];
  marked.walkTokens(marked.lexer(readFileSync(page, "utf8")), (token) => {
    if (types.includes(token.type)) tokens.push(token);
  });
  return tokens;
}

/** Links to the web are left out: a test needs no network. */
function linksOn(page) {
  return tokensOn(page, "link", "image")
    .filter(({ href }) => !/^[a-z]+:/.test(href))
    .map(({ href }) => {
      const [path, anchor] = href.split("#");
      return { href, anchor, target: path ? resolve(dirname(page), path) : page };
    });
}

const anchorsOn = (page) => tokensOn(page, "heading").map(({ text }) => slug(text));

test.for(PAGES.map((page) => [relative(ROOT, page), page]))(
  "every link in %s leads to a file, and to a heading in it",
  ([, page]) => {
    const isBroken = ({ target, anchor }) =>
      !existsSync(target) || (anchor !== undefined && !anchorsOn(target).includes(anchor));
    expect(
      linksOn(page)
        .filter(isBroken)
        .map(({ href }) => href),
    ).toEqual([]);
  },
);

test("the index links to every page of the manual", () => {
  const linked = [INDEX, ...linksOn(INDEX).map(({ target }) => target)];
  expect(MANUAL.filter((page) => !linked.includes(page))).toEqual([]);
});

test.for([
  ["chaos.md", FREEDOMS],
  ["verifier.md", RULES],
  ["c-drivers.md", { ...KERNEL_RULES, ...KERNEL_FREEDOMS }],
])("%s has a row for each name", ([name, table]) => {
  const page = readFileSync(join(ROOT, "docs/reference", name), "utf8");
  expect(Object.keys(table).filter((key) => !page.includes(`| \`${key}\``))).toEqual([]);
});
