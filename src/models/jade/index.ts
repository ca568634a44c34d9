// The `jade` namespace.

import { number, vector } from "../../core/rules.js";
import { type Checked, checkOptions } from "../../core/schema.js";
import { workerSource } from "../../generated/workers/jade.js";
import { Job } from "../../run/job.js";
import { runFit } from "../../run/model.js";
import { runPath } from "../../run/path.js";
import type { PathResult, TuneResult } from "../../run/results.js";
import { requireRoomForPath } from "../../run/room.js";
import { checkStart, type FieldCheck, matrixOfShape, unlessAbsent } from "../../run/start.js";
import { finish } from "../../run/steps.js";
import { runTune } from "../../run/tune.js";
import { unusedInTuning, unusedOnPath } from "../../run/unused.js";
import { requireCurveMemory, requireObserved } from "../trend/problem.js";
import { makeSplits } from "../trend/splits.js";
import { makePlan } from "./grid.js";
import { jadeModel } from "./model.js";
import {
  type dataOptions,
  type FitOptions,
  fitOptions,
  type PathOptions,
  pathOptions,
  type TuneOptions,
  tuneOptions,
} from "./options.js";
import { cellWeights, makeProblem, type Problem, perGroup } from "./problem.js";
import { doubtRegions } from "./regions.js";
import { gammaGrid, withOwnLambdas } from "./search.js";
import { chooseLambda } from "./smoothing.js";
import type { Fit, Setting } from "./types.js";

export { bootstrapVariance } from "./bootstrap.js";
export { discover } from "./discover/index.js";
export type {
  BootstrapOptions,
  CountOptions,
  DiscoverOptions,
  FitWindowsOptions,
  PermuteOptions,
  RegionOptions,
  WindowOptions,
} from "./options.js";
export { permute } from "./permute.js";
export { regions } from "./regions.js";
export { fromCounts } from "./replicates.js";
export type {
  Bootstrap,
  Discovery,
  Finding,
  Permutations,
  Profile,
  Proportions,
  Region,
  Regions,
  Window,
  WindowFits,
} from "./types.js";
export { fitWindows, windows } from "./windows.js";
export type { Fit, FitOptions, PathOptions, Setting, TuneOptions };

function checkedProblem(options: Checked<typeof dataOptions>): Problem {
  const { y, order } = options;
  requireCurveMemory(y.rows, y.cols, order);
  return requireObserved(makeProblem({ y, weights: cellWeights(options) }, options));
}

function checkedStart(start: Fit | undefined, { y }: Problem): Fit | undefined {
  const lambda: FieldCheck<number[]> = (value, name) =>
    perGroup(name, [...vector({ min: 0 }).check(value, name)], y.cols);
  return checkStart(start, {
    fitted: matrixOfShape(y.rows, y.cols, "to match y"),
    lambda: unlessAbsent(lambda, perGroup("start.lambda", 0, y.cols)),
    gamma: unlessAbsent(number({ min: 0 }).check, 0),
  });
}

/**
 * Fits a smooth curve to each group, and fuses the curves where the groups do not differ. It minimises
 * Σₖ [nₖ/2 Σᵢ ((yᵢₖ − θᵢₖ)/sᵢₖ)² + λₖ‖Dθₖ‖₁] + γ Σⱼ<ₗ Σᵢ wᵢ,ⱼₗ |θᵢⱼ − θᵢₗ|.
 */
export function fit(input: FitOptions): Fit {
  const options = checkOptions(fitOptions, input, "jade.fit");
  const problem = checkedProblem(options);
  const start = checkedStart(options.start, problem);
  const plan = makePlan(options, problem.y.cols);
  const lambda = plan.lambdas?.[0] ?? finish(chooseLambda(problem, plan));
  return runFit(jadeModel, problem, { lambda, gamma: options.gamma }, { ...options, start });
}

/** Fits the groups along a grid of gamma, by default from 0 to full fusion. */
export async function path(input: PathOptions): Promise<PathResult<Fit>> {
  const options = checkOptions(pathOptions, input, "jade.path");
  const problem = checkedProblem(options);
  const plan = makePlan(options, problem.y.cols);
  const job = new Job(options, workerSource);
  job.warn(...unusedOnPath(input));
  const grid = await job.drive(gammaGrid(problem, plan));
  requireRoomForPath(grid, problem.y.data.length + problem.pairWeights.data.length + problem.y.rows);
  return runPath(jadeModel, problem, grid, options, job);
}

/** Chooses gamma by cross-validation on cells that are staggered across the groups, and refits on all the data. */
export async function tune(input: TuneOptions): Promise<TuneResult<Fit, Setting>> {
  const options = checkOptions(tuneOptions, input, "jade.tune");
  const { criterion, folds, order } = options;
  const problem = checkedProblem(options);
  const plan = makePlan(options, problem.y.cols);
  const folded = makeSplits(problem, { criterion, folds, margin: order + 1 });
  const job = new Job(options, workerSource);
  job.warn(...unusedInTuning(input, criterion, true));
  const splits = await job.drive(withOwnLambdas(folded, plan));
  const grid = { ...(await job.drive(gammaGrid(problem, plan))), saturated: !plan.gammas && !plan.gammaMax };
  const result = await runTune(jadeModel, { problem, grid, criterion, splits }, options, job);
  return { ...result, warnings: [...result.warnings, ...doubtRegions([result.fit])] };
}
