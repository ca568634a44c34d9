// Shows a report: what was found, the plot, how the fit ended, and the code.
import { shortList } from "../../cli/format.js";
import { MODELS } from "../catalog.js";
import type { Ending, Recipe, Report } from "../protocol.js";
import { byId, fill, make } from "./dom.js";

function duration(milliseconds: number): string {
  return milliseconds >= 1000
    ? `${(milliseconds / 1000).toFixed(1)} s`
    : `${milliseconds.toFixed(milliseconds < 10 ? 1 : 0)} ms`;
}

function entry(name: string, value: string, className = ""): HTMLElement {
  return make("div", { className }, make("dt", {}, name), make("dd", {}, value));
}

/** Of a discovery's refit, only whether it converged is worth a glance. */
function statistics({ statuses, bound, objective, iterations }: Ending, refit: boolean): HTMLElement[] {
  const converged = statuses.filter((status) => status === "converged").length;
  const many = statuses.length > 1;
  const status = entry(
    refit ? "Refit" : "Status",
    many ? `${converged} of ${statuses.length} converged` : statuses[0],
    converged === statuses.length ? "good" : "bad",
  );
  if (refit) return [status];
  return [
    status,
    entry(
      many ? `Largest ${bound.name.toLowerCase()}` : bound.name,
      bound.value === 0 ? "0" : bound.value.toExponential(1),
    ),
    ...(objective === undefined ? [] : [entry("Objective", String(Number(objective.toPrecision(7))))]),
    entry("Iterations", iterations.toLocaleString("en")),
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

/** Which columns played which part. It stands by the answer, since the page may have guessed it. */
function basisOf(file: string, inputs: Recipe["inputs"]): string {
  const parts = Object.entries(inputs).map(([option, input]) => {
    if (input.kind === "numbers") return `${option}: ${shortList(input.columns)}`;
    return `${option}: ${input.kind === "value" ? [...new Set([input.value].flat())].join(", ") : input.column}`;
  });
  return [file, ...parts].join("\u2002·\u2002");
}

export function showReport(report: Report, { model, verb, inputs }: Recipe, file: string): void {
  const { sentences, warnings, svg, ending, milliseconds, table, code } = report;
  const discovered = verb === "discover";
  fill(
    byId("answer"),
    sentences.map((sentence) => make("p", {}, sentence)),
  );
  fill(
    byId("warnings"),
    warnings.map((warning) => make("li", {}, warning)),
  );
  fill(byId("plot"), [new DOMParser().parseFromString(svg, "image/svg+xml").documentElement]);
  fill(byId("statistics"), [...(ending ? statistics(ending, discovered) : []), entry("Time", duration(milliseconds))]);
  fill(byId("basis"), [basisOf(file, inputs)]);
  fill(byId("code"), highlighted(code));
  byId("save-bed").hidden = !(discovered && MODELS[model].discovery?.bed && table.columns[0] === "chromosome");
  setAvailable(true);
}

/** Takes the last result away, so that it cannot be taken for the answer to what failed. */
export function showFailure(message: string): void {
  fill(byId("plot"), [make("p", { className: "nothing" }, make("b", {}, "No result. "), message)]);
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
