// The solvers' facade. The objective is in assembly/models/shrink/problem.ts.

import { type Matrix, withNames } from "../../core/matrix.js";
import { type Arena, shrinkWasm } from "../../generated/modules/shrink.js";
import { admmRunner } from "../../run/admm.js";
import type { Fitter, ScoredModel } from "../../run/model.js";
import type { Certified } from "../../run/results.js";
import { type Control, solve } from "../../run/solve.js";
import type { Pointer } from "../../wasm/pointer.js";
import type { Problem as PrecisionProblem } from "../precision/problem.js";
import { likelihoods } from "../precision/sample.js";
import { likelihoodScorer } from "../precision/score.js";
import { openPrecision } from "../precision/solvers.js";
import type { Outline, Problem } from "./problem.js";
import { regressionOf } from "./regression.js";
import { degreesOfFreedom, type Holdout, meanSquaredError } from "./score.js";
import type { Fit, Regression, Setting } from "./types.js";

type Loaded = Pointer<"ShrinkProblem">;
type Solver = Fitter<Setting, Certified & Pick<Fit, "state">>;

/** Whether the characteristic is Ω itself. */
export function isPlain({ a, b, c }: Problem): boolean {
  return !a && !b && !c;
}

/** The same problem as `precision` poses it, if `isPlain`. */
export function asPrecision(problem: Problem): PrecisionProblem {
  return { ...problem, penalizeDiagonal: true, penaltyWeights: undefined };
}

export function load(arena: Arena, { s, a, b, c }: Problem): Loaded {
  const given = (matrix: Matrix | undefined): Pointer<"Matrix"> | 0 => (matrix ? arena.matrix(matrix) : 0);
  return arena.wasm.shrinkProblem(arena.matrix(s), given(a), given(b), given(c));
}

function openAdmm(arena: Arena, loaded: Loaded, opening: Control, start: Fit | undefined): Solver {
  const solver = arena.wasm.shrinkAdmm(loaded);
  const admm = admmRunner(arena, solver, opening);
  arena.wasm.shrinkPrepareAdmm(solver);
  admm.resume(start?.state);
  return (_, control) => admm.solve(control);
}

function openDefault(arena: Arena, loaded: Loaded, start: Fit | undefined): Solver {
  const solver = arena.wasm.shrinkNewton(loaded);
  let previous = start?.multipliers ? start.lambda : 0;
  return ({ lambda }, control) => {
    arena.wasm.shrinkPrepareNewton(solver, previous / lambda || 0);
    previous = lambda;
    return solve(arena, solver, "dual-newton", control);
  };
}

function openGeneral(arena: Arena, problem: Problem, opening: Control, start: Fit | undefined): Fitter<Setting, Fit> {
  const { wasm } = arena;
  const { s, size, scales, outline } = problem;
  const loaded = load(arena, problem);
  if (size && problem.semidefinite) wasm.shrinkSetSample(loaded, size, problem.responses?.deviations ?? 0);
  if (start) {
    const { precision, multipliers } = start;
    arena.scoped(() => wasm.shrinkAdopt(loaded, arena.matrix(precision), multipliers ? arena.matrix(multipliers) : 0));
  }
  const solver =
    opening.method === "admm" ? openAdmm(arena, loaded, opening, start) : openDefault(arena, loaded, start);
  const read = (matrix: (problem: Loaded) => Pointer<"Matrix">, { rowNames, colNames }: Outline) =>
    arena.scoped(() => withNames(arena.readMatrix(matrix(loaded)), rowNames, colNames));

  return function* ({ lambda, alpha }, control) {
    wasm.shrinkSetPenalty(loaded, lambda, alpha);
    const outcome = yield* solver({ lambda, alpha }, control);
    return {
      precision: read(wasm.shrinkPrecision, s),
      covariance: read(wasm.shrinkCovariance, s),
      characteristic: read(wasm.shrinkCharacteristic, outline),
      multipliers: read(wasm.shrinkMultipliers, outline),
      ...(scales && { scales: scales.slice() }),
      lambda,
      alpha,
      ...likelihoods(size, wasm.shrinkLoss(loaded), outcome.objective),
      ...outcome,
    };
  };
}

function openPlain(arena: Arena, problem: Problem, opening: Control, start: Fit | undefined): Fitter<Setting, Fit> {
  const { rowNames, colNames } = problem.outline;
  const fitter = openPrecision(arena, asPrecision(problem), opening, start);
  return function* (setting, control) {
    const fit = yield* fitter(setting, control);
    const copy = { ...fit.precision, data: fit.precision.data.slice() };
    return { ...fit, characteristic: withNames(copy, rowNames, colNames) };
  };
}

export const shrinkModel: ScoredModel<Problem, Setting, Fit, Holdout> = {
  name: "shrink",
  module: shrinkWasm,

  open(arena: Arena, problem, opening, start) {
    const { responses } = problem;
    const fitter = (isPlain(problem) ? openPlain : openGeneral)(arena, problem, opening, start);
    return function* (setting, control) {
      const fit = yield* fitter(setting, control);
      return { ...fit, ...(responses && regressionOf(arena, fit, problem, responses)) };
    };
  },

  scorer(arena: Arena, holdout, problem) {
    if (holdout.criterion === "mse") return (fit) => ({ score: meanSquaredError(arena, fit as Regression, holdout) });
    const score = likelihoodScorer<Fit>(arena, holdout, problem, (fit) =>
      degreesOfFreedom(fit.characteristic, problem),
    );
    return (fit) => ({ score: score(fit) });
  },
};
