import { resultTable } from "../../io/index.js";
import * as plots from "../../plot/index.js";
import { MODELS } from "../catalog.js";
import type { Recipe, Report } from "../protocol.js";
import { penaltyOf } from "../ranges.js";
import type { Computed } from "./compute.js";
import type { Data } from "./file.js";

const PREVIEW_ROWS = 50;
const PREVIEW_COLUMNS = 12;

/** What the page shows of a result. */
export function reportOf({ model, view }: Recipe, computed: Computed, data: Data, width: number): Report {
  const { saved, fits, trace, warnings, milliseconds } = computed;
  const draw = plots[view.plot] as (...parts: unknown[]) => string;
  const { columns, rows } = resultTable(saved);
  const convex = "gap" in fits[0];
  return {
    svg: draw(view.plot === "plotTrace" ? trace : saved.result, ...(view.overData ? [data] : []), { width }),
    statuses: fits.map(({ status }) => status),
    bound: {
      name: convex ? "Gap" : "Residual",
      value: Math.max(...fits.map((fit) => Number(convex ? fit.gap : fit.residual))),
    },
    objective: view.verb === "path" ? undefined : fits[0].objective,
    iterations: fits.reduce((sum, { iterations }) => sum + iterations, 0),
    milliseconds,
    penalties: Object.fromEntries(MODELS[model].sliders.map(({ option }) => [option, penaltyOf(fits[0], option)])),
    warnings,
    table: {
      columns: columns.slice(0, PREVIEW_COLUMNS),
      rows: rows.slice(0, PREVIEW_ROWS).map((row) => row.slice(0, PREVIEW_COLUMNS)),
      count: rows.length,
    },
  };
}
