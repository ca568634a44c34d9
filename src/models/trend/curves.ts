// The solvers' facade, for one group or several. The objective is in assembly/models/trend/problem.ts.

import type { Matrix } from "../../core/matrix.js";
import { Origin } from "../../generated/enums.js";
import type { Arena } from "../../generated/modules/trend.js";
import { admmRunner } from "../../run/admm.js";
import type { AdmmState, Certified } from "../../run/results.js";
import { type Control, solve, succeeded } from "../../run/solve.js";
import type { Steps } from "../../run/steps.js";
import type { Pointer } from "../../wasm/pointer.js";
import type { Problem } from "./problem.js";
import { loadSample } from "./sample.js";

export interface Penalties {
  /** One for each group. */
  lambda: readonly number[];
  gamma: number;
}

export interface Start extends Penalties {
  fitted: Matrix;
  state?: AdmmState | undefined;
}

type Parts = [problem: Pointer<"TrendProblem">, face: Pointer<"Face">, certificate: Pointer<"TrendGap">];
type Solver = (penalties: Penalties, control: Control) => Steps<Certified & { state?: AdmmState }>;

export interface Curves {
  solve: Solver;
  /** Of the last fit, as rows × groups. */
  fitted(): Matrix;
  /** Of the last fit's first group. */
  knots(): number[];
}

export function loadProblem(arena: Arena, problem: Problem): Pointer<"TrendProblem"> {
  const { wasm } = arena;
  const { pairWeights } = problem;
  const sample = loadSample(arena, problem);
  if (pairWeights) arena.scoped(() => wasm.jadeWeighPairs(sample, arena.matrix(pairWeights)));
  return wasm.trendProblem(sample, problem.order);
}

function setPenalties(arena: Arena, [loaded]: Parts, { lambda, gamma }: Penalties): void {
  arena.viewVector(arena.wasm.trendLambdas(loaded)).set(lambda);
  arena.wasm.trendSetPenalties(loaded, gamma);
}

function openAdmm(arena: Arena, parts: Parts, opening: Control, start: Start | undefined): Solver {
  const solver = arena.wasm.trendAdmm(...parts);
  const admm = admmRunner(arena, solver, opening);
  if (start) {
    // A state is in units that depend on its own penalties.
    setPenalties(arena, parts, start);
    arena.wasm.trendPrepareAdmm(solver, true);
    admm.resume(start.state);
  }
  return (penalties, control) => {
    setPenalties(arena, parts, penalties);
    arena.wasm.trendPrepareAdmm(solver, false);
    return admm.solve(control);
  };
}

/** The factors between two penalties beyond which one's iterate is no help to the other. Knots move with λ. */
const NEAR = { lambda: 1.25, gamma: 10 };

function isNear(from: Penalties, to: Penalties): boolean {
  const within = (factor: number, a: number, b: number): boolean => a <= factor * b && b <= factor * a;
  return (
    (to.gamma === 0 || within(NEAR.gamma, from.gamma, to.gamma)) &&
    from.lambda.every((each, group) => within(NEAR.lambda, each, to.lambda[group]))
  );
}

function openDefault(arena: Arena, parts: Parts, { y, order }: Problem, started: boolean): Solver {
  const { wasm } = arena;
  const [loaded, face] = parts;
  const direct = wasm.trendDirect(...parts);
  const lambdaMax = y.cols === 1 && order > 0 ? wasm.trendLambdaMax(loaded) : Infinity;
  let interior: Pointer<"TrendInterior" | "Solver"> | undefined;
  /** Where the interior-point method last ended well, if nothing has disturbed it since. */
  let last: Penalties | undefined;
  let guessed = started;

  /** Tries the solver of one step that suits the penalties, if any does. A failure is no part of the trace. */
  function* shortcut({ lambda, gamma }: Penalties, control: Control): Steps<Certified | undefined> {
    const attempt = (method: string) => solve(arena, direct, method, { ...control, onIteration: undefined });
    if (y.cols === 1 && order === 0) return yield* attempt("dynamic-programming");
    if (lambda[0] >= lambdaMax || Math.max(gamma, ...lambda) === 0) {
      wasm.trendFlatten(face);
      guessed = false;
      return yield* attempt("closed-form");
    }
    if (!guessed) return undefined;
    // The allowance for rounding can be wide enough to pass the wrong knots, so a guess goes without it.
    const tried = yield* attempt("active-set");
    return tried.gap <= control.tolerance * tried.objective ? tried : { ...tried, status: "stalled" };
  }

  return function* (penalties, control) {
    setPenalties(arena, parts, penalties);
    const tried = yield* shortcut(penalties, control);
    const near = !tried && last && (control.oneStep || isNear(last, penalties));
    const origin = near ? Origin.LastRun : guessed && tried && tried.objective < Infinity ? Origin.Face : Origin.Cold;
    [guessed, last] = [false, undefined];
    if (tried?.status === "converged") {
      control.onIteration?.({ iteration: 1, objective: tried.objective, gap: tried.gap });
      return tried;
    }
    interior ??= wasm.trendInterior(...parts);
    wasm.trendPrepareInterior(interior, origin);
    const outcome = yield* solve(arena, interior, "interior-point", control);
    if (succeeded(outcome.status)) last = penalties;
    return outcome;
  };
}

export function openCurves(arena: Arena, problem: Problem, control: Control, start?: Start): Curves {
  const { wasm } = arena;
  const loaded = loadProblem(arena, problem);
  const face = wasm.trendFace(loaded);
  const parts: Parts = [loaded, face, wasm.trendCertificate(loaded, face)];
  if (start) arena.scoped(() => wasm.trendAdopt(loaded, face, arena.matrix(start.fitted)));
  return {
    solve:
      control.method === "admm"
        ? openAdmm(arena, parts, control, start)
        : openDefault(arena, parts, problem, start !== undefined),
    fitted: () => arena.scoped(() => arena.readMatrix(wasm.trendFitted(loaded, face))),
    knots: () => arena.scoped(() => Array.from(arena.viewIndices(wasm.trendKnots(loaded, face)))),
  };
}
