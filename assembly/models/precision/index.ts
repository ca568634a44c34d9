// What src/models/precision calls.
import { Matrix } from "../../memory/matrix";
import { PrecisionAdmm } from "./admm";
import { ClosedForm } from "./closed-form";
import { PrecisionDescent } from "./descent";
import { PrecisionProblem } from "./problem";

export function precisionProblem(
  s: Matrix,
  semidefinite: bool,
  weights: Matrix | null,
  penalizeDiagonal: bool,
): PrecisionProblem {
  return new PrecisionProblem(s, semidefinite, weights, penalizeDiagonal);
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

export function precisionDescent(problem: PrecisionProblem): PrecisionDescent {
  return new PrecisionDescent(problem);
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

export function precisionLoss(problem: PrecisionProblem): f64 {
  return problem.loss;
}
