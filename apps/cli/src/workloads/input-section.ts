import type { Page } from "../report/page.ts";
import { inputRows } from "./input-text.ts";
import type { Described } from "./provenance.ts";

/** What a file holds, with its requests in flight over time. Other workloads have no such section. */
export function addInput(page: Page, result: Described): void {
  if (!result.input) return;
  page.heading("The recording");
  page.table(inputRows(result));
  const { inFlight, spanNs } = result.input;
  if (!inFlight || spanNs === 0) return;
  const { mean, max } = inFlight.overTime;
  page.heading("Requests in flight over time", 3);
  page.chart({
    kind: "lines",
    x: { label: "Time", unit: "ns" },
    y: { label: "Requests in flight" },
    xValues: mean.map((_, bin) => ((bin + 0.5) * spanNs) / mean.length),
    series: [
      { label: "most", values: max },
      { label: "mean", values: mean },
    ],
  });
}
