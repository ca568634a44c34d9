// The `trend` namespace.

import { number, vector } from "../../core/rules.js";
import { checkOptions } from "../../core/schema.js";
import { requireCount } from "../../core/shapes.js";
import { workerSource } from "../../generated/workers/trend.js";
import { Job } from "../../run/job.js";
import { runFit } from "../../run/model.js";
import { runPath } from "../../run/path.js";
import type { PathResult, TuneResult } from "../../run/results.js";
import { runTune } from "../../run/tune.js";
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
import { makeProblem } from "./problem.js";
import { makeSplits } from "./splits.js";
import type { Fit, Setting } from "./types.js";

export { predict } from "./predict.js";
export type { Fit, FitOptions, PathOptions, PredictOptions, Setting, TuneOptions };

function checkedStart(start: Fit, rows: number, lambda: number): Fit {
  const fitted = vector().check(start.fitted, "start.fitted");
  requireCount("start.fitted", fitted.length, rows, "rows of y");
  return { ...start, fitted, lambda: number({ min: 0 }).check(start.lambda ?? lambda, "start.lambda") };
}

/**
 * Fits a piecewise polynomial that places its own knots, at one penalty. It minimises
 * ½ Σ wᵢ(yᵢ − θᵢ)² + λ‖Dθ‖₁, where D takes differences of degree order + 1.
 */
export function fit(input: FitOptions): Fit {
  const options = checkOptions(fitOptions, input, "trend.fit");
  const { lambda, y } = options;
  const start = options.start && checkedStart(options.start, y.length, lambda);
  return runFit(trendModel, makeProblem(options), { lambda }, { ...options, start });
}

/** Fits trends along a grid of penalties. */
export async function path(input: PathOptions): Promise<PathResult<Fit>> {
  const options = checkOptions(pathOptions, input, "trend.path");
  const problem = makeProblem(options);
  return runPath(trendModel, problem, lambdaGrid(problem, options), options, new Job(options, workerSource));
}

/** Chooses lambda by cross-validation on interleaved folds, and refits on all the data. */
export async function tune(input: TuneOptions): Promise<TuneResult<Fit, Setting>> {
  const options = checkOptions(tuneOptions, input, "trend.tune");
  const { criterion, folds } = options;
  const problem = makeProblem(options);
  const splits = makeSplits(problem, { criterion, folds, margin: 1 });
  return runTune(
    trendModel,
    { problem, grid: lambdaGrid(problem, options), criterion, splits },
    options,
    new Job(options, workerSource),
  );
}
