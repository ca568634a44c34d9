// Solvers of one step. Each ends as stalled unless its gap is met, and the facade then turns to another.
import { totalVariationProx } from "../../prox/total-variation";
import { Solver, Status } from "../../solve/solver";
import { Estimate } from "./estimate";
import { TrendGap } from "./gap";
import { ANCHOR, TrendProblem } from "./problem";

export class TrendDirect extends Solver {
  constructor(
    private readonly problem: TrendProblem,
    private readonly estimate: Estimate,
    private readonly prover: TrendGap,
  ) {
    super();
  }

  step(): bool {
    if (this.problem.order === 0 && this.problem.sample.groups === 1) this.programme();
    else {
      this.estimate.completeGuess();
      this.estimate.fit(ANCHOR);
    }
    this.status = Status.Stalled;
    return true;
  }

  /** One curve of order 0 is a total-variation prox, and its multipliers are running sums of the residuals. */
  private programme(): void {
    const sample = this.problem.sample;
    const estimate = this.estimate;
    const bound = this.problem.bounds[0];
    totalVariationProx(estimate.theta.data, sample.y.data, sample.weights.data, bound, sample.n);
    estimate.restoreData();
    this.problem.apply(estimate.value, estimate.theta);
    for (let i = 0, multiplier: f64 = 0; i < sample.n; i++) {
      multiplier += sample.weights[i] * (estimate.theta[i] - sample.y[i]);
      if (estimate.value[i] !== 0) multiplier = copysign(bound, estimate.value[i]);
      estimate.multiplier[i] = multiplier;
    }
    estimate.completeGuess();
  }

  certify(): void {
    this.prover.certify(this);
  }
}
