// The `trend` namespace.

import { checkOptions } from "../../core/schema.js";
import { workerSource } from "../../generated/workers/trend.js";
import { Job } from "../../run/job.js";
import { runFit } from "../../run/model.js";
import { runPath } from "../../run/path.js";
import type { PathResult, TuneResult } from "../../run/results.js";
import { checkStart, unlessAbsent, vectorOfLength } from "../../run/start.js";
import { runTune } from "../../run/tune.js";
import { unusedInTuning, unusedOnPath } from "../../run/unused.js";
import { doubtsOfData } from "./doubts.js";
import { lambdaGrid } from "./grid.js";
import { trendModel } from "./model.js";
import {
  type FitOptions,
  fitOptions,
  type PathOptions,
  type PredictOptions,
  pathOptions,
  type TuneOptions,
  tuneOptions,
} from "./options.js";
import { makeProblem } from "./series.js";
import { makeSplits } from "./splits.js";
import type { Fit, Setting } from "./types.js";

export { discover } from "./discover/index.js";
export type { DiscoverOptions } from "./options.js";
export { predict } from "./predict.js";
export type { Discovery, Finding } from "./types.js";
export type { Fit, FitOptions, PathOptions, PredictOptions, Setting, TuneOptions };

/**
 * Fits a piecewise polynomial that places its own knots, at one penalty. It minimises
 * ½ Σ wᵢ(yᵢ − θᵢ)² + λ‖Dθ‖₁, where D takes differences of degree order + 1.
 */
export function fit(input: FitOptions): Fit {
  const options = checkOptions(fitOptions, input, "trend.fit");
  const { lambda, y } = options;
  const problem = makeProblem(options);
  const values = vectorOfLength(y.length, "rows of y");
  const start = checkStart(options.start, {
    fitted: values,
    lambda: unlessAbsent(fitOptions.lambda.check, lambda),
    ...(problem.family && { link: values }),
  });
  return runFit(trendModel, problem, { lambda }, { ...options, start }, doubtsOfData(options));
}

/** Fits trends along a grid of penalties. */
export async function path(input: PathOptions): Promise<PathResult<Fit>> {
  const options = checkOptions(pathOptions, input, "trend.path");
  const problem = makeProblem(options);
  const job = new Job(options, workerSource);
  job.warn(...doubtsOfData(options), ...unusedOnPath(input));
  return runPath(trendModel, problem, lambdaGrid(problem, options), options, job);
}

/** Chooses lambda by cross-validation on interleaved folds, and refits on all the data. */
export async function tune(input: TuneOptions): Promise<TuneResult<Fit, Setting>> {
  const options = checkOptions(tuneOptions, input, "trend.tune");
  const { criterion, folds } = options;
  const problem = makeProblem(options);
  const splits = makeSplits(problem, { criterion, folds, margin: 1 });
  const job = new Job(options, workerSource);
  job.warn(...doubtsOfData(options), ...unusedInTuning(input, criterion, true));
  return runTune(trendModel, { problem, grid: lambdaGrid(problem, options), criterion, splits }, options, job);
}
