import { describe, expect, test } from "vitest";
import { LIBRARIES, SHIPPED } from "../scripts/workspaces.js";
import { folderOf, ringIn, sourcesOf, testsOf } from "./support/sources.ts";

const MAY_IMPORT = {
  types: [],
  consumer: ["types"],
  rnic: ["types"],
  provider: ["types", "rnic"],
  trace: ["types"],
  otel: ["types", "rnic", "provider", "trace"],
  testing: ["types", "provider"],
  driver: ["types", "provider", "testing"],
  experiment: ["types", "consumer", "rnic", "provider", "trace"],
};

/** The folders of each `src/`, lowest first. A folder may import only those before it. */
const LAYERS = {
  types: "windows interface",
  rnic: "collections time chaos profiles memory network host machine cq qp",
  provider: "arguments connections driver objects faults simulation",
  consumer: "resources moderation completions memory requests connections adapter",
  trace:
    "diagnostics time input tables measurements statistics recordings formats traffic analysis",
  experiment:
    "numbers workloads inference machine measurement replay run fast-replay tune calibrate",
  otel: "spans metrics exporters endpoint",
  testing: "verifier seeds conformance",
  driver: "wasm toolchain machine kernel services ndk runner",
  cli: "loading notation output results report flags workloads commands",
};

const MOST_FILES_IN_A_FOLDER = 16;

test.for(LIBRARIES)("$name imports only the packages that it may", ({ name, folder }) => {
  const allowed = MAY_IMPORT[name].map((other) => `@ndkpi/${other}`);
  const strays = sourcesOf(folder).flatMap(({ imports, packages }) => [
    ...imports.filter((target) => target.startsWith("..")),
    ...packages.filter((target) => !allowed.includes(target.replace(/\/internal$/, ""))),
  ]);
  expect(strays).toEqual([]);
});

describe.for(SHIPPED)("inside $name", ({ name, folder }) => {
  const sources = sourcesOf(folder);
  const layers = LAYERS[name].split(" ");
  const folders = [...new Set(sources.map(({ path }) => folderOf(path)))];
  // Type imports count too.
  const imports = sources.flatMap(({ path, imports }) =>
    imports.filter((target) => target.endsWith(".ts")).map((target) => [path, target]),
  );

  test("every folder has its place in the order", () => {
    const tops = new Set(folders.filter((each) => each !== ".").map((each) => each.split("/")[0]));
    expect([...tops].sort()).toEqual(layers.toSorted());
  });

  test("no folder imports a higher one", () => {
    const heightOf = (path) =>
      path.includes("/") ? layers.indexOf(path.split("/")[0]) : layers.length;
    expect(imports.filter(([from, to]) => heightOf(to) > heightOf(from))).toEqual([]);
  });

  test("imports form no ring between folders, at any depth", () => {
    expect(ringIn(imports.map((paths) => paths.map(folderOf)))).toBeNull();
  });

  test(`no folder holds more than ${MOST_FILES_IN_A_FOLDER} files`, () => {
    const sizeOf = (each) => sources.filter(({ path }) => folderOf(path) === each).length;
    expect(folders.filter((each) => sizeOf(each) > MOST_FILES_IN_A_FOLDER)).toEqual([]);
  });

  test("each test is in a folder that the sources have too", () => {
    const isMirrored = (path) => folders.includes(folderOf(path));
    expect(testsOf(folder).filter((path) => !isMirrored(path))).toEqual([]);
  });
});

test("no command imports another", () => {
  const commandOf = (path) => /^commands\/([^/]+)\//.exec(path)?.[1];
  const strays = sourcesOf(SHIPPED.find(({ name }) => name === "cli").folder)
    .filter(({ path }) => commandOf(path))
    .flatMap(({ path, imports }) =>
      imports.filter((target) => commandOf(target) && commandOf(target) !== commandOf(path)),
    );
  expect(strays).toEqual([]);
});

test("a ring is found, however long", () => {
  const edges = (text) => text.split(" ").map((pair) => [...pair]);
  expect(ringIn(edges("aa ab ac bc"))).toBeNull();
  expect(ringIn(edges("xa ab bc ca"))).toEqual(["a", "b", "c", "a"]);
});

test.for(LIBRARIES.filter(({ name }) => /^(rnic|provider|consumer|experiment)$/.test(name)))(
  "$name reads no wall clock and no unseeded randomness",
  ({ folder }) => {
    const impure =
      /Math\.random|Date\.now|new Date|performance\.now|hrtime|setTimeout|setInterval|createServer|createConnection/;
    expect(
      sourcesOf(folder)
        .filter(({ text }) => impure.test(text))
        .map(({ path }) => path),
    ).toEqual([]);
  },
);
