import { Matrix } from "../../memory/matrix";
import { Solver, Status } from "../../solve/solver";
import { RangeGap } from "./gap";
import { PrecisionProblem } from "./problem";

/** Starts a solver's totals, before `addRange` is called for each range. */
export function clearTotals(solver: Solver, problem: PrecisionProblem): void {
  problem.loss = problem.penalty = 0;
  solver.certificate.issue(0, 0, 0);
}

export function addRange(solver: Solver, problem: PrecisionProblem, range: RangeGap): void {
  const certificate = solver.certificate;
  problem.loss += range.loss;
  problem.penalty += range.penalty;
  certificate.issue(problem.loss + problem.penalty, certificate.gap + max(range.gap, 0), range.rounding);
  certificate.scale = problem.p;
  if (range.unbounded) solver.status = Status.Unbounded;
}

/** Certifies Ω as one range, from an estimate of the dual W. */
export function certifyWhole(solver: Solver, problem: PrecisionProblem, guess: Matrix): void {
  const prover = new RangeGap(problem, problem.whole);
  prover.complete(guess, true);
  clearTotals(solver, problem);
  addRange(solver, problem, prover);
}
