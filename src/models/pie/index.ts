// The `pie` namespace.

import { copyOf } from "../../core/copy.js";
import { checkOptions } from "../../core/schema.js";
import { pieWasm } from "../../generated/modules/pie.js";
import { workerSource } from "../../generated/workers/pie.js";
import { coded, prepareRegressors } from "../../prepare/regressors.js";
import { Job } from "../../run/job.js";
import { runFit } from "../../run/model.js";
import { runPath } from "../../run/path.js";
import type { PathResult, TuneResult } from "../../run/results.js";
import { requireRoomForPath } from "../../run/room.js";
import { checkStart, vectorOfLength } from "../../run/start.js";
import { chooseAndRefit, scoreGrid } from "../../run/tune.js";
import { unusedInTuning, unusedOnPath } from "../../run/unused.js";
import { withArena } from "../../wasm/arena.js";
import { mainEffectWarnings } from "./doubts.js";
import { learnGrid } from "./grid.js";
import { pieModel } from "./model.js";
import {
  type FitOptions,
  fitOptions,
  type PathOptions,
  type PredictOptions,
  pathOptions,
  type TuneOptions,
  tuneOptions,
} from "./options.js";
import { checkTerms } from "./predict.js";
import { makeProblem, type Problem } from "./problem.js";
import { leastSquares, termLimit } from "./regression.js";
import { foldSplits, wholeSplit } from "./splits.js";
import type { Fit, Refit, Setting } from "./types.js";

export { discover } from "./discover/index.js";
export type { DiscoverOptions } from "./options.js";
export { predict } from "./predict.js";
export type { Discovery, Finding, Term } from "./types.js";
export type { Fit, FitOptions, PathOptions, PredictOptions, Refit, Setting, TuneOptions };

/**
 * Finds the products xᵢxⱼ that predict y, at one penalty. It minimises
 * tr(ΩᵀSΩS) − tr(ΩΛ) + λ‖Ω‖₁, where Λ is the mean of (y − ȳ)xxᵀ and x is centred.
 */
export function fit(input: FitOptions): Fit {
  const { options, coding, warnings } = prepareRegressors(checkOptions(fitOptions, input, "pie.fit"));
  const { x, lambda } = options;
  const problem = makeProblem(options);
  const start = checkStart(options.start, {
    means: vectorOfLength(x.cols, "columns of x"),
    terms: (terms, name) => checkTerms(name, terms, x.cols),
  });
  return coded(runFit(pieModel, problem, { lambda }, { ...options, start }, warnings), coding);
}

/** Finds interactions along a grid of penalties, each fit from the one before. */
export async function path(input: PathOptions): Promise<PathResult<Fit>> {
  const { options, coding, warnings } = prepareRegressors(checkOptions(pathOptions, input, "pie.path"));
  const job = new Job(options, workerSource);
  job.warn(...warnings, ...unusedOnPath(input));
  const { problem, grid } = await learnGrid(makeProblem(options), options, job);
  requireRoomForPath(grid, 2 * problem.x.cols);
  const result = await runPath(pieModel, problem, grid, options, job);
  return { ...result, fits: result.fits.map((each) => coded(each, coding)) };
}

/** For the folds' settings that cannot win. On 200 rows of 100 predictors it moves no score by 0.1%. */
const LOOSE_TOLERANCE = 1e-2;

/** Too many terms for least squares keep their penalised coefficients. */
function refitOf(chosen: Fit, { x, y }: Problem): Refit {
  const { terms, intercept } =
    chosen.terms.length < termLimit(x.rows)
      ? withArena(pieWasm, (arena) => leastSquares(arena, chosen, arena.matrix(x), y.data))
      : copyOf(chosen);
  return { terms, intercept };
}

/** Chooses lambda by the BIC or by cross-validation, and refits the chosen terms by least squares. */
export async function tune(input: TuneOptions): Promise<TuneResult<Fit & { refit: Refit }, Setting>> {
  const { options, coding, warnings } = prepareRegressors(checkOptions(tuneOptions, input, "pie.tune"));
  const { criterion } = options;
  const job = new Job(options, workerSource);
  // The seed also deals the folds of the main effects' lasso.
  const given = options.mainEffects === "lasso" ? { ...input, seed: undefined } : input;
  job.warn(...warnings, ...unusedInTuning(given, criterion, criterion === "mse"));
  const data = makeProblem(options);
  job.warn(...mainEffectWarnings(data));
  const folds = criterion === "mse" ? foldSplits(data, options) : undefined;
  const { problem, grid } = await learnGrid(data, options, job);
  // Without folds, the fit returned must be the very one that was scored.
  const search = {
    problem,
    grid,
    criterion,
    splits: folds ?? wholeSplit(problem),
    warmRefit: !folds,
    looseTolerance: LOOSE_TOLERANCE,
  };
  const table = await scoreGrid(pieModel, search, options, job);
  const scoredFit = (index: number): Fit | undefined =>
    options.warmIterations ? undefined : table.scoredAt(index)[0]?.fit;
  const tuned = await chooseAndRefit(pieModel, search, table.rows(), options, job, scoredFit);
  return {
    ...tuned,
    fit: { ...coded(tuned.fit, coding), refit: { ...refitOf(tuned.fit, problem), validated: !folds } },
  };
}
