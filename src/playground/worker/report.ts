// What the page shows of a result, and what it offers to save.
import { verdictOf } from "../../cli/summary.js";
import { isObject } from "../../core/convert.js";
import { resultTable, saveResult, writeTable } from "../../io/index.js";
import { type AnySaved, fitsOf } from "../../io/saved.js";
import * as plots from "../../plot/index.js";
import { MODELS } from "../catalog.js";
import type { Scalar } from "../model.js";
import { type Ending, type Question, type Recipe, type Report, workOf } from "../protocol.js";
import { type Options, penaltyOf } from "../ranges.js";
import { codeOf } from "./code.js";
import { listed, tablesOf } from "./listing.js";
import type { Computed, Session } from "./session.js";

const MAX_COLUMNS = 40;

function draw({ verb, view }: Recipe, { saved, trace }: Computed, data: Options, width: number): string {
  const result = view.verb === verb ? saved.result : fitsOf(saved)[0];
  const subject = view.plot === "plotTrace" ? trace : view.plot === "plot" ? saved : result;
  return (plots[view.plot] as (...parts: unknown[]) => string)(subject, ...(view.overData ? [data] : []), { width });
}

function sentencesOf(saved: AnySaved): string[] {
  const { discovery } = MODELS[saved.model];
  if (saved.verb !== "discover" || !discovery) return [];
  const remarks = discovery.remarks?.(saved.result) ?? [];
  return remarks.toSpliced(discovery.natural === undefined ? 0 : 1, 0, verdictOf(saved.result, discovery.noun));
}

function endingOf(saved: AnySaved): Ending | undefined {
  const fits: (ReturnType<typeof fitsOf>[number] & { gap?: number; residual?: number })[] = fitsOf(saved);
  if (fits.length === 0) return undefined;
  return {
    statuses: fits.map(({ status }) => status),
    bound: {
      name: fits[0].gap === undefined ? "Residual" : "Gap",
      value: Math.max(...fits.map(({ gap, residual }) => Number(gap ?? residual))),
    },
    objective: saved.verb === "path" ? undefined : fits[0].objective,
    iterations: fits.reduce((sum, { iterations }) => sum + iterations, 0),
  };
}

/** The penalties that a tuning chose, or the settings that a discovery settled on. */
function chosenBy(saved: AnySaved): Record<string, Scalar> {
  const { sliders, settings } = MODELS[saved.model];
  const fields: Options = { ...fitsOf(saved)[0], ...saved.result };
  if (saved.verb === "tune")
    return Object.fromEntries(sliders.map(({ option }) => [option, penaltyOf(fields, option)]));
  const settled = settings.filter(({ option, follows }) => follows && !isObject(fields[option] ?? {}));
  return Object.fromEntries(settled.map(({ option }) => [option, fields[option] as Scalar]));
}

export async function reportOf(session: Session, { recipe, listing, width }: Question<"report">): Promise<Report> {
  const computed = await session.compute(recipe);
  const { saved, warnings, milliseconds } = computed;
  const { values, script } = await session.data(recipe);
  const tables = await session.remembered("tables", workOf(recipe), () => tablesOf(saved));
  const { columns, rows } = listed(tables, listing);
  return {
    sentences: sentencesOf(saved),
    warnings,
    svg: await session.remembered("plot", [recipe, width], () => draw(recipe, computed, values, width)),
    table: {
      columns: columns.slice(0, MAX_COLUMNS),
      rows: rows.slice(0, listing.limit).map((row) => row.slice(0, MAX_COLUMNS)),
      count: rows.length,
      titles: tables.map(({ title }) => title),
    },
    ending: endingOf(saved),
    milliseconds,
    chosen: chosenBy(saved),
    code: codeOf(recipe, script),
  };
}

export async function downloadOf(session: Session, { recipe, listing, what }: Question<"download">): Promise<string> {
  const { saved } = await session.compute(recipe);
  if (what === "result") return saveResult(saved);
  const bed = what === "bed" && MODELS[recipe.model].discovery?.bed;
  return bed ? bed(resultTable(saved)) : writeTable(listed(tablesOf(saved), listing));
}
