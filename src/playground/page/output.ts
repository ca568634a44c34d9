// Shows a report: the plot, how the fit ended, its table and its code.
import type { Report } from "../protocol.js";
import { brief, byId, fill, make } from "./dom.js";

function duration(milliseconds: number): string {
  return milliseconds >= 1000
    ? `${(milliseconds / 1000).toFixed(1)} s`
    : `${milliseconds.toFixed(milliseconds < 10 ? 1 : 0)} ms`;
}

function statistics({ statuses, bound, objective, iterations, milliseconds }: Report): HTMLElement[] {
  const converged = statuses.filter((status) => status === "converged").length;
  const many = statuses.length > 1;
  const entry = (name: string, value: string, className = ""): HTMLElement =>
    make("div", { className }, make("dt", {}, name), make("dd", {}, value));
  return [
    entry(
      "Status",
      many ? `${converged} of ${statuses.length} converged` : statuses[0],
      converged === statuses.length ? "good" : "bad",
    ),
    entry(
      many ? `Largest ${bound.name.toLowerCase()}` : bound.name,
      bound.value === 0 ? "0" : bound.value.toExponential(1),
    ),
    ...(objective === undefined ? [] : [entry("Objective", String(Number(objective.toPrecision(7))))]),
    entry("Iterations", iterations.toLocaleString("en")),
    entry("Time", duration(milliseconds)),
  ];
}

function table({ columns, rows }: Report["table"]): HTMLElement[] {
  const classOf = (cell: unknown): string => (typeof cell === "number" ? "number" : "");
  const cell = (value: string | number): HTMLElement =>
    make("td", { className: classOf(value) }, typeof value === "number" ? brief(value) : value);
  return [
    make(
      "thead",
      {},
      make("tr", {}, ...columns.map((name, j) => make("th", { className: classOf(rows[0]?.[j]) }, name))),
    ),
    make("tbody", {}, ...rows.map((row) => make("tr", {}, ...row.map(cell)))),
  ];
}

const TOKEN = /("(?:[^"\\]|\\.)*"|\b(?:import|from|const|await)\b|\b(?:true|false|\d[\d.]*(?:e[+-]?\d+)?)\b)/;

function highlighted(code: string): (Node | string)[] {
  const classOf = (token: string): string =>
    token[0] === '"' ? "string" : /^(true|false|\d)/.test(token) ? "value" : "keyword";
  return code.split(TOKEN).map((part, k) => (k % 2 === 0 ? part : make("span", { className: classOf(part) }, part)));
}

function setAvailable(available: boolean): void {
  for (const part of document.querySelectorAll<HTMLElement>(".needs-result")) part.hidden = !available;
}

export function showReport(report: Report, code: string): void {
  const {
    svg,
    warnings,
    table: { count, rows },
  } = report;
  fill(byId("plot"), [new DOMParser().parseFromString(svg, "image/svg+xml").documentElement]);
  fill(byId("statistics"), statistics(report));
  fill(
    byId("warnings"),
    warnings.map((warning) => make("li", {}, warning)),
  );
  fill(byId("table"), table(report.table));
  byId("table-size").textContent =
    `${count > rows.length ? `first ${rows.length} of ` : ""}${count.toLocaleString("en")} row${count === 1 ? "" : "s"}`;
  fill(byId("code"), highlighted(code));
  setAvailable(true);
}

/** On a phone the sliders are under the plot, and would jump about if it could shrink while they move. */
export function holdHeight(held: boolean): void {
  const plot = byId("plot");
  plot.style.minHeight = held ? `${plot.clientHeight}px` : "";
}

/** Takes the last result away, so that it cannot be taken for the answer to what failed. */
export function showFailure(message: string): void {
  fill(byId("plot"), [make("p", { className: "nothing" }, make("b", {}, "No fit. "), message)]);
  setAvailable(false);
}

/** Where the clipboard is closed to the page, the code is selected for the user to copy. */
export async function copyCode(): Promise<void> {
  const [code, button] = [byId("code"), byId("copy")];
  try {
    await navigator.clipboard.writeText(code.textContent ?? "");
    button.textContent = "Copied";
  } catch {
    getSelection()?.selectAllChildren(code);
    button.textContent = "Selected: now copy it";
  }
  setTimeout(() => fill(button, ["Copy"]), 2000);
}
