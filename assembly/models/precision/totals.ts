import { Matrix } from "../../memory/matrix";
import { Solver, Status } from "../../solve/solver";
import { Certificate } from "./gap";
import { PrecisionProblem } from "./problem";

/** Starts a solver's totals, before `addCertificate` is called for each range. */
export function clearTotals(solver: Solver, problem: PrecisionProblem): void {
  problem.loss = problem.penalty = solver.objective = solver.gap = 0;
}

export function addCertificate(solver: Solver, problem: PrecisionProblem, certificate: Certificate): void {
  problem.loss += certificate.loss;
  problem.penalty += certificate.penalty;
  solver.objective = problem.loss + problem.penalty;
  solver.gap += certificate.gap;
  if (certificate.unbounded) solver.status = Status.Unbounded;
}

/** Certifies Ω as one range, from an estimate of the dual W. */
export function certifyWhole(solver: Solver, problem: PrecisionProblem, guess: Matrix): void {
  const certificate = new Certificate(problem, problem.whole);
  certificate.complete(guess, certificate.screen(guess));
  clearTotals(solver, problem);
  addCertificate(solver, problem, certificate);
}
