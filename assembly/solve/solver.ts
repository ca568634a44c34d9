// What every solver has in common: when to compute the gap, and when to stop.

/** In the order of STATUSES in src/run/solve.ts. */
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
  objective: f64 = Infinity;
  /** A proven bound on `objective` minus the optimum. */
  gap: f64 = Infinity;

  /** Makes one iteration. Returns whether the gap is worth its cost now. */
  abstract step(): bool;

  /**
   * Derives the result from the current iterate, and sets `objective` and `gap` for it. The iterate
   * must stay as it is, because a trace calls this after every step.
   */
  abstract certify(): void;

  /** The largest gap that counts as converged. */
  target(): f64 {
    return this.tolerance * abs(this.objective);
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
  const asked = solver.step();
  const last = ++solver.iterations >= solver.maxIterations;
  const due = asked || last || solver.status !== Status.Running;
  if (due || traced) solver.certify();
  if (solver.status === Status.Unbounded || !isFinite(solver.objective) || isNaN(solver.gap)) solver.gap = Infinity;
  if (!due) return solver.status;

  if (solver.gap < Infinity && solver.gap <= solver.target()) solver.status = Status.Converged;
  else if (solver.status === Status.Running) {
    if (isNaN(solver.objective)) solver.status = Status.Stalled;
    else if (last) solver.status = Status.IterationLimit;
    else solver.missed();
  }
  return solver.status;
}

export function solverObjective(solver: Solver): f64 {
  return solver.objective;
}

export function solverGap(solver: Solver): f64 {
  return solver.gap;
}
