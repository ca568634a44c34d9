// The solvers' facade. The objective is in assembly/models/precision/problem.ts.

import { type Matrix, withNames } from "../../core/matrix.js";
import type { Arena } from "../../generated/modules/precision.js";
import { admmRunner } from "../../run/admm.js";
import type { Fitter } from "../../run/model.js";
import type { Certified } from "../../run/results.js";
import { type Control, solve, takeOver } from "../../run/solve.js";
import type { Steps } from "../../run/steps.js";
import type { Pointer } from "../../wasm/pointer.js";
import type { Problem } from "./problem.js";
import { likelihoods } from "./sample.js";
import type { Trial } from "./score.js";
import type { Fit, Setting } from "./types.js";

type Loaded = Pointer<"PrecisionProblem">;
/** A fit but for its matrices. */
type Summary = Omit<Fit, "precision" | "covariance">;
type Solver = (setting: Setting, control: Control, warm: boolean) => Steps<Certified & Pick<Fit, "state">>;

/** Above this many variables, ADMM's thousands of eigendecompositions are not begun unasked. */
const MAX_RESCUED = 256;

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

/** Starts again by ADMM. Sweeps lose their way where W is all but singular, and it does not. */
function rescue(arena: Arena, loaded: Loaded, control: Control): Steps<Certified> {
  const solver = arena.wasm.precisionAdmm(loaded);
  const admm = admmRunner(arena, solver, control);
  arena.wasm.precisionPrepareAdmm(solver, false);
  return admm.iterate(control);
}

function openDefault(
  arena: Arena,
  loaded: Loaded,
  { s, penalizeDiagonal, penaltyWeights }: Problem,
  inverts: boolean,
): Solver {
  const { wasm } = arena;
  const descent = wasm.precisionDescent(loaded, inverts);
  const forcesZeros = penaltyWeights?.data.includes(Infinity);
  let ridge: Pointer<"Solver"> | undefined;

  function* descend(control: Control, warm: boolean): Steps<Certified> {
    wasm.precisionPrepareDescent(descent, warm);
    const outcome = yield* solve(arena, descent, "coordinate-descent", control);
    const lost = outcome.status === "stalled" && outcome.gap === Infinity;
    return lost && s.rows <= MAX_RESCUED
      ? yield* takeOver(outcome, control, (rest) => rescue(arena, loaded, rest))
      : outcome;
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

/** Loads a problem. Each solve leaves its Ω in `loaded`, and if `inverts` its Σ. */
function load(
  arena: Arena,
  problem: Problem,
  opening: Control,
  { start, inverts }: { start?: Fit | undefined; inverts: boolean },
): { loaded: Loaded; fitter: Fitter<Setting, Summary> } {
  const { wasm } = arena;
  const { s, size, penaltyWeights } = problem;
  const loaded = wasm.precisionProblem(
    arena.matrix(s),
    problem.semidefinite ? Number(size) : 0,
    problem.semidefinite,
    penaltyWeights ? arena.matrix(penaltyWeights) : 0,
    problem.penalizeDiagonal,
  );
  if (start) arena.viewMatrix(wasm.precisionIterate(loaded)).data.set(start.precision.data);
  let warm = start !== undefined && wasm.precisionAdopt(loaded) === 1;
  const solver =
    opening.method === "admm" ? openAdmm(arena, loaded, opening, start) : openDefault(arena, loaded, problem, inverts);

  function* fitter({ lambda, alpha }: Setting, control: Control): Steps<Summary> {
    wasm.precisionSetPenalty(loaded, lambda, alpha);
    const outcome = yield* solver({ lambda, alpha }, control, warm);
    warm = true;
    return { lambda, alpha, ...likelihoods(size, wasm.precisionLoss(loaded), outcome.objective), ...outcome };
  }
  return { loaded, fitter };
}

/** `readMatrix`, writing only the nonzeros. A page that is never written takes no memory, and no time to supply. */
function readSparse(arena: Arena, pointer: Pointer<"Matrix">): Matrix {
  const support = arena.wasm.newIndices(arena.viewMatrix(pointer).cols);
  const columns = arena.viewIndices(support);
  const { rows, cols, data } = arena.viewMatrix(pointer);
  const copy = new Float64Array(data.length);
  for (let i = 0, row = 0; i < rows; i++, row += cols) {
    const count = arena.wasm.precisionSupport(support, pointer, i);
    for (let k = 0; k < count; k++) copy[row + columns[k]] = data[row + columns[k]];
  }
  return { rows, cols, data: copy };
}

/** Loads a problem, in any module that has these solvers. */
export function openPrecision(arena: Arena, problem: Problem, opening: Control, start?: Fit): Fitter<Setting, Fit> {
  const { wasm } = arena;
  const { s, scales } = problem;
  const { loaded, fitter } = load(arena, problem, opening, { start, inverts: true });
  const named = (read: () => Matrix): Matrix => withNames(arena.scoped(read), s.colNames, s.colNames);

  return function* (setting, control) {
    const summary = yield* fitter(setting, control);
    return {
      precision: named(() => readSparse(arena, wasm.precisionResult(loaded))),
      covariance: named(() => arena.readMatrix(wasm.precisionInverse(loaded))),
      ...(scales && { scales: scales.slice() }),
      ...summary,
    };
  };
}

/** Loads a problem whose fits are only scored. Each one's `precision` is overwritten by the next. */
export function openTrials(arena: Arena, problem: Problem, opening: Control): Fitter<Setting, Trial> {
  const { loaded, fitter } = load(arena, problem, opening, { inverts: false });
  const precision = { ...problem.s, data: new Float64Array(problem.s.data.length) };
  return function* (setting, control) {
    const summary = yield* fitter(setting, control);
    arena.scoped(() => precision.data.set(arena.viewMatrix(arena.wasm.precisionResult(loaded)).data));
    return { precision, ...summary };
  };
}
