// The `pliable` namespace.

import { checkOptions } from "../../core/schema.js";
import { requireShape } from "../../core/shapes.js";
import { workerSource } from "../../generated/workers/pliable.js";
import { Job } from "../../run/job.js";
import { runFit } from "../../run/model.js";
import { runPath } from "../../run/path.js";
import type { PathResult, TuneResult } from "../../run/results.js";
import { runTune } from "../../run/tune.js";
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
import { checkCoefficients } from "./predict.js";
import { makeProblem, type Problem } from "./problem.js";
import { makeSplits } from "./splits.js";
import type { Fit, Setting } from "./types.js";

export { predict } from "./predict.js";
export { tree } from "./tree.js";
export type { TreeNode } from "./types.js";
export type { Fit, FitOptions, PathOptions, PredictOptions, Setting, TreeOptions, TuneOptions };

function checkStart(start: Fit, { x, z, y }: Problem): Fit {
  const checked = checkCoefficients("start", start);
  requireShape("start.beta", checked.beta, x.cols, y.cols, "to match the predictors and responses");
  requireShape("start.theta0", checked.theta0, z.cols, y.cols, "to match the modifiers and responses");
  return { ...start, ...checked };
}

/**
 * Regresses several responses on predictors whose effects may vary with the modifiers z, at one
 * penalty. An interaction enters only with its main effect, and related responses share predictors.
 */
export function fit(input: FitOptions): Fit {
  const options = checkOptions(fitOptions, input, "pliable.fit");
  const { lambda, alpha, start } = options;
  const problem = makeProblem(options);
  requireOnePerResponse("lambda", lambda, problem);
  const setting = makeSetting(lambda, alpha, options);
  return runFit(pliableModel, problem, setting, { ...options, start: start && checkStart(start, problem) });
}

/** Fits pliable lassos along a grid of penalties, each from the one before. */
export async function path(input: PathOptions): Promise<PathResult<Fit>> {
  const options = checkOptions(pathOptions, input, "pliable.path");
  const job = new Job(options, workerSource);
  const problem = makeProblem(options);
  return runPath(pliableModel, problem, await learnGrid(problem, options, job), options, job);
}

/** Chooses the penalties by cross-validation, and refits on all the data. */
export async function tune(input: TuneOptions): Promise<TuneResult<Fit, Setting>> {
  const options = checkOptions(tuneOptions, input, "pliable.tune");
  const job = new Job(options, workerSource);
  const problem = makeProblem(options);
  const splits = makeSplits(problem, options);
  const grid = await learnGrid(problem, options, job);
  return runTune(pliableModel, { problem, grid, criterion: options.criterion, splits }, options, job);
}
