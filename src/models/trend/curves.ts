// The solvers' facade, for one group or several. The objective is in assembly/models/trend/problem.ts.

import type { Matrix } from "../../core/matrix.js";
import type { Arena } from "../../generated/modules/trend.js";
import type { AdmmState } from "../../run/results.js";
import type { Control } from "../../run/solve.js";
import type { Pointer } from "../../wasm/pointer.js";
import { FAMILIES, tieLoss } from "./families.js";
import { openNewton } from "./newton.js";
import type { Problem } from "./problem.js";
import { loadSample } from "./sample.js";
import { openAdmm, openJoint, openSingle, type Parts, type Penalties, type Solver } from "./solvers.js";

export interface Start extends Penalties {
  /** θ. */
  fitted: Matrix;
  state?: AdmmState | undefined;
}

export interface Curves {
  solve: Solver;
  /** θ of the last fit, as rows × groups. */
  fitted(): Matrix;
  /** Reads those entries where they lie, without a copy. */
  readFitted<Result>(read: (theta: Float64Array) => Result): Result;
  /** Of the last fit's first group. */
  knots(): number[];
}

/** With a family, `series` has the data, and `loaded` a quadratic model of their loss. */
export function loadProblem(
  arena: Arena,
  problem: Problem,
): { loaded: Pointer<"TrendProblem">; series: Pointer<"Series"> | undefined } {
  const { wasm } = arena;
  const { pairWeights, family } = problem;
  const sample = loadSample(arena, problem);
  if (pairWeights) arena.scoped(() => wasm.jadeWeighPairs(sample, arena.matrix(pairWeights)));
  const series = family && wasm.trendOnLink(sample, FAMILIES[family].distribution, tieLoss(FAMILIES[family], problem));
  return { loaded: wasm.trendProblem(sample, problem.order), series };
}

function openSolver(arena: Arena, parts: Parts, problem: Problem, control: Control, start: Start | undefined): Solver {
  if (control.method === "admm") return openAdmm(arena, parts, control, start);
  return problem.y.cols === 1 ? openSingle(arena, parts, problem) : openJoint(arena, parts, start !== undefined);
}

export function openCurves(arena: Arena, problem: Problem, control: Control, start?: Start): Curves {
  const { wasm } = arena;
  const { loaded, series } = loadProblem(arena, problem);
  const estimate = wasm.trendEstimate(loaded);
  const parts: Parts = [loaded, estimate, wasm.trendCertificate(loaded, estimate)];
  if (start) arena.scoped(() => wasm.trendAdopt(loaded, estimate, arena.matrix(start.fitted)));
  const solver = openSolver(arena, parts, problem, control, start);
  return {
    solve: series ? openNewton(arena, parts, series, solver, start !== undefined) : solver,
    fitted: () => arena.scoped(() => arena.readMatrix(wasm.trendFitted(loaded, estimate))),
    readFitted: (read) => arena.scoped(() => read(arena.viewMatrix(wasm.trendFitted(loaded, estimate)).data)),
    knots: () => arena.scoped(() => Array.from(arena.viewIndices(wasm.trendKnots(loaded, estimate)))),
  };
}
