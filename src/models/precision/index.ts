// The `precision` namespace.

import { checkOptions } from "../../core/schema.js";
import { workerSource } from "../../generated/workers/precision.js";
import { Job } from "../../run/job.js";
import { runFit } from "../../run/model.js";
import { runPath } from "../../run/path.js";
import type { PathResult, TuneResult } from "../../run/results.js";
import { requireRoomForPath } from "../../run/room.js";
import { checkStart, matrixOfShape } from "../../run/start.js";
import { chooseAndRefit, scoreGrid } from "../../run/tune.js";
import { unused, unusedInTuning, unusedOnPath } from "../../run/unused.js";
import { elasticNetGrid, lassoLambdaMax } from "./grid.js";
import { precisionModel, trialModel } from "./model.js";
import {
  type FitOptions,
  fitOptions,
  type PathOptions,
  pathOptions,
  type TuneOptions,
  tuneOptions,
} from "./options.js";
import { makeProblem, type Problem } from "./problem.js";
import { usableRows } from "./rows.js";
import { looseToleranceOf, makeSplits } from "./splits.js";
import type { Fit, Setting } from "./types.js";

export { discover } from "./discover/index.js";
export { edges } from "./edges.js";
export type { DiscoverOptions } from "./options.js";
export type { Discovery, Edge, Finding } from "./types.js";
export type { Fit, FitOptions, PathOptions, Setting, TuneOptions };

const MIN_RATIO = 0.01;
const TUNED_ALPHAS = [0, 0.2, 0.4, 0.6, 0.8, 1];

/** The problem, the options with the rows that it uses, and the doubts about those. */
function prepare<Options extends Parameters<typeof makeProblem>[0]>(
  given: Options,
): { options: Options; problem: Problem; warnings: string[] } {
  const { options, warnings } = usableRows(given);
  const made = makeProblem(options);
  return { options, problem: made.problem, warnings: [...warnings, ...made.warnings] };
}

/**
 * Estimates a sparse precision matrix at one penalty. It minimises
 * tr(SΩ) − log det Ω + λ[(1−α)/2 ‖Ω‖² + α‖Ω‖₁], by default without the diagonal in either norm.
 */
export function fit(input: FitOptions): Fit {
  const { options, problem, warnings } = prepare(checkOptions(fitOptions, input, "precision.fit"));
  const { lambda, alpha } = options;
  const p = problem.s.rows;
  const start = checkStart(options.start, { precision: matrixOfShape(p, p, "to match the data") });
  return runFit(precisionModel, problem, { lambda, alpha }, { ...options, start }, warnings);
}

/** Estimates precision matrices along a grid of penalties, each from the one before. */
export async function path(input: PathOptions): Promise<PathResult<Fit>> {
  const { options, problem, warnings } = prepare(checkOptions(pathOptions, input, "precision.path"));
  const grid = elasticNetGrid(options, { alphas: [1], minRatio: MIN_RATIO, lambdaMax: () => lassoLambdaMax(problem) });
  requireRoomForPath(grid, 2 * problem.s.data.length);
  const job = new Job(options, workerSource);
  job.warn(...warnings, ...unusedOnPath(input));
  return runPath(precisionModel, problem, grid, options, job);
}

/** Chooses lambda and alpha by cross-validation or the extended BIC, and refits on all the data. */
export async function tune(input: TuneOptions): Promise<TuneResult<Fit, Setting>> {
  const { options, problem, warnings } = prepare(checkOptions(tuneOptions, input, "precision.tune"));
  const grid = elasticNetGrid(options, {
    alphas: TUNED_ALPHAS,
    minRatio: MIN_RATIO,
    lambdaMax: () => lassoLambdaMax(problem),
  });
  const { criterion } = options;
  const job = new Job(options, workerSource);
  job.warn(...warnings, ...unusedInTuning(input, criterion, criterion !== "ebic"));
  if (criterion !== "ebic") job.warn(...unused(input, `under the criterion "${criterion}"`, "ebicGamma"));
  const search = {
    problem,
    grid,
    criterion,
    splits: makeSplits(problem, options),
    looseTolerance: looseToleranceOf(problem, criterion),
  };
  const table = await scoreGrid(trialModel, search, options, job);
  return chooseAndRefit(precisionModel, search, table.rows(), options, job);
}
