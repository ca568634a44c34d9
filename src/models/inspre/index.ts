// The `inspre` namespace.

import { atMostOne, checkOptions } from "../../core/schema.js";
import { workerSource } from "../../generated/workers/inspre.js";
import { Job } from "../../run/job.js";
import { runFit } from "../../run/model.js";
import { runPath } from "../../run/path.js";
import type { PathResult } from "../../run/results.js";
import { requireRoomForPath } from "../../run/room.js";
import { controlOf } from "../../run/solve.js";
import { checkStart, matrixOfShape } from "../../run/start.js";
import { unusedInTuning, unusedOnPath } from "../../run/unused.js";
import { makeCells } from "./cells.js";
import { givenCells, problemOfMatrix, tableOfCells } from "./data.js";
import { flatGridWarnings, inspreGrid } from "./grid.js";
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

export { discover } from "./discover/index.js";
export { edges } from "./edges.js";
export { guideEffects } from "./guides.js";
export type { DiscoverOptions, GuideOptions, WeightsOptions } from "./options.js";
export type { CellCounts, CellSource, Discovery, Edge, Finding, GuideEffect, Setting } from "./types.js";
export { weights } from "./weights.js";
export type { Effects, EffectsOptions, Fit, FitOptions, PathOptions, Tuned, TuneOptions };

/** Estimates each targeted gene's total effect on every other, in one pass over the cells. */
export async function effects(input: EffectsOptions): Promise<Effects> {
  const options = checkOptions(effectsOptions, input, "inspre.effects");
  const job = new Job(options, workerSource);
  const cells = makeCells(options);
  const { sums, counts } = await sumCells(cells, wholePlan(cells), job, PERCENT);
  const { effects, standardErrors, dropped } = tableOfCells(cells, sums, options.filter ?? true, job);
  return { effects, standardErrors, dropped, counts, warnings: job.warnings };
}

/**
 * Estimates a network of direct effects from total effects R, at one penalty. It finds a local minimum of
 * ½ Σ Wᵢⱼ(Rᵢⱼ − Uᵢⱼ)² + λ Σᵢ≠ⱼ |Vᵢⱼ| − γ log |det V|, where UV = I.
 */
export function fit(input: FitOptions): Fit {
  const options = settle(checkOptions(fitOptions, input, "inspre.fit"), input);
  atMostOne(options, "gamma", "gammaRatio");
  const { lambda, gamma = 0, gammaRatio } = options;
  const { problem, warnings } = problemOfMatrix(options);
  const start = checkStart(options.start, { v: matrixOfShape(problem.r.rows, problem.r.cols, "to match the effects") });
  const setting = gammaRatio === undefined ? { lambda, gamma } : { lambda, gammaRatio };
  const fit = runFit(inspreModel, problem, setting, { ...options, start });
  return warnings.length > 0 ? { ...fit, warnings: [...warnings, ...(fit.warnings ?? [])] } : fit;
}

/** Estimates networks along a grid of penalties, each from the one before. It takes effects or cells. */
export async function path(input: PathOptions): Promise<PathResult<Fit>> {
  const options = settle(checkOptions(pathOptions, input, "inspre.path"), input);
  const job = new Job(options, workerSource);
  const fits = inspreGrid(options).settings.length;
  const cells = givenCells(options, controlOf(options).method);
  job.warn(...unusedOnPath(input));
  let problem: Problem;
  if (cells) {
    job.foresee(2 * fits);
    const { sums } = await sumCells(cells, wholePlan(cells), job, fits);
    problem = makeProblem(tableOfCells(cells, sums, options.filter ?? true, job), options);
  } else {
    const made = problemOfMatrix(options);
    job.warn(...made.warnings);
    problem = made.problem;
  }
  const grid = inspreGrid(options, problem);
  requireRoomForPath(grid, 3 * problem.r.data.length);
  const result = await runPath(inspreModel, problem, grid, options, job);
  job.warn(...(result.fits.find((fit) => fit.warnings)?.warnings ?? []));
  return { ...result, warnings: job.warnings };
}

/** Chooses lambda on held-out cells, or on held-out entries of a matrix, and refits on all the data. */
export async function tune(input: TuneOptions): Promise<Tuned> {
  const options = settle(checkOptions(tuneOptions, input, "inspre.tune"), input);
  const job = new Job(options, workerSource);
  const fits = inspreGrid(options).settings.length;
  const cells = givenCells(options, controlOf(options).method);
  const { criterion = cells ? "network" : "effects" } = options;
  job.warn(...unusedInTuning(input, criterion, true));
  const search = (problem: Problem, splits: Splits): Promise<Tuned> => {
    const grid = inspreGrid(options, problem);
    job.warn(...flatGridWarnings(grid, problem));
    return tuneWithStability({ problem, splits, criterion, grid }, options, job);
  };
  if (!cells) {
    const { problem, warnings } = problemOfMatrix(options);
    job.warn(...warnings);
    return search(problem, splitEntries(problem, options));
  }
  const plan = planFolds(cells, options);
  job.foresee(fits * (plan.count + 1) + 1);
  const { sums } = await sumCells(cells, plan, job, fits);
  const table = tableOfCells(cells, sums, options.filter ?? true, job);
  return search(makeProblem(table, options), splitCells(sums, cells.genes, table.kept, options));
}
