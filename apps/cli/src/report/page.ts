import { readFileSync } from "node:fs";
import { printable } from "../notation/printable.ts";
import type { Chart } from "./charts.ts";

const POLICY =
  "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:";

/** Builds a self-contained page. Everything that it is given is text, and is escaped here. */
export class Page {
  readonly #title: string;
  readonly #body: string[];
  readonly #charts: Chart[] = [];

  constructor(title: string, finding: string, warnings: readonly string[]) {
    this.#title = title;
    this.#body = [
      element("h1", finding),
      element("p", title, "note"),
      ...warnings.map((text) => element("p", text, "warning")),
    ];
  }

  heading(text: string, level: 2 | 3 = 2): void {
    this.#body.push(element(`h${level}`, text));
  }

  paragraph(text: string): void {
    this.#body.push(element("p", text));
  }

  note(text: string): void {
    this.#body.push(element("p", text, "note"));
  }

  code(lines: readonly string[]): void {
    this.#body.push(`<pre>${lines.map(escaped).join("\n")}</pre>`);
  }

  /** `alignment` has an "l" or an "r" for each column. With `headed`, the first row names them. */
  table(rows: readonly (readonly string[])[], alignment = "", headed = false): void {
    const html = rows.map((row, index) => {
      const cells = row.map((cell, column) =>
        element(
          headed && index === 0 ? "th" : "td",
          cell,
          alignment[column] === "r" ? "number" : "",
        ),
      );
      return `<tr>${cells.join("")}</tr>`;
    });
    const classes = headed ? "scroll headed" : "scroll";
    this.#body.push(`<div class="${classes}"><table>${html.join("")}</table></div>`);
  }

  chart(chart: Chart): void {
    this.#body.push(
      `<figure class="${chart.kind}" data-chart="${this.#charts.push(chart) - 1}"></figure>`,
    );
  }

  html(): string {
    return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<link rel="icon" href="data:,">
${element("title", this.#title)}
<style>${asset("page.css")}</style>
</head>
<body>
<main>
${this.#body.join("\n")}
</main>
<script type="application/json" id="charts">${JSON.stringify(this.#charts).replaceAll("<", "\\u003c")}</script>
<script>${asset("page.js")}</script>
</body>
</html>
`;
  }
}

function element(tag: string, text: string, className = ""): string {
  return `<${tag}${className ? ` class="${className}"` : ""}>${escaped(text)}</${tag}>`;
}

function escaped(text: string): string {
  return printable(text).replace(/[&<>"']/g, (char) => `&#${char.charCodeAt(0)};`);
}

/** The build puts these beside the command's own code. Tests run the sources. */
function asset(name: string): string {
  const folder = import.meta.url.endsWith(".ts") ? "../../dist/" : "./";
  return readFileSync(new URL(folder + name, import.meta.url), "utf8");
}
