/**
 * Notices a descent that is drifting. With many genes and a λ near the standard errors, V fits noise, and the Hessian
 * has eigenvalues on both sides of zero. The objective then creeps down from saddle to saddle for thousands of
 * iterations, with a residual that stays near 0.05. Close to a minimum it falls tenfold every hundred or two.
 *
 * So the iterations are cut into windows, and each after the first must bring the lowest residual down tenfold.
 */
export class Drift {
  private iterations: i32 = 0;
  private lowest: f64 = Infinity;
  /** `lowest` when the present window began. */
  private earlier: f64 = Infinity;

  constructor(private readonly window: i32) {}

  /** Takes each iteration's residual. */
  shownBy(residual: f64): bool {
    if (residual < this.lowest) this.lowest = residual;
    if (++this.iterations % this.window !== 0) return false;
    const drifting = this.lowest > 0.1 * this.earlier;
    this.earlier = this.lowest;
    return drifting;
  }
}
