// The solvers' facade. The objective is in assembly/models/precision/problem.ts.

import { withNames } from "../../core/matrix.js";
import type { Arena } from "../../generated/modules/precision.js";
import { admmRunner } from "../../run/admm.js";
import type { Fitter } from "../../run/model.js";
import type { Certified } from "../../run/results.js";
import { type Control, solve } from "../../run/solve.js";
import type { Steps } from "../../run/steps.js";
import type { Pointer } from "../../wasm/pointer.js";
import type { Problem } from "./problem.js";
import { likelihoods } from "./sample.js";
import type { Fit, Setting } from "./types.js";

type Loaded = Pointer<"PrecisionProblem">;
type Solver = (setting: Setting, control: Control, warm: boolean) => Steps<Certified & Pick<Fit, "state">>;

function openAdmm(arena: Arena, loaded: Loaded, opening: Control, start: Fit | undefined): Solver {
  const solver = arena.wasm.precisionAdmm(loaded);
  const admm = admmRunner(arena, solver, opening);
  let state = start?.state;
  return (_, control, warm) => {
    arena.wasm.precisionPrepareAdmm(solver, warm);
    admm.resume(state);
    state = undefined;
    return admm.solve(control);
  };
}

function openDefault(arena: Arena, loaded: Loaded, { penalizeDiagonal, penaltyWeights }: Problem): Solver {
  const { wasm } = arena;
  const descent = wasm.precisionDescent(loaded);
  const forcesZeros = penaltyWeights?.data.includes(Infinity);
  let ridge: Pointer<"Solver"> | undefined;

  function* descend(control: Control, warm: boolean): Steps<Certified> {
    wasm.precisionPrepareDescent(descent, warm);
    return yield* solve(arena, descent, "coordinate-descent", control);
  }
  function* invert(control: Control): Steps<Certified> {
    return yield* solve(arena, wasm.precisionClosedForm(loaded, true), "closed-form", control);
  }

  return ({ lambda, alpha }, control, warm) => {
    if (lambda === 0 && !forcesZeros) return arena.scopedSteps(invert(control));
    if (alpha > 0 || !penalizeDiagonal || penaltyWeights) return arena.scopedSteps(descend(control, warm));
    ridge ??= wasm.precisionClosedForm(loaded, false);
    return solve(arena, ridge, "closed-form", control);
  };
}

/** Loads a problem, in any module that has these solvers. */
export function openPrecision(arena: Arena, problem: Problem, opening: Control, start?: Fit): Fitter<Setting, Fit> {
  const { wasm } = arena;
  const { s, size, scales, penaltyWeights } = problem;
  const loaded = wasm.precisionProblem(
    arena.matrix(s),
    problem.semidefinite,
    penaltyWeights ? arena.matrix(penaltyWeights) : 0,
    problem.penalizeDiagonal,
  );
  if (start) arena.viewMatrix(wasm.precisionIterate(loaded)).data.set(start.precision.data);
  let warm = start !== undefined && wasm.precisionAdopt(loaded) === 1;
  const solver =
    opening.method === "admm" ? openAdmm(arena, loaded, opening, start) : openDefault(arena, loaded, problem);
  const read = (matrix: (problem: Loaded) => Pointer<"Matrix">) =>
    arena.scoped(() => withNames(arena.readMatrix(matrix(loaded)), s.colNames, s.colNames));

  return function* ({ lambda, alpha }, control) {
    wasm.precisionSetPenalty(loaded, lambda, alpha);
    const outcome = yield* solver({ lambda, alpha }, control, warm);
    warm = true;
    return {
      precision: read(wasm.precisionResult),
      covariance: read(wasm.precisionInverse),
      ...(scales && { scales: scales.slice() }),
      lambda,
      alpha,
      ...likelihoods(size, wasm.precisionLoss(loaded), outcome.objective),
      ...outcome,
    };
  };
}
