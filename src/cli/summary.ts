// A result in a few lines.
import { type AnyDiscovery, type AnySaved, fitsOf, kindOf } from "../io/saved.js";
import type { ResultTable } from "../io/table/write.js";
import { penaltiesOf, tabulate } from "../io/tabulate.js";
import type { Outcome, Status } from "../run/results.js";
import { aligned, count, numeral, printable } from "./format.js";
import type { CommandModel } from "./model.js";

const LISTED_ROWS = 12;
const LISTED_COLUMNS = 8;
const LISTED_FITS = 100;

const ENDINGS: Record<Status, string> = {
  converged: "Converged",
  stopped: "Stopped by the chosen rule",
  "iteration-limit": "NOT CONVERGED: reached the iteration limit",
  stalled: "NOT CONVERGED: rounding stalled it",
  unbounded: "UNBOUNDED: found that no minimum exists",
};

export interface Report {
  model: CommandModel;
  saved: AnySaved;
  tableOf(fit: Outcome): ResultTable;
}

/** A convex fit has a gap, and the others have a residual. */
function errorOf(fit: Outcome & { gap?: number; residual?: number }): [string, number] {
  return fit.gap === undefined ? ["residual", Number(fit.residual)] : ["gap", fit.gap];
}

function outcome(fit: Outcome): string[] {
  const [measure, error] = errorOf(fit);
  const ending = `${ENDINGS[fit.status]} after ${count(fit.iterations, "iteration")} (${fit.method}).`;
  const meaning = measure === "gap" && Number.isFinite(error) ? ": the optimum is proven to be no further below" : "";
  return [ending, `Objective ${numeral(fit.objective, 8)}, ${measure} ${numeral(error, 2)}${meaning}.`];
}

function narrowed({ columns, rows }: ResultTable): ResultTable {
  if (columns.length <= LISTED_COLUMNS) return { columns, rows };
  const cut = <T>(row: readonly T[]): (T | string)[] => [...row.slice(0, LISTED_COLUMNS), "…"];
  return { columns: cut(columns), rows: rows.map(cut) };
}

function describeFit({ model, saved, tableOf }: Report): string[] {
  const [fit] = fitsOf(saved);
  const kind = kindOf(saved);
  const setting = penaltiesOf(saved, fit).map((value, k) => {
    const values = typeof value === "number" ? [value] : value.split(" ").map(Number);
    return `${kind.penalties[k]} = ${values.map((each) => numeral(each)).join(" ")}`;
  });
  const penalty = `${saved.verb === "tune" ? "Chosen penalty" : "Penalty"}: ${setting.join(", ")}`;
  if (fit.status === "unbounded") return [penalty, ...outcome(fit).slice(0, 1)];
  const natural = tableOf(fit);
  const found = Object.entries(model.tally(fit, natural.rows)).map(([thing, amount]) => count(amount, thing));
  const remarks = model.remarks?.(fit).map(printable) ?? [];
  const table = model.preview?.(fit, natural) ?? natural;
  const listing = table.rows.length > 0 ? ["", `${model.heading}:`, ...aligned(narrowed(table), LISTED_ROWS)] : [];
  return [penalty, `Found: ${found.join(", ")}`, ...remarks, ...listing, "", ...outcome(fit)];
}

function describeChoice({ result }: AnySaved & { verb: "tune" }): string {
  const { grid, best, oneSE, rule, criterion } = result;
  const { score, se, foldScores } = grid[rule === "1se" ? oneSE : best];
  const folded = foldScores.length > 1;
  const search = `${count(grid.length, "setting")} by ${criterion}${folded ? ` on ${foldScores.length} folds` : ""}`;
  const chosen = rule === "1se" ? "the simplest within one standard error of the best" : "the best";
  return `Compared ${search}; ${chosen} scores ${numeral(score)}${folded ? ` ± ${numeral(se, 2)}` : ""}.`;
}

function describePath({ model, saved, tableOf }: Report): string[] {
  const fits = fitsOf(saved);
  const tallies = fits.map((fit) => model.tally(fit, tableOf(fit).rows));
  const things = Object.keys(tallies[0]).map((thing) => `${thing}s`);
  const columns = [...kindOf(saved).penalties, ...things, "objective", errorOf(fits[0])[0], "iterations", "status"];
  const rows = fits.map((fit, k) => [
    ...penaltiesOf(saved, fit),
    ...Object.values(tallies[k]),
    fit.objective,
    Number(errorOf(fit)[1].toPrecision(2)),
    fit.iterations,
    fit.status,
  ]);
  return aligned({ columns, rows }, LISTED_FITS);
}

/** What a discovery comes to, in a sentence. */
export function verdictOf({ findings, fdr, tested }: AnyDiscovery, noun: string): string {
  const level = `at a false discovery rate of ${fdr}, in ${count(tested, "test")}`;
  return findings.length > 0
    ? `Found ${count(findings.length, noun)} ${level}.`
    : `Found no ${noun} ${level}. There is none, or the data are too few to show one.`;
}

function describeDiscovery({ model, saved, tableOf }: Report, result: AnyDiscovery): string[] {
  const { fit } = result;
  const { noun = "finding", preview, remarks } = model.discovery ?? {};
  const natural = tabulate(saved, tableOf);
  const table = preview?.(result, natural) ?? natural;
  const listing = table.rows.length > 0 ? ["", ...aligned(narrowed(table), LISTED_ROWS)] : [];
  const refit = fit ? ["", `Refit without a penalty: ${outcome(fit).join("\n")}`] : [];
  return [verdictOf(result, noun), ...(remarks?.(result).map(printable) ?? []), ...listing, ...refit];
}

function describeTuning(report: Report, saved: AnySaved & { verb: "tune" }): string[] {
  const { name, discovery, tunedFor = "prediction" } = report.model;
  const aim = `The penalty was chosen for ${tunedFor}, so what it keeps has no error rate.`;
  const remedy = discovery ? [`For findings that have one, use: sparsefit ${name} discover`] : [];
  return [describeChoice(saved), ...describeFit(report), "", aim, ...remedy];
}

function describe(report: Report): string[] {
  const { saved } = report;
  if (saved.verb === "discover") return describeDiscovery(report, saved.result);
  if (saved.verb === "tune") return describeTuning(report, saved);
  return saved.verb === "path" ? describePath(report) : describeFit(report);
}

/** `account` says how the data was read. */
export function summarize(report: Report, account: readonly string[]): string {
  return `${[...account.map(printable), "", ...describe(report)].join("\n").replace(/^\n/, "")}\n`;
}
