// The `trend` namespace.

import { checkOptions } from "../../core/schema.js";
import { workerSource } from "../../generated/workers/trend.js";
import { Job } from "../../run/job.js";
import { runFit } from "../../run/model.js";
import { runPath } from "../../run/path.js";
import type { PathResult, TuneResult } from "../../run/results.js";
import { requireRoomForPath } from "../../run/room.js";
import { checkStart, unlessAbsent, vectorOfLength } from "../../run/start.js";
import { chooseAndRefit, scoreGrid } from "../../run/tune.js";
import { unusedInTuning, unusedOnPath } from "../../run/unused.js";
import { doubtsOfFolds } from "./discover/autocorrelation.js";
import { doubtsOfData } from "./doubts.js";
import { lambdaGrid } from "./grid.js";
import { requirePenalty } from "./minimum.js";
import { trendModel, trialModel } from "./model.js";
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
  requirePenalty(problem, [lambda]);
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
  const grid = lambdaGrid(problem, options);
  requireRoomForPath(grid, (problem.family ? 3 : 2) * problem.y.rows);
  return runPath(trendModel, problem, grid, options, job);
}

/** Chooses lambda by cross-validation on interleaved positions or blocks, and refits on all the data. */
export async function tune(input: TuneOptions): Promise<TuneResult<Fit, Setting>> {
  const options = checkOptions(tuneOptions, input, "trend.tune");
  const { folds, blocks } = options;
  const problem = makeProblem(options);
  const criterion = options.criterion ?? (problem.family ? "deviance" : "mse");
  const splits = makeSplits(problem, { criterion, folds, blocks, margin: 1 });
  const search = { problem, grid: lambdaGrid(problem, options), criterion, splits };
  const job = new Job(options, workerSource);
  job.warn(...doubtsOfData(options), ...unusedInTuning(input, criterion, true));
  const table = await scoreGrid(trialModel, search, options, job);
  const tuned = await chooseAndRefit(trendModel, search, table.rows(), options, job);
  const interleaved = typeof folds === "number" && !blocks;
  if (interleaved && tuned.fit.knots.length > 0) job.warn(...(await job.drive(doubtsOfFolds(problem))));
  return { ...tuned, warnings: job.warnings };
}
