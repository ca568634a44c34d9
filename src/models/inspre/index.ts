// The `inspre` namespace.

import { matrix } from "../../core/rules.js";
import { atMostOne, checkOptions } from "../../core/schema.js";
import { requireShape } from "../../core/shapes.js";
import { workerSource } from "../../generated/workers/inspre.js";
import { Job } from "../../run/job.js";
import { runFit } from "../../run/model.js";
import { runPath } from "../../run/path.js";
import type { PathResult } from "../../run/results.js";
import { makeCells } from "./cells.js";
import { givenCells, problemOfMatrix, tableOfCells } from "./data.js";
import { inspreGrid } from "./grid.js";
import { inspreModel } from "./model.js";
import {
  type EffectsOptions,
  effectsOptions,
  type FitOptions,
  fitOptions,
  type PathOptions,
  pathOptions,
  type TuneOptions,
  tuneOptions,
} from "./options.js";
import { PERCENT } from "./pass.js";
import { makeProblem, type Problem, settle } from "./problem.js";
import { planFolds, type Splits, splitCells, splitEntries } from "./splits.js";
import { tuneWithStability } from "./stability.js";
import { sumCells, wholePlan } from "./sums.js";
import type { Effects, Fit, Tuned } from "./types.js";

export { edges } from "./edges.js";
export { guideEffects } from "./guides.js";
export type { GuideOptions, WeightsOptions } from "./options.js";
export type { CellCounts, CellSource, Edge, GuideEffect, Setting } from "./types.js";
export { weights } from "./weights.js";
export type { Effects, EffectsOptions, Fit, FitOptions, PathOptions, Tuned, TuneOptions };

/** Estimates each targeted gene's total effect on every other, in one pass over the cells. */
export async function effects(input: EffectsOptions): Promise<Effects> {
  const options = checkOptions(effectsOptions, input, "inspre.effects");
  const job = new Job(options, workerSource);
  const cells = makeCells(options);
  const sums = await sumCells(cells, wholePlan(cells), job, PERCENT);
  const { effects, standardErrors, dropped } = tableOfCells(cells, sums, options.filter ?? true, job);
  return { effects, standardErrors, dropped, counts: cells.counts, warnings: job.warnings };
}

/**
 * Estimates a network of direct effects from total effects R, at one penalty. It finds a local minimum of
 * ½ Σ Wᵢⱼ(Rᵢⱼ − Uᵢⱼ)² + λ Σᵢ≠ⱼ |Vᵢⱼ| − γ log |det V|, where UV = I.
 */
export function fit(input: FitOptions): Fit {
  const options = settle(checkOptions(fitOptions, input, "inspre.fit"));
  atMostOne(options, "gamma", "gammaRatio");
  const { lambda, gamma = 0, gammaRatio } = options;
  const problem = problemOfMatrix(options);
  const start = options.start && { ...options.start, v: matrix().check(options.start.v, "start.v") };
  if (start) requireShape("start.v", start.v, problem.r.rows, problem.r.cols, "to match the effects");
  const setting = gammaRatio === undefined ? { lambda, gamma } : { lambda, gammaRatio };
  return runFit(inspreModel, problem, setting, { ...options, start });
}

/** Estimates networks along a grid of penalties, each from the one before. It takes effects or cells. */
export async function path(input: PathOptions): Promise<PathResult<Fit>> {
  const options = settle(checkOptions(pathOptions, input, "inspre.path"));
  const job = new Job(options, workerSource);
  const fits = inspreGrid(options).settings.length;
  const cells = givenCells(options);
  let problem: Problem;
  if (cells) {
    job.foresee(2 * fits);
    const sums = await sumCells(cells, wholePlan(cells), job, fits);
    problem = makeProblem(tableOfCells(cells, sums, options.filter ?? true, job), options);
  } else problem = problemOfMatrix(options, job);
  return runPath(inspreModel, problem, inspreGrid(options, problem.r), options, job);
}

/** Chooses lambda on held-out cells, or on held-out entries of a matrix, and refits on all the data. */
export async function tune(input: TuneOptions): Promise<Tuned> {
  const options = settle(checkOptions(tuneOptions, input, "inspre.tune"));
  const job = new Job(options, workerSource);
  const fits = inspreGrid(options).settings.length;
  const cells = givenCells(options);
  const { criterion = cells ? "network" : "effects" } = options;
  const search = (problem: Problem, splits: Splits): Promise<Tuned> =>
    tuneWithStability({ problem, splits, criterion, grid: inspreGrid(options, problem.r) }, options, job);
  if (!cells) {
    const problem = problemOfMatrix(options, job);
    return search(problem, splitEntries(problem, options));
  }
  const plan = planFolds(cells, options);
  job.foresee(fits * (plan.count + 1) + 1);
  const sums = await sumCells(cells, plan, job, fits);
  const table = tableOfCells(cells, sums, options.filter ?? true, job);
  return search(makeProblem(table, options), splitCells(sums, cells.genes, table.kept, options));
}
