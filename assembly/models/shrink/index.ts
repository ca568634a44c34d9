// What src/models/shrink calls.
import { cholesky } from "../../linalg/cholesky";
import { mirrorUpper } from "../../linalg/rearrange";
import { transposed } from "../../linalg/select";
import { Matrix } from "../../memory/matrix";
import { ShrinkAdmm } from "./admm";
import { Factor } from "./factor";
import { ShrinkNewton } from "./newton";
import { ShrinkProblem } from "./problem";

export { shrinkLambdaMax } from "./grid";

/** A null A or B is the identity, and a null C is zero. */
export function shrinkProblem(s: Matrix, a: Matrix | null, b: Matrix | null, c: Matrix | null): ShrinkProblem {
  const problem = new ShrinkProblem(s, new Factor(a, s.rows), new Factor(b === null ? null : transposed(b), s.rows));
  if (c !== null) problem.load(problem.c, c);
  problem.resetOmega();
  return problem;
}

/** Says that S, and perhaps B, were computed from data, and so carry rounding errors. */
export function shrinkSetSample(problem: ShrinkProblem, observations: i32, responseDeviations: f64): void {
  problem.observations = observations;
  problem.responseDeviations = responseDeviations;
}

export function shrinkSetPenalty(problem: ShrinkProblem, lambda: f64, alpha: f64): void {
  problem.penalty.l1 = lambda * alpha;
  problem.penalty.l2 = lambda * (1 - alpha);
}

/** Takes a warm start, unless its Ω is not positive definite. */
export function shrinkAdopt(problem: ShrinkProblem, omega: Matrix, y: Matrix | null): void {
  mirrorUpper(omega);
  if (!cholesky(problem.sigma.copyFrom(omega))) return;
  problem.omega.copyFrom(omega);
  if (y !== null) problem.load(problem.y, y);
}

export function shrinkNewton(problem: ShrinkProblem): ShrinkNewton {
  return new ShrinkNewton(problem);
}

export function shrinkPrepareNewton(solver: ShrinkNewton, earlier: f64): void {
  solver.prepare(earlier);
}

export function shrinkAdmm(problem: ShrinkProblem): ShrinkAdmm {
  return new ShrinkAdmm(problem);
}

export function shrinkPrepareAdmm(solver: ShrinkAdmm): void {
  solver.prepare();
}

export function shrinkPrecision(problem: ShrinkProblem): Matrix {
  return problem.omega;
}

export function shrinkCovariance(problem: ShrinkProblem): Matrix {
  return problem.sigma;
}

export function shrinkCharacteristic(problem: ShrinkProblem): Matrix {
  return problem.unload(problem.characteristic);
}

export function shrinkMultipliers(problem: ShrinkProblem): Matrix {
  return problem.unload(problem.y);
}

export function shrinkLoss(problem: ShrinkProblem): f64 {
  return problem.loss;
}
