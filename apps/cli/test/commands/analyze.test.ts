import { expect, test } from "vitest";
import { ndkpi, ndkpiJson, read, save } from "../support/run-cli.ts";

/** Source n interrupts n times. A breaching one does so between its creation and its first arm. */
function recording(sources, isBreaching = () => false) {
  const rows = Array.from({ length: sources }, (_, at) => at + 1).flatMap((n) => [
    ...(isBreaching(n) ? [`0,q${n},created,8\n`, `99,q${n},armed,\n`] : []),
    ...Array.from({ length: n }, (_, us) => `${us},q${n},interrupt,\n`),
  ]);
  return save("many.csv", `time_us,source,event,depth\n${rows.join("")}`);
}

const namesIn = (text) => [...new Set(text.match(/(?<=[ >\n])q\d+(?=[ <\n])/g))];
const from = (first, count) => Array.from({ length: count }, (_, at) => `q${first - at}`);

test("the terminal, the page and show list the eight busiest sources, and --json all", async () => {
  const { stdout } = await ndkpi(`analyze ${recording(30)} --report page.html`);
  const page = read("page.html");
  for (const text of [stdout, page.slice(0, page.indexOf("</main>"))]) {
    expect(namesIn(text)).toEqual(from(30, 8));
    // 1 + 2 + … + 22
    expect(text).toContain(
      "Not shown: 22 more sources, with 253 interrupts. --all-sources lists them.",
    );
  }
  const stored = save("many.json", (await ndkpi("analyze many.csv --json")).stdout);
  expect((await ndkpi(`show ${stored}`)).stdout).toBe(stdout);
  const { sources } = await ndkpiJson(`show ${stored}`);
  expect(sources.map(({ name }) => name)).toEqual(from(30, 30));
});

test("--all-sources lists every source, in the terminal, in show and in the page's table", async () => {
  const { stdout } = await ndkpi(`analyze ${recording(30)} --all-sources --report page.html`);
  const page = read("page.html");
  for (const text of [stdout, page.slice(0, page.indexOf("</main>"))]) {
    expect(namesIn(text)).toEqual(from(30, 30));
    expect(text).not.toContain("Not shown");
  }
  expect(stdout.match(/^q\d+$/gm)).toEqual(from(30, 30));
  expect(page.match(/(?<=<h2>)q\d+/g)).toEqual(from(30, 8));
  const json = (await ndkpi("analyze many.csv --json")).stdout;
  expect((await ndkpi("analyze many.csv --json --all-sources")).stdout).toBe(json);
  expect((await ndkpi(`show ${save("many.json", json)} --all-sources`)).stdout).toBe(stdout);
});

test("quiet sources that break the contract are shown too, and the rest of them counted", async () => {
  const { stdout, status } = await ndkpi(`analyze ${recording(30, (n) => n <= 10)}`);
  expect([status, namesIn(stdout)]).toEqual([1, [...from(30, 8), ...from(10, 8)]]);
  expect(stdout).toMatch(/14 more sources.* The contract is broken on 2 of those\./);
});

test("a quiet source is shown if it alone leaves the verdict open", async () => {
  const window = (n, us) =>
    `${us},q${n},armed,,\n${us + 1},q${n},placed,,\n${us + 1},q${n},interrupt,,\n${us + 2},q${n},polled,1,\n`;
  const kept = (n) =>
    `0,q${n},moderated,4,50\n${Array.from({ length: n }, (_, at) => window(n, 10 * at)).join("")}`;
  const rows = `${[2, 3, 4, 5, 6, 7, 8, 9, 10].map(kept).join("")}5,q1,interrupt,,\n`;
  const file = save("open.csv", `time_us,source,event,count,interval_us\n${rows}`);
  const { stdout } = await ndkpi(`analyze ${file} --report page.html`);
  expect(stdout).toContain("Cannot tell whether the contract is kept.");
  expect(namesIn(stdout)).toEqual([...from(10, 8), "q1"]);
  expect(read("page.html")).toContain("<h2>q1</h2>");
});

test("the page gives a source's first breach before any chart", async () => {
  await ndkpi(`analyze ${recording(30, (n) => n === 3)} --report page.html`);
  const page = read("page.html");
  expect(page.slice(0, page.indexOf("<figure")).match(/q\d+, [^<]*/g)).toEqual([
    "q3, interrupt-without-arm, at 0 ns: The CQ interrupted while not armed.",
  ]);
});

test("eight sources are all shown", async () => {
  expect((await ndkpi(`analyze ${recording(8)}`)).stdout).not.toContain("Not shown");
});

test.for([1, 64, 130])("--json prints %i sources as one indented object", async (count) => {
  const { stdout } = await ndkpi(`analyze ${recording(count)} --json`);
  const result = JSON.parse(stdout);
  expect(result.sources).toHaveLength(count);
  expect(stdout.replaceAll("\\u00b5", "µ")).toBe(`${JSON.stringify(result, null, 2)}\n`);
});

test("the help begins with the common flags, and ends with the exit status", async () => {
  const { stdout } = await ndkpi("analyze --help");
  expect(stdout).toMatch(/standard input\n\nCommon flags:\n {2}--tolerance-ns /);
  expect(stdout).toMatch(/\nExit status: 0 .*, 1 the contract is broken, 2 .*\n$/);
});
