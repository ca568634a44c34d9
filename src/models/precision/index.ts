// The `precision` namespace.

import { matrix } from "../../core/rules.js";
import { checkOptions } from "../../core/schema.js";
import { requireShape } from "../../core/shapes.js";
import { workerSource } from "../../generated/workers/precision.js";
import { Job } from "../../run/job.js";
import { runFit } from "../../run/model.js";
import { runPath } from "../../run/path.js";
import type { PathResult, TuneResult } from "../../run/results.js";
import { runTune } from "../../run/tune.js";
import { elasticNetGrid, lassoLambdaMax } from "./grid.js";
import { precisionModel } from "./model.js";
import {
  type FitOptions,
  fitOptions,
  type PathOptions,
  pathOptions,
  type TuneOptions,
  tuneOptions,
} from "./options.js";
import { makeProblem } from "./problem.js";
import { makeSplits } from "./splits.js";
import type { Fit, Setting } from "./types.js";

export { edges } from "./edges.js";
export type { Edge } from "./types.js";
export type { Fit, FitOptions, PathOptions, Setting, TuneOptions };

const MIN_RATIO = 0.01;
const TUNED_ALPHAS = [0, 0.2, 0.4, 0.6, 0.8, 1];

/**
 * Estimates a sparse precision matrix at one penalty. It minimises
 * tr(SΩ) − log det Ω + λ[(1−α)/2 ‖Ω‖² + α‖Ω‖₁], by default without the diagonal in either norm.
 */
export function fit(input: FitOptions): Fit {
  const options = checkOptions(fitOptions, input, "precision.fit");
  const { lambda, alpha, start } = options;
  const problem = makeProblem(options);
  const p = problem.s.rows;
  if (start)
    requireShape("start.precision", matrix().check(start.precision, "start.precision"), p, p, "to match the data");
  return runFit(precisionModel, problem, { lambda, alpha }, options);
}

/** Estimates precision matrices along a grid of penalties, each from the one before. */
export async function path(input: PathOptions): Promise<PathResult<Fit>> {
  const options = checkOptions(pathOptions, input, "precision.path");
  const problem = makeProblem(options);
  const grid = elasticNetGrid(options, { alphas: [1], minRatio: MIN_RATIO, lambdaMax: () => lassoLambdaMax(problem) });
  return runPath(precisionModel, problem, grid, options, new Job(options, workerSource));
}

/** Chooses lambda and alpha by cross-validation or the extended BIC, and refits on all the data. */
export async function tune(input: TuneOptions): Promise<TuneResult<Fit, Setting>> {
  const options = checkOptions(tuneOptions, input, "precision.tune");
  const problem = makeProblem(options);
  const grid = elasticNetGrid(options, {
    alphas: TUNED_ALPHAS,
    minRatio: MIN_RATIO,
    lambdaMax: () => lassoLambdaMax(problem),
  });
  return runTune(
    precisionModel,
    { problem, grid, criterion: options.criterion, splits: makeSplits(problem, options) },
    options,
    new Job(options, workerSource),
  );
}
