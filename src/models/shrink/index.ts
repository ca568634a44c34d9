// The `shrink` namespace.

import { checkOptions } from "../../core/schema.js";
import { workerSource } from "../../generated/workers/shrink.js";
import { coded, prepareRegressors } from "../../prepare/regressors.js";
import { Job } from "../../run/job.js";
import { runFit } from "../../run/model.js";
import { runPath } from "../../run/path.js";
import type { PathResult, TuneResult } from "../../run/results.js";
import { requireRoomForPath } from "../../run/room.js";
import { runTune } from "../../run/tune.js";
import { unusedInTuning, unusedOnPath } from "../../run/unused.js";
import { looseToleranceOf } from "../precision/splits.js";
import { regressionWarnings } from "./doubts.js";
import { shrinkGrid } from "./grid.js";
import { asPrecision, isPlain, shrinkModel } from "./model.js";
import {
  type FitOptions,
  fitOptions,
  type PathOptions,
  pathOptions,
  type TuneOptions,
  tuneOptions,
} from "./options.js";
import { makeProblem, usableStart } from "./problem.js";
import { makeSplits } from "./splits.js";
import type { Fit, Setting } from "./types.js";

export type { PredictOptions } from "./options.js";
export { predict } from "./predict.js";
export type { Fit, FitOptions, PathOptions, Setting, TuneOptions };

/**
 * Estimates a precision matrix Ω whose characteristic R = AΩB − C is sparse, at one penalty. It
 * minimises tr(SΩ) − log det Ω + λ[(1−α)/2 ‖R‖² + α‖R‖₁].
 */
export function fit(input: FitOptions): Fit {
  const { options, coding, warnings } = prepareRegressors(checkOptions(fitOptions, input, "shrink.fit"));
  const { lambda, alpha } = options;
  const problem = makeProblem(options);
  const start = usableStart(options.start, problem);
  return coded(runFit(shrinkModel, problem, { lambda, alpha }, { ...options, start }, warnings), coding);
}

/** Estimates precision matrices along a grid of penalties, each from the one before. */
export async function path(input: PathOptions): Promise<PathResult<Fit>> {
  const { options, coding, warnings } = prepareRegressors(checkOptions(pathOptions, input, "shrink.path"));
  const problem = makeProblem(options);
  const job = new Job(options, workerSource);
  job.warn(...warnings, ...unusedOnPath(input));
  const grid = shrinkGrid(problem, options);
  requireRoomForPath(grid, 2 * problem.s.data.length + 2 * problem.outline.rows * problem.outline.cols);
  const result = await runPath(shrinkModel, problem, grid, options, job);
  return { ...result, fits: result.fits.map((each) => coded(each, coding)) };
}

/** Chooses the penalty by cross-validation, and refits on all the data. */
export async function tune(input: TuneOptions): Promise<TuneResult<Fit, Setting>> {
  const { options, coding, warnings } = prepareRegressors(checkOptions(tuneOptions, input, "shrink.tune"));
  const criterion = options.criterion ?? (options.y ? "mse" : "loglik");
  const problem = makeProblem(options);
  const job = new Job(options, workerSource);
  job.warn(...warnings, ...unusedInTuning(input, criterion, true), ...regressionWarnings(options));
  const splits = makeSplits(criterion, options, job);
  // A loose first pass repays precision's solvers. It cost shrink's own 20% on `scale-shrink-wide`.
  const looseTolerance = isPlain(problem) ? looseToleranceOf(asPrecision(problem), criterion) : undefined;
  const tuned = await runTune(
    shrinkModel,
    { problem, grid: shrinkGrid(problem, options), criterion, splits, looseTolerance },
    options,
    job,
  );
  return { ...tuned, fit: coded(tuned.fit, coding) };
}
