// The solvers' facade, for one group or several. The objective is in assembly/models/trend/problem.ts.
import type { Matrix } from "../../core/matrix.js";
import { configureAdmm, readAdmmState, resumeAdmm } from "../../run/admm.js";
import type { AdmmState, Certified } from "../../run/results.js";
import { type Control, solve } from "../../run/solve.js";
import type { Steps } from "../../run/steps.js";
import type { Arena } from "../../wasm/arena.js";
import type { Pointer } from "../../wasm/pointer.js";
import type { Problem } from "./problem.js";

export interface Penalties {
  /** One for each group. */
  lambda: readonly number[];
  gamma: number;
}

export interface Start extends Penalties {
  fitted: Matrix;
  state?: AdmmState | undefined;
}

type Parts = [problem: Pointer<"TrendProblem">, face: Pointer<"Face">, certificate: Pointer<"Certificate">];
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
  const { y, pairWeights } = problem;
  const sample = wasm.trendSample(arena.vector(problem.sites), arena.indices(problem.siteOf), y.cols);
  arena.scoped(() => {
    wasm.trendObserve(sample, arena.matrix(y), arena.matrix({ ...y, data: problem.weights }));
    if (pairWeights) wasm.jadeWeighPairs(sample, arena.matrix(pairWeights));
  });
  return wasm.trendProblem(sample, problem.order);
}

function setPenalties(arena: Arena, [loaded]: Parts, { lambda, gamma }: Penalties): void {
  arena.scoped(() => arena.wasm.trendSetPenalties(loaded, arena.vector(lambda), gamma));
}

function openAdmm(arena: Arena, parts: Parts, { admm }: Control, start: Start | undefined): Solver {
  const solver = arena.wasm.trendAdmm(...parts);
  configureAdmm(arena, solver, admm);
  if (start) {
    // A state is in units that depend on its own penalties.
    setPenalties(arena, parts, start);
    arena.wasm.trendPrepareAdmm(solver, true);
    if (start.state) resumeAdmm(arena, solver, start.state, admm);
  }
  return function* (penalties, control) {
    setPenalties(arena, parts, penalties);
    arena.wasm.trendPrepareAdmm(solver, false);
    return { ...(yield* solve(arena, solver, "admm", control)), state: readAdmmState(arena, solver) };
  };
}

function openDefault(arena: Arena, parts: Parts, { y, order }: Problem, started: boolean): Solver {
  const { wasm } = arena;
  const [loaded, face] = parts;
  const direct = wasm.trendDirect(...parts);
  const lambdaMax = y.cols === 1 && order > 0 ? wasm.trendLambdaMax(loaded) : Infinity;
  let interior: Pointer<"Solver"> | undefined;
  let guessed = started;

  /** The solver of one step that is worth trying first. */
  function shortcut({ lambda }: Penalties): string | undefined {
    if (y.cols === 1 && order === 0) return "dynamic-programming";
    if (lambda[0] < lambdaMax) return guessed ? "active-set" : undefined;
    wasm.trendFlatten(face);
    return "closed-form";
  }

  return function* (penalties, control) {
    setPenalties(arena, parts, penalties);
    const method = shortcut(penalties);
    guessed = false;
    // An attempt that fails is no part of the trace.
    const tried = method && (yield* solve(arena, direct, method, { ...control, onIteration: undefined }));
    if (tried && tried.status === "converged") {
      control.onIteration?.({ iteration: 1, objective: tried.objective, gap: tried.gap });
      return tried;
    }
    interior ??= wasm.trendInterior(...parts);
    return yield* solve(arena, interior, "interior-point", control);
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
    knots: () => arena.scoped(() => Array.from(arena.viewIndices(wasm.trendKnots(...parts)))),
  };
}
