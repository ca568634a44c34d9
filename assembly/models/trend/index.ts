// What src/models/trend calls.
import { Banded } from "../../linalg/banded";
import { Matrix } from "../../memory/matrix";
import { Indices, newIndices, Vector } from "../../memory/vector";
import { TrendAdmm } from "./admm";
import { TrendDirect } from "./direct";
import { Face } from "./face";
import { TrendGap } from "./gap";
import { Origin, TrendInterior } from "./interior";
import { TrendProblem } from "./problem";
import { Sample } from "./sample";

export { trendLambdaMax, trendRowLambdas } from "./grid";
export { newBanded } from "./problem";
export { trendObserve, trendSample } from "./sample";

export function solveBanded(system: Banded, weights: Vector, stiffness: Vector, cells: Vector, rows: Vector): void {
  system.factor(weights, stiffness);
  system.solve(cells, rows);
}

export function trendProblem(sample: Sample, order: i32): TrendProblem {
  return new TrendProblem(sample, order);
}

/** Where to write each group's λ, before `trendSetPenalties`. */
export function trendLambdas(problem: TrendProblem): Vector {
  return problem.lambdas;
}

/** It may allocate, so call it outside any scope that the problem outlives. */
export function trendSetPenalties(problem: TrendProblem, gamma: f64): void {
  problem.setPenalties(gamma);
}

export function trendFace(problem: TrendProblem): Face {
  return new Face(problem);
}

export function trendCertificate(problem: TrendProblem, face: Face): TrendGap {
  return new TrendGap(problem, face);
}

/** Makes the face that of an earlier fit. */
export function trendAdopt(problem: TrendProblem, face: Face, fitted: Matrix): void {
  problem.sample.fromRows(face.theta, fitted);
  face.readValues();
}

/** Makes the face that of a fit with no knots. */
export function trendFlatten(face: Face): void {
  face.theta.fill(0);
  face.value.fill(0);
  face.force.fill(0);
}

export function trendDirect(problem: TrendProblem, face: Face, prover: TrendGap): TrendDirect {
  return new TrendDirect(problem, face, prover);
}

export function trendInterior(problem: TrendProblem, face: Face, prover: TrendGap): TrendInterior {
  return new TrendInterior(problem, face, prover);
}

export function trendPrepareInterior(solver: TrendInterior, origin: Origin): void {
  solver.origin = origin;
}

export function trendAdmm(problem: TrendProblem, face: Face, prover: TrendGap): TrendAdmm {
  return new TrendAdmm(problem, face, prover);
}

export function trendPrepareAdmm(solver: TrendAdmm, adopt: bool): void {
  solver.prepare();
  if (adopt) solver.adopt();
}

export function trendFitted(problem: TrendProblem, face: Face): Matrix {
  return problem.sample.toRows(face.theta);
}

/** The rows of the first curve's D at which the certified fit is nonzero. */
export function trendKnots(problem: TrendProblem, face: Face): Indices {
  if (problem.bounds[0] === 0) problem.apply(face.value, face.theta);
  const found = newIndices(problem.sample.n);
  let count = 0;
  for (let r = 0; r < problem.sample.n - problem.order - 1; r++) {
    if (problem.bounds[r] > 0 ? face.free[r] !== 0 : face.value[r] !== 0) found[count++] = r;
  }
  const knots = newIndices(count);
  for (let k = 0; k < count; k++) knots[k] = found[k];
  return knots;
}
