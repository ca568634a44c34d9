// How often the folds agree on each edge.
import type { Job } from "../../run/job.js";
import { chooseAndRefit, type Search, scoreGrid, type TuneSettings } from "../../run/tune.js";
import { inspreModel } from "./model.js";
import type { Problem } from "./problem.js";
import type { Holdout } from "./score.js";
import type { Setting, Tuned } from "./types.js";

/** `runTune`, with the edges' stability. It is NaN at a setting where a fold has no minimum. */
export async function tuneWithStability(
  search: Search<Problem, Setting, Holdout>,
  options: TuneSettings,
  job: Job,
): Promise<Tuned> {
  const table = await scoreGrid(inspreModel, search, options, job);
  const tuned = await chooseAndRefit(inspreModel, { ...search, warmRefit: true }, table.rows(), options, job);
  job.warn(...(tuned.fit.warnings ?? []));

  const { r } = search.problem;
  const shares = (index: number): Float64Array => {
    const folds = table.scoredAt(index);
    const counts = new Float64Array(r.data.length);
    for (const { support } of folds) for (let k = 0; k < counts.length; k++) counts[k] += support[k];
    return counts.map((count) => count / folds.length);
  };
  const pairs = Math.max(r.data.length - r.rows, 1);
  return {
    ...tuned,
    warnings: job.warnings,
    grid: tuned.grid.map((row, index) => ({
      ...row,
      instability: shares(index).reduce((sum, share) => sum + 2 * share * (1 - share), 0) / pairs,
    })),
    stability: { ...r, data: shares(tuned.rule === "min" ? tuned.best : tuned.oneSE) },
  };
}
