// The two kinds of data that `path` and `tune` take: a matrix of effects, or cells.
import { InputError } from "../../core/errors.js";
import { listed } from "../../core/listed.js";
import type { Matrix } from "../../core/matrix.js";
import { atMostOne } from "../../core/schema.js";
import type { Job } from "../../run/job.js";
import { controlOf } from "../../run/solve.js";
import { type Cells, makeCells } from "./cells.js";
import { type Filtered, filterTable } from "./filter.js";
import { cellOptions } from "./options.js";
import { givenTable, makeProblem, type Problem, type ProblemSettings, requireSolverMemory } from "./problem.js";
import type { CellSettings } from "./source.js";
import { type Estimate, estimate } from "./sums.js";

type DataSettings = CellSettings & Partial<Pick<ProblemSettings, "effects" | "standardErrors" | "weights">>;

/** The cells, or undefined if the data is a matrix. */
export function givenCells(options: DataSettings, method: string): Cells | undefined {
  const cellKey = (Object.keys(cellOptions) as (keyof typeof cellOptions)[]).find((key) => options[key] !== undefined);
  if (!cellKey) return undefined;
  for (const key of ["effects", "standardErrors", "weights"] as const) atMostOne(options, cellKey, key);
  const cells = makeCells(options);
  requireSolverMemory(cells.genes.length, method);
  return cells;
}

export function problemOfMatrix(options: ProblemSettings): { problem: Problem; warnings: string[] } {
  if (!options.effects) throw new InputError("Give the data as effects, or as cells in x or source.");
  if (options.maxMedianRatio !== undefined && !options.standardErrors)
    throw new InputError("maxMedianRatio needs standardErrors.");
  const table = filterTable(
    givenTable({ ...options, effects: options.effects }, controlOf(options).method),
    options.filter ?? false,
  );
  return { problem: makeProblem(table, options), warnings: [...(options.warnings ?? []), ...table.warnings] };
}

/** The effects in all the cells, from their sums. The job is warned of whatever was left out. */
export function tableOfCells(cells: Cells, sums: readonly Matrix[], filter: boolean, job: Job): Filtered<Estimate> {
  const whole = estimate(sums, cells.genes);
  const unmoved = cells.genes.filter((_, i) => whole.shifts[i] === 0);
  if (unmoved.length > 0)
    job.warn(`Targeting gave no shift in ${listed(unmoved)}, whose effects are therefore missing.`);
  const table = filterTable(whole, filter);
  job.warn(...table.warnings);
  return table;
}
