// Tuning by a number of clusters.
import type { Grid } from "../../core/grid.js";
import type { Job } from "../../run/job.js";
import { makeChain, warnOfFailures } from "../../run/path.js";
import { runTasks } from "../../run/pool.js";
import type { TuneResult } from "../../run/results.js";
import { gridRow } from "../../run/select.js";
import type { TuneSettings } from "../../run/tune.js";
import { compareTrials, huntTask, type Trial } from "./bisect.js";
import type { Problem } from "./problem.js";
import type { Fit, Setting } from "./types.js";

export interface Target {
  problem: Problem;
  grid: Grid<Setting>;
  clusters: number;
  /** The grid is the default one, so the search may go below it. */
  openBelow: boolean;
}

/** Runs every chain, and bisects where one steps over the target. The settings that this adds follow the grid's own. */
export async function tuneToTarget(
  { problem, grid, ...goal }: Target,
  options: TuneSettings,
  job: Job,
): Promise<TuneResult<Fit, Setting>> {
  job.expect(grid.settings.length);
  const inputs = grid.chains.map((chain) => () => ({
    ...makeChain(problem, grid, chain, options),
    ...goal,
    warmStart: options.warmStart,
  }));
  const catches = await runTasks(huntTask, inputs, job);

  const trials = new Array<Trial>(grid.settings.length);
  for (const [c, chain] of grid.chains.entries()) {
    for (const [k, trial] of catches[c].trials.entries()) trials[chain[k] ?? trials.length] = trial;
  }
  warnOfFailures(job, "fits", trials);
  const { fit, best: chosen } = catches.reduce((a, b) => (compareTrials(b.best, a.best) < 0 ? b : a));
  if (chosen.excess !== 0)
    job.warn(`No setting gives ${goal.clusters} clusters. The nearest number is ${fit.clusters}.`);
  const best = trials.indexOf(chosen);
  const rows = trials.map(({ setting, excess }) => gridRow(setting, [Math.abs(excess)], false));
  return { fit, grid: rows, best, oneSE: best, criterion: "clusters", rule: options.rule, warnings: job.warnings };
}
