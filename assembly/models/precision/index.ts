// What src/models/precision calls.
import { findNonzeros } from "../../linalg/vector";
import { Matrix } from "../../memory/matrix";
import { Indices } from "../../memory/vector";
import { PrecisionAdmm } from "./admm";
import { ClosedForm } from "./closed-form";
import { PrecisionDescent } from "./descent";
import { PrecisionProblem } from "./problem";

export function precisionProblem(
  s: Matrix,
  observations: i32,
  semidefinite: bool,
  weights: Matrix | null,
  penalizeDiagonal: bool,
): PrecisionProblem {
  return new PrecisionProblem(s, observations, semidefinite, weights, penalizeDiagonal);
}

export function precisionSetPenalty(problem: PrecisionProblem, lambda: f64, alpha: f64): void {
  problem.setPenalty(lambda, alpha);
}

/** Takes a warm start: the problem's Ω is given, and Σ is derived. False unless it is usable. */
export function precisionAdopt(problem: PrecisionProblem): bool {
  return problem.adopt();
}

export function precisionIterate(problem: PrecisionProblem): Matrix {
  return problem.omega;
}

export function precisionDescent(problem: PrecisionProblem, inverts: bool): PrecisionDescent {
  return new PrecisionDescent(problem, inverts);
}

export function precisionPrepareDescent(solver: PrecisionDescent, warm: bool): void {
  solver.prepare(warm);
}

export function precisionAdmm(problem: PrecisionProblem): PrecisionAdmm {
  return new PrecisionAdmm(problem);
}

export function precisionPrepareAdmm(solver: PrecisionAdmm, warm: bool): void {
  solver.prepare(warm);
}

export function precisionClosedForm(problem: PrecisionProblem, unpenalized: bool): ClosedForm {
  return new ClosedForm(problem, unpenalized);
}

export function precisionResult(problem: PrecisionProblem): Matrix {
  return problem.result();
}

export function precisionInverse(problem: PrecisionProblem): Matrix {
  return problem.inCallerOrder(problem.sigma);
}

/** Writes the columns of the nonzeros in row i of a result to `support`, and returns their number. */
export function precisionSupport(support: Indices, a: Matrix, i: i32): i32 {
  return findNonzeros(support.data, a.row(i), a.cols);
}

export function precisionLoss(problem: PrecisionProblem): f64 {
  return problem.loss;
}
