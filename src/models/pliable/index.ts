// The `pliable` namespace.

import { checkOptions } from "../../core/schema.js";
import { workerSource } from "../../generated/workers/pliable.js";
import { coded, prepareRegressors } from "../../prepare/regressors.js";
import { Job } from "../../run/job.js";
import { runFit } from "../../run/model.js";
import { runPath } from "../../run/path.js";
import type { PathResult, TuneResult } from "../../run/results.js";
import { requireRoomForPath } from "../../run/room.js";
import { checkStart } from "../../run/start.js";
import { runTune } from "../../run/tune.js";
import { unusedInTuning, unusedOnPath } from "../../run/unused.js";
import { roundingWarnings, unitWarnings } from "./doubts.js";
import { learnGrid, makeSetting, requireOnePerResponse } from "./grid.js";
import { pliableModel } from "./model.js";
import {
  type FitOptions,
  fitOptions,
  type PathOptions,
  type PredictOptions,
  pathOptions,
  type TreeOptions,
  type TuneOptions,
  tuneOptions,
} from "./options.js";
import { coefficientChecks } from "./predict.js";
import { makeProblem } from "./problem.js";
import { makeSplits } from "./splits.js";
import type { Fit, Setting } from "./types.js";

export { discover } from "./discover/index.js";
export type { DiscoverOptions } from "./options.js";
export { predict } from "./predict.js";
export { tree } from "./tree.js";
export type { Discovery, Finding, TreeNode } from "./types.js";
export type { Fit, FitOptions, PathOptions, PredictOptions, Setting, TreeOptions, TuneOptions };

/**
 * Regresses several responses on predictors whose effects may vary with the modifiers z, at one
 * penalty. An interaction enters only with its main effect, and related responses share predictors.
 */
export function fit(input: FitOptions): Fit {
  const { options, coding, warnings } = prepareRegressors(checkOptions(fitOptions, input, "pliable.fit"));
  const { x, z, y, lambda, alpha } = options;
  const problem = makeProblem(options);
  requireOnePerResponse("lambda", lambda, problem);
  const setting = makeSetting(lambda, alpha, options);
  const start = checkStart(options.start, coefficientChecks(x.cols, z.cols, y.cols));
  const result = coded(runFit(pliableModel, problem, setting, { ...options, start }), coding);
  warnings.push(...roundingWarnings([result], options.tolerance));
  return warnings.length > 0 ? { ...result, warnings } : result;
}

/** Fits pliable lassos along a grid of penalties, each from the one before. */
export async function path(input: PathOptions): Promise<PathResult<Fit>> {
  const { options, coding, warnings } = prepareRegressors(checkOptions(pathOptions, input, "pliable.path"));
  const job = new Job(options, workerSource);
  const problem = makeProblem(options);
  job.warn(...warnings, ...unusedOnPath(input));
  const grid = await learnGrid(problem, options, job);
  requireRoomForPath(grid, problem.x.cols * (problem.z.cols + 1) * problem.y.cols);
  const result = await runPath(pliableModel, problem, grid, options, job);
  job.warn(...roundingWarnings(result.fits, options.tolerance));
  return { fits: result.fits.map((each) => coded(each, coding)), warnings: job.warnings };
}

/** Chooses the penalties by cross-validation, and refits on all the data. */
export async function tune(input: TuneOptions): Promise<TuneResult<Fit, Setting>> {
  const { options, coding, warnings } = prepareRegressors(checkOptions(tuneOptions, input, "pliable.tune"));
  const job = new Job(options, workerSource);
  const problem = makeProblem(options);
  const { criterion } = options;
  job.warn(...warnings, ...unusedInTuning(input, criterion, true), ...unitWarnings(problem.y));
  const splits = makeSplits(problem, options);
  const grid = await learnGrid(problem, options, job);
  const tuned = await runTune(pliableModel, { problem, grid, criterion, splits }, options, job);
  job.warn(...roundingWarnings([tuned.fit], options.tolerance));
  return { ...tuned, fit: coded(tuned.fit, coding), warnings: job.warnings };
}
