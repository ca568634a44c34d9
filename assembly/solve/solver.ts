// What every solver has in common: when to compute the gap, and when to stop.
import { Certificate } from "./certificate";

export enum Status {
  Running,
  Converged,
  Stopped,
  IterationLimit,
  Stalled,
  Unbounded,
}

export abstract class Solver {
  /** `step` or `certify` may end the run by setting Stopped, Stalled or Unbounded. */
  status: Status = Status.Running;
  iterations: i32 = 0;
  maxIterations: i32 = 0;
  tolerance: f64 = 0;
  readonly certificate: Certificate = new Certificate();

  /** Makes one iteration. Returns whether the gap is worth its cost now. */
  abstract step(): bool;

  /**
   * Derives the result from the current iterate, and issues its certificate. The iterate
   * must stay as it is, because a trace calls this after every step.
   */
  abstract certify(): void;

  /** The largest gap that meets the tolerance, by the last certificate. */
  allowedGap(): f64 {
    const certificate = this.certificate;
    return this.tolerance * certificate.scale + (this.iterations < this.maxIterations ? certificate.floor : 0);
  }

  /** The largest gap that ends the run now. */
  target(): f64 {
    const mayGoOn = this.status === Status.Running && this.iterations < this.maxIterations;
    return (mayGoOn ? this.certificate.strictness : 1) * this.allowedGap();
  }

  /** Called when a gap that `step` asked for has missed the target. */
  missed(): void {}
}

/** Readies a solver, new or used, for a run. */
export function beginRun(solver: Solver, tolerance: f64, maxIterations: i32): void {
  solver.status = Status.Running;
  solver.iterations = 0;
  solver.tolerance = tolerance;
  solver.maxIterations = maxIterations;
}

/** Makes one iteration. Once the status is not Running, the result is certified. */
export function advance(solver: Solver, traced: bool): Status {
  const certificate = solver.certificate;
  const asked = solver.step();
  const last = ++solver.iterations >= solver.maxIterations;
  const due = asked || last || solver.status !== Status.Running;
  if (due || traced) solver.certify();
  if (solver.status === Status.Unbounded) certificate.gap = Infinity;
  if (!due) return solver.status;

  if (certificate.gap < Infinity && certificate.gap <= solver.target()) solver.status = Status.Converged;
  else if (solver.status === Status.Running) {
    if (isNaN(certificate.objective)) solver.status = Status.Stalled;
    else if (last) solver.status = Status.IterationLimit;
    else solver.missed();
  }
  return solver.status;
}

export function solverObjective(solver: Solver): f64 {
  return solver.certificate.objective;
}

export function solverGap(solver: Solver): f64 {
  return solver.certificate.gap;
}
