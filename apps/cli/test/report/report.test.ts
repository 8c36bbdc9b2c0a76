import { existsSync, statSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { ndkpi, save, scratch, spawnNdkpi } from "../support/run-cli.ts";

const executablePath =
  process.env.CHROMIUM ??
  process.env.PATH.split(delimiter)
    .map((dir) => join(dir, "chromium"))
    .find(existsSync);

test("the page for ten million completions stays under 5 MB", () => {
  spawnNdkpi("simulate --poisson 1e5 --completions 1e7 --interval 2 --report long.html");
  expect(statSync(join(scratch, "long.html")).size).toBeLessThan(5e6);
});

describe.skipIf(!executablePath)("in Chromium", () => {
  let browser = null;
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath, args: ["--disable-background-networking"] });
  });
  afterAll(() => browser.close());

  /** Opens the report of a command, runs `inspect`, and expects no error and no request. */
  async function visit(words, colorScheme, inspect) {
    const { status, stderr } = await ndkpi(`${words} --report page.html`);
    expect(status, stderr).toBeLessThan(2);
    const page = await browser.newPage({ colorScheme });
    const url = pathToFileURL(join(scratch, "page.html")).href;
    const faults = [];
    page.on("console", (message) => faults.push(message.text()));
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("request", (request) => request.url() === url || faults.push(request.url()));
    await page.goto(url);
    await inspect(page);
    expect(faults).toEqual([]);
    await page.close();
  }

  /** For each chart, whether any pixel has a colour: axes and grids are grey. */
  const drawn = (page) =>
    page.$$eval("canvas", (canvases) =>
      canvases.map((canvas) => {
        const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
        return data.some(
          (red, at) => at % 4 === 0 && data[at + 3] > 200 && Math.abs(red - data[at + 2]) > 80,
        );
      }),
    );

  test.for([
    ["light", "rgb(255, 255, 255)"],
    ["dark", "rgb(20, 23, 28)"],
  ])(
    "a simulation's page leads with its finding, and draws three charts, in %s",
    ([scheme, paper]) =>
      visit(
        "simulate --poisson 4e5 --completions 2e5 --interval 20 --count 10",
        scheme,
        async (page) => {
          expect(await page.textContent("main > :first-child")).toMatch(
            /^200,000 completions took [\d,]+ interrupts/,
          );
          expect(await drawn(page)).toEqual([true, true, true]);
          expect(await page.evaluate(() => getComputedStyle(document.body).backgroundColor)).toBe(
            paper,
          );
        },
      ),
  );

  test("the timeline zooms by button and by dragging, and changes stretch", () =>
    visit("simulate --poisson 4e5 --completions 2e5 --interval 20", "light", async (page) => {
      const view = () =>
        page.$eval(".timeline", ({ dataset }) => ({
          from: Number(dataset.fromUs),
          width: dataset.toUs - dataset.fromUs,
        }));
      const { width } = await view();
      await page.getByText("Zoom in", { exact: true }).click();
      expect((await view()).width).toBeCloseTo(width / 2);
      const area = page.locator(".timeline .u-over");
      await area.dragTo(area, {
        sourcePosition: { x: 100, y: 50 },
        targetPosition: { x: 200, y: 50 },
      });
      expect((await view()).width).toBeLessThan(width / 8);
      await page.selectOption("select", { index: 5 });
      expect((await view()).from).toBeGreaterThan(5 * 2000 * 2);
    }));

  test.for(["--max-p99-us 30", "--max-cpu-share 0.001", "--adapter unmoderated"])(
    "a tuning's page draws the frontier and a heat map: %s",
    (flags) =>
      visit(`tune --poisson 4e5 --completions 5000 ${flags}`, "dark", async (page) => {
        expect(await drawn(page)).toEqual([true]);
        expect(await page.locator(".heat td").count()).toBeGreaterThan(0);
      }),
  );

  test("a recording's page adds requests in flight and throughput, and has no holes", () => {
    const rows = Array.from({ length: 2000 }, (_, at) => `${5 * at},${5 * at + 158 + (at % 2)}\n`);
    const file = save("deep.csv", `issued_us,completed_us\n${rows.join("")}`);
    return visit(`tune ${file}`, "light", async (page) => {
      expect(await page.textContent("h1")).toMatch(/^Moderate, [^.]+\.$/);
      expect(await drawn(page)).toEqual([true, true, true]);
      expect(await page.locator(".u-legend").allInnerTexts()).not.toContainEqual(
        expect.stringContaining("--"),
      );
      const cells = await page.$$eval(".heat td", (all) =>
        all.map((cell) => [cell.textContent, cell.style.background]),
      );
      expect(cells.filter(([text]) => !/\d/.test(text))).toEqual([]);
      expect(new Set(cells.map(([, shade]) => shade)).size).toBeGreaterThan(5);
    });
  });

  test("a calibration's page draws each measured figure", () => {
    const file = save(
      "rows.csv",
      "interval_us,count,cpu_share,p50_us\n5,max,0.1,30\n50,max,0.1,75",
    );
    return visit(`calibrate ${file} --constant 1e4 --completions 300`, "light", async (page) => {
      expect(await page.textContent("h1")).toMatch(/^The model fits/);
      expect(await drawn(page)).toEqual([true, true]);
    });
  });

  test("a name from a file stays text", () => {
    const name = "</script><img/src=x/onerror=alert(1)>";
    const lines = [1, 2, 4, 7].map(
      (ms) => `<idle>-0 [000] 5.00${ms}000: irq_handler_entry: irq=9 name=${name}\n`,
    );
    return visit(`analyze ${save("irq.txt", lines.join(""))}`, "light", async (page) => {
      expect(await page.textContent("h2")).toContain(name);
      expect([await page.locator("img").count(), (await drawn(page)).length]).toEqual([0, 3]);
    });
  });

  test.for(["--completions 1", "--completions 3 --count 8", "--cq-depth 2 --interval 999"])(
    "a run with little to draw has a page too: %s",
    (flags) =>
      visit(`simulate --constant 1e5 ${flags}`, "light", async (page) =>
        expect(await page.textContent("h1")).toMatch(/completion/),
      ),
  );
});
