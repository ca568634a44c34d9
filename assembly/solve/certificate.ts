/**
 * What a solver has proved of its result. Each model's gap.ts issues it, and solver.ts alone judges it:
 *
 *     converged  ⇔  gap ≤ tolerance · scale + floor,
 *
 * where the floor is withheld from a run that ends at its iteration limit.
 */
export class Certificate {
  objective: f64 = Infinity;
  /** A proven bound on `objective` minus the optimum. A model that is not convex puts its residual here. */
  gap: f64 = Infinity;
  /** What the tolerance multiplies. */
  scale: f64 = 0;
  /**
   * The gap that rounding leaves at the optimum itself. It is of the order of ε² times the data's sum of squares,
   * and so matters only where the objective is zero but for rounding.
   */
  floor: f64 = 0;
  /** The share of the allowed gap at which a run that could go on ends: below 1 while zeros or fusions are unsettled. */
  strictness: f64 = 1;

  /**
   * `dualityGap` is as computed, and `rounding` bounds the error of that computation. The tolerance is
   * relative to the objective unless the model then sets `scale`.
   */
  issue(objective: f64, dualityGap: f64, rounding: f64): void {
    const gap = max(dualityGap, 0) + rounding;
    this.objective = objective;
    this.gap = isFinite(objective) && !isNaN(gap) ? gap : Infinity;
    this.scale = abs(objective);
    this.floor = 0;
    this.strictness = 1;
  }

  copyFrom(other: Certificate): void {
    this.issue(other.objective, other.gap, 0);
    this.scale = other.scale;
    this.floor = other.floor;
    this.strictness = other.strictness;
  }
}
