// What src/models/trend calls.
import { Banded } from "../../linalg/banded";
import { Matrix } from "../../memory/matrix";
import { Indices, newIndices, Vector } from "../../memory/vector";
import { TrendActiveSet } from "./active-set";
import { TrendAdmm } from "./admm";
import { TrendDirect } from "./direct";
import { Estimate } from "./estimate";
import { TrendGap } from "./gap";
import { Origin, TrendInterior } from "./interior";
import { SquaredError } from "./loss";
import { TrendProblem } from "./problem";
import { Sample } from "./sample";

export { trendAdoptLink, trendLinearize, trendLinearizeAtPolynomial, trendNewton, trendOnLink } from "./family/index";
export { trendLambdaMax, trendRowLambdas } from "./grid";
export { newBanded } from "./problem";
export { trendObserve, trendSample } from "./sample";

export function solveBanded(system: Banded, weights: Vector, hessian: Vector, cells: Vector, rows: Vector): void {
  system.factor(weights, hessian);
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

export function trendEstimate(problem: TrendProblem): Estimate {
  return new Estimate(problem);
}

export function trendCertificate(problem: TrendProblem, estimate: Estimate): TrendGap {
  return new TrendGap(problem, estimate, new SquaredError(problem));
}

/** Makes the estimate that of an earlier fit. */
export function trendAdopt(problem: TrendProblem, estimate: Estimate, fitted: Matrix): void {
  problem.sample.fromRows(estimate.theta, fitted);
  estimate.readValues();
}

/** Makes the estimate that of a fit with no knots. */
export function trendFlatten(estimate: Estimate): void {
  estimate.theta.fill(0);
  estimate.value.fill(0);
  estimate.multiplier.fill(0);
  estimate.free.fill(0);
}

export function trendDirect(problem: TrendProblem, estimate: Estimate, prover: TrendGap): TrendDirect {
  return new TrendDirect(problem, estimate, prover);
}

export function trendActiveSet(problem: TrendProblem, estimate: Estimate, prover: TrendGap): TrendActiveSet {
  return new TrendActiveSet(problem, estimate, prover);
}

export function trendInterior(problem: TrendProblem, estimate: Estimate, prover: TrendGap): TrendInterior {
  return new TrendInterior(problem, estimate, prover);
}

export function trendPrepareInterior(solver: TrendInterior, origin: Origin): void {
  solver.origin = origin;
}

export function trendAdmm(problem: TrendProblem, estimate: Estimate, prover: TrendGap): TrendAdmm {
  return new TrendAdmm(problem, estimate, prover);
}

export function trendPrepareAdmm(solver: TrendAdmm, adopt: bool): void {
  solver.prepare();
  if (adopt) solver.adopt();
}

export function trendFitted(problem: TrendProblem, estimate: Estimate): Matrix {
  return problem.sample.toRows(estimate.theta);
}

/** The rows of the first curve's D at which the certified fit is nonzero. */
export function trendKnots(problem: TrendProblem, estimate: Estimate): Indices {
  if (problem.bounds[0] === 0) problem.apply(estimate.value, estimate.theta);
  const found = newIndices(problem.sample.n);
  let count = 0;
  for (let r = 0; r < problem.sample.n - problem.order - 1; r++) {
    if (problem.bounds[r] > 0 ? estimate.free[r] !== 0 : estimate.value[r] !== 0) found[count++] = r;
  }
  const knots = newIndices(count);
  for (let k = 0; k < count; k++) knots[k] = found[k];
  return knots;
}
