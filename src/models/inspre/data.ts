// The two kinds of data that `path` and `tune` take: a matrix of effects, or cells.
import { InputError } from "../../core/errors.js";
import { listed } from "../../core/listed.js";
import type { Matrix } from "../../core/matrix.js";
import { atMostOne, type Checked } from "../../core/schema.js";
import type { Job } from "../../run/job.js";
import { type Cells, makeCells } from "./cells.js";
import { droppedWarnings, type Filtered, filterTable } from "./filter.js";
import { cellOptions, type pathOptions } from "./options.js";
import { givenTable, makeProblem, type Problem, type ProblemSettings, requireRoom } from "./problem.js";
import { type Estimate, estimate } from "./sums.js";

type DataSettings = Checked<typeof pathOptions>;

/** The cells, or undefined if the data is a matrix. */
export function givenCells(options: DataSettings): Cells | undefined {
  const cellKey = (Object.keys(cellOptions) as (keyof typeof cellOptions)[]).find((key) => options[key] !== undefined);
  if (!cellKey) return undefined;
  for (const key of ["effects", "standardErrors", "weights"] as const) atMostOne(options, cellKey, key);
  const cells = makeCells(options);
  requireRoom(cells.genes.length, options);
  return cells;
}

export function problemOfMatrix(options: ProblemSettings, job?: Job): Problem {
  if (!options.effects) throw new InputError("Give the data as effects, or as cells in x or source.");
  const table = filterTable(givenTable(options.effects, options), options.filter ?? false);
  for (const warning of [...(options.warnings ?? []), ...droppedWarnings(table.dropped)]) job?.warn(warning);
  return makeProblem(table, options);
}

/** The effects in all the cells, from their sums. The job is warned of whatever was left out. */
export function tableOfCells(cells: Cells, sums: readonly Matrix[], filter: boolean, job: Job): Filtered<Estimate> {
  const whole = estimate(sums, cells.genes);
  const unmoved = cells.genes.filter((_, i) => whole.shifts[i] === 0);
  for (const warning of cells.warnings) job.warn(warning);
  if (unmoved.length > 0)
    job.warn(`Targeting gave no shift in ${listed(unmoved)}, whose effects are therefore missing.`);
  const table = filterTable(whole, filter);
  for (const warning of droppedWarnings(table.dropped)) job.warn(warning);
  return table;
}
