// The `cluster` namespace.

import { InputError } from "../../core/errors.js";
import { type Checked, checkOptions } from "../../core/schema.js";
import { workerSource } from "../../generated/workers/cluster.js";
import { Job } from "../../run/job.js";
import { runFit } from "../../run/model.js";
import { runPath } from "../../run/path.js";
import type { PathResult, TuneResult } from "../../run/results.js";
import { requireRoomForPath } from "../../run/room.js";
import { finish } from "../../run/steps.js";
import { unusedInTuning, unusedOnPath } from "../../run/unused.js";
import { tuningDoubts } from "./doubts.js";
import { clusterGrid, defaultGamma2s, givenPenalties } from "./grid.js";
import { clusterModel } from "./model.js";
import {
  type FitOptions,
  fitOptions,
  type PathOptions,
  pathOptions,
  type TuneOptions,
  tuneOptions,
} from "./options.js";
import { type DataSettings, makeProblem, withMethod } from "./problem.js";
import { UsedRows } from "./rows.js";
import { drawSamples, tuneByStability } from "./stability.js";
import { startFor } from "./start.js";
import { tuneToTarget } from "./target.js";
import type { Fit, Setting } from "./types.js";

export { dendrogram } from "./dendrogram.js";
export { discover } from "./discover/index.js";
export { neighbors } from "./neighbors.js";
export type { DendrogramOptions, DiscoverOptions, NeighborsOptions, PredictOptions } from "./options.js";
export { predict } from "./predict.js";
export { adjustedRandIndex } from "./rand.js";
export type { Dendrogram, Discovery, Finding, Merge, State } from "./types.js";
export type { Fit, FitOptions, PathOptions, Setting, TuneOptions };

/** The rows to use, and the options for those. */
function prepare<Options extends DataSettings>(given: Options): { used: UsedRows; options: Options } {
  const used = new UsedRows(given);
  return { used, options: used.restrict(withMethod(given)) };
}

/**
 * Clusters the rows of x at one pair of penalties. With X centred by column, it minimises
 * ½‖X − A‖² + γ₁ Σ wᵢⱼ‖Aᵢ − Aⱼ‖ + γ₂ Σ u_f‖A._f‖ over the centroids A.
 */
export function fit(input: FitOptions): Fit {
  const given = checkOptions(fitOptions, input, "cluster.fit");
  const { used, options } = prepare(given);
  const { gamma1, gamma2 } = options;
  const { kept, warnings } = used.complete;
  const start = startFor(options.start, given.x, kept);
  const problem = { ...finish(makeProblem(options)), keepsState: true };
  return used.restore(runFit(clusterModel, problem, { gamma1, gamma2 }, { ...options, start }, warnings));
}

/** Clusters along a grid of penalties, by default from nearly all rows apart to one cluster. */
export async function path(input: PathOptions): Promise<PathResult<Fit>> {
  const { used, options } = prepare(checkOptions(pathOptions, input, "cluster.path"));
  const { gamma1s, gamma2s = [0] } = givenPenalties(options);
  const job = new Job(options, workerSource);
  job.warn(...used.complete.warnings, ...unusedOnPath(input));
  const problem = await job.drive(makeProblem(options));
  const grid = await job.drive(clusterGrid(problem, gamma1s, gamma2s, options));
  requireRoomForPath(grid, problem.x.data.length + (problem.keepsState ? 2 * problem.edges.rows * problem.x.cols : 0));
  const { fits, warnings } = await runPath(clusterModel, problem, grid, options, job);
  return { fits: fits.map((fit) => used.restore(fit)), warnings };
}

function checkCriterion({ criterion, clusters, x }: Checked<typeof tuneOptions>): void {
  if (criterion === "clusters" && !clusters)
    throw new InputError('The criterion "clusters" needs the option clusters.');
  if (criterion === "stability" && clusters)
    throw new InputError('Give clusters or the criterion "stability", not both.');
  if (clusters && clusters > x.rows)
    throw new InputError(`clusters must be at most the number of rows, ${x.rows}, but is ${clusters}.`);
}

/** Chooses both penalties, to give `clusters` clusters or else the clustering that is most stable under resampling. */
export async function tune(input: TuneOptions): Promise<TuneResult<Fit, Setting>> {
  const { used, options } = prepare(checkOptions(tuneOptions, input, "cluster.tune"));
  const { clusters } = options;
  const { gamma1s, gamma2s } = givenPenalties(options);
  checkCriterion(options);
  const samples = clusters ? [] : drawSamples(options);
  const job = new Job(options, workerSource);
  job.warn(...used.complete.warnings, ...unusedInTuning(input, clusters ? "clusters" : "stability", !clusters));
  const problem = await job.drive(makeProblem(options));
  const grid = await job.drive(clusterGrid(problem, gamma1s, gamma2s ?? defaultGamma2s(problem), options));
  const tuned = clusters
    ? await tuneToTarget({ problem, grid, clusters, openBelow: !gamma1s }, options, job)
    : await tuneByStability(problem, grid, samples, options, job);
  return { ...tuned, fit: used.restore(tuned.fit), warnings: [...tuned.warnings, ...tuningDoubts(tuned, clusters)] };
}
