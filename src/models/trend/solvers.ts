// The solvers of the squared error, and which of them is tried when.
import { Origin } from "../../generated/enums.js";
import type { Arena } from "../../generated/modules/trend.js";
import { admmRunner } from "../../run/admm.js";
import type { AdmmState, Certified } from "../../run/results.js";
import { type Control, solve, succeeded, takeOver } from "../../run/solve.js";
import type { Steps } from "../../run/steps.js";
import type { Pointer } from "../../wasm/pointer.js";
import type { Problem } from "./problem.js";

export interface Penalties {
  /** One for each group. */
  lambda: readonly number[];
  gamma: number;
}

export type Parts = [problem: Pointer<"TrendProblem">, estimate: Pointer<"Estimate">, prover: Pointer<"TrendGap">];
export type Solver = (penalties: Penalties, control: Control) => Steps<Certified & { state?: AdmmState }>;

function setPenalties(arena: Arena, [loaded]: Parts, { lambda, gamma }: Penalties): void {
  arena.viewVector(arena.wasm.trendLambdas(loaded)).set(lambda);
  arena.wasm.trendSetPenalties(loaded, gamma);
}

export function openAdmm(
  arena: Arena,
  parts: Parts,
  opening: Control,
  start: (Penalties & { state?: AdmmState | undefined }) | undefined,
): Solver {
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

/** Tries the solver of one step. A failure is no part of the trace. */
function* tryDirect(arena: Arena, direct: Pointer<"Solver">, method: string, control: Control): Steps<Certified> {
  const tried = yield* solve(arena, direct, method, { ...control, maxIterations: 2, onIteration: undefined });
  if (tried.status === "converged") control.onIteration?.({ iteration: 1, objective: tried.objective, gap: tried.gap });
  return tried;
}

/** The interior-point method, which takes its memory when it is first needed. */
function lazyInterior(arena: Arena, parts: Parts): (origin: Origin, control: Control) => Steps<Certified> {
  let interior: Pointer<"TrendInterior" | "Solver"> | undefined;
  return (origin, control) => {
    interior ??= arena.wasm.trendInterior(...parts);
    arena.wasm.trendPrepareInterior(interior, origin);
    return solve(arena, interior, "interior-point", control);
  };
}

/** For one curve. Whatever stalls gives way to the interior-point method. */
export function openSingle(arena: Arena, parts: Parts, { order, family }: Problem): Solver {
  const { wasm } = arena;
  const [loaded, estimate] = parts;
  const direct = wasm.trendDirect(...parts);
  const activeSet = order > 0 && wasm.trendActiveSet(...parts);
  const interior = lazyInterior(arena, parts);
  // A family's sample changes from one solve to the next.
  const lambdaMax = order > 0 && !family ? wasm.trendLambdaMax(loaded) : Infinity;

  return function* (penalties, control) {
    const [lambda] = penalties.lambda;
    setPenalties(arena, parts, penalties);
    if (!activeSet || lambda === 0 || lambda >= lambdaMax) {
      wasm.trendFlatten(estimate);
      const tried = yield* tryDirect(arena, direct, activeSet ? "closed-form" : "dynamic-programming", control);
      if (tried.status === "converged") return tried;
      if (!activeSet || lambda === 0) return yield* interior(Origin.Cold, control);
    }
    const tried = yield* solve(arena, activeSet, "active-set", control);
    return tried.status === "stalled" ? yield* takeOver(tried, control, (rest) => interior(Origin.Cold, rest)) : tried;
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

/** For several curves. If `started`, the estimate is an earlier fit, whose knots and fusions are tried first. */
export function openJoint(arena: Arena, parts: Parts, started: boolean): Solver {
  const direct = arena.wasm.trendDirect(...parts);
  const interior = lazyInterior(arena, parts);
  /** Where the interior-point method last ended well, if nothing has disturbed it since. */
  let last: Penalties | undefined;
  let guessed = started;

  return function* (penalties, control) {
    setPenalties(arena, parts, penalties);
    const unpenalized = Math.max(penalties.gamma, ...penalties.lambda) === 0;
    let origin = last && (control.oneStep || isNear(last, penalties)) ? Origin.LastRun : Origin.Cold;
    last = undefined;
    if (unpenalized || guessed) {
      guessed = false;
      if (unpenalized) arena.wasm.trendFlatten(parts[1]);
      const tried = yield* tryDirect(arena, direct, unpenalized ? "closed-form" : "active-set", control);
      if (tried.status === "converged") return tried;
      origin = !unpenalized && tried.objective < Infinity ? Origin.Guess : Origin.Cold;
    }
    const outcome = yield* interior(origin, control);
    if (succeeded(outcome.status)) last = penalties;
    return outcome;
  };
}
