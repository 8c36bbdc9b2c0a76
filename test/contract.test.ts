import { readFileSync } from "node:fs";
import { join } from "node:path";
import { FREEDOMS } from "@ndkpi/provider";
import { marked } from "marked";
import { expect, test } from "vitest";
import { FAULT_KINDS } from "../packages/provider/src/faults/seeded-faults.ts";
import { limitsShape } from "../packages/rnic/src/profiles/adapter-limits.ts";
import { resolveProfile } from "../packages/rnic/src/profiles/built-in-profiles.ts";
import { CONFORMANCE_CASES } from "../packages/testing/src/conformance/suite.ts";
import { RULES } from "../packages/testing/src/verifier/rules/rules.ts";
import { ROOT } from "../scripts/workspaces.js";
import { sourcesOf } from "./support/sources.ts";

const UNENFORCED = "not enforced";
const LIMITS = Object.keys(limitsShape());
const NAMES = {
  rule: Object.keys(RULES),
  case: CONFORMANCE_CASES.map(({ name }) => name),
  freedom: Object.keys(FREEDOMS),
  fault: FAULT_KINDS,
  profile: [...Object.keys(resolveProfile("ideal")), ...LIMITS],
};
const GUIDES = [
  "Overview of NDKPI",
  "Implementing NDKPI Functions",
  "NDKPI Completion Handling Requirements",
  "NDKPI Deferred Processing Scheme",
  "NDKPI Listeners, Connectors, and Endpoints",
  "NDKPI Object Lifetime Requirements",
  "NDKPI Terminology",
  "NDKPI Work Request Posting Requirements",
  "NetworkDirect Disconnect Scheme",
  "Enabling and Disabling NDK Functionality",
];

const ROWS = marked
  .lexer(readFileSync(join(ROOT, "docs/reference/contract.md"), "utf8"))
  .filter(({ type, header }) => type === "table" && header[0].text === "Page")
  .flatMap(({ rows }) => rows.map((cells) => cells.map(({ text }) => text)))
  .map(([pages, rule, binds, enforcedBy]) => ({ pages, rule, binds, enforcedBy }));

const MEANS = ROWS.filter(({ enforcedBy }) => !enforcedBy.startsWith(UNENFORCED)).flatMap(
  ({ binds, enforcedBy }) =>
    enforcedBy.split("; ").map((text) => {
      const [, kind = "case", name] = /^(?:(\w+) `|")(.*)[`"]$/.exec(text) ?? [];
      return { text, kind, name, binds };
    }),
);

test("every name in the table exists", () => {
  expect(
    MEANS.filter(({ kind, name }) => !NAMES[kind]?.includes(name)).map(({ text }) => text),
  ).toEqual([]);
});

test.for(Object.entries({ ...NAMES, profile: LIMITS }))(
  "every %s is in the table",
  ([kind, names]) => {
    const listed = MEANS.filter((means) => means.kind === kind).map(({ name }) => name);
    expect(names.filter((name) => !listed.includes(name))).toEqual([]);
  },
);

test("every function, structure, OID and guide is named as a page", () => {
  const declared = sourcesOf(join(ROOT, "packages/types"))
    .flatMap(({ text }) => [
      ...text.matchAll(/^export (?:(?:type|interface) (?=ND(?:K|IS)_)|const (?=OID_))(\w+)/gm),
    ])
    .map(([, name]) => name)
    // It stands for a pointer to a header, and has no page.
    .filter((name) => name !== "NDK_OBJECT");
  expect(declared).toEqual(
    expect.arrayContaining(["NDK_FN_SEND", "NDK_SGE", "OID_NDK_STATISTICS"]),
  );
  const isNamed = (page) => ROWS.some(({ pages }) => pages.includes(page));
  expect(
    [...declared.map((name) => `\`${name}\``), ...GUIDES].filter((page) => !isNamed(page)),
  ).toEqual([]);
});

test("every row says whom it binds", () => {
  expect(new Set(ROWS.map(({ binds }) => binds))).toEqual(
    new Set(["consumer must", "provider must", "provider may"]),
  );
});

test("a verifier rule blames the side that its row binds", () => {
  const misplaced = MEANS.filter(
    ({ kind, name, binds }) => kind === "rule" && binds !== `${RULES[name]?.blames} must`,
  );
  expect(misplaced.map(({ name }) => name)).toEqual([]);
});

test("a row that is not enforced gives a reason", () => {
  const unenforced = ROWS.filter(({ enforcedBy }) => enforcedBy.startsWith(UNENFORCED));
  expect(
    unenforced.filter(({ enforcedBy }) => !/^not enforced: \S+( \S+){3,}\.$/.test(enforcedBy)),
  ).toEqual([]);
});
