// One variable's regression on some of the others, from their correlations.
import { LeastSquares } from "../../../infer/least-squares";
import { Matrix } from "../../../memory/matrix";

export class Correlations {
  constructor(
    readonly r: Matrix,
    /** The rows behind each correlation, where that is not `size` for all. 0 means that it is unknown. */
    readonly counts: Matrix | null,
    readonly size: f64,
    /** The factor by which every statistic's variance exceeds that for Gaussian rows: see `sharedInflation`. */
    readonly inflation: f64,
  ) {}

  rows(i: i32, j: i32): f64 {
    const counts = this.counts;
    return counts ? counts.get(i, j) : this.size;
  }
}

export class NodeRegression extends LeastSquares {
  response: i32 = 0;

  constructor(
    readonly correlations: Correlations,
    capacity: i32,
  ) {
    super(capacity);
  }

  begin(response: i32): void {
    this.response = response;
    this.reset(1);
  }

  /** `weigh` for variable j. False too if one of the correlations that it needs is unknown. */
  weighVariable(j: i32): bool {
    const correlations = this.correlations;
    let known = correlations.rows(j, this.response) > 0;
    for (let slot = 0; slot < this.count; slot++) {
      this.products[slot] = correlations.r.get(j, this.members[slot]);
      known = known && correlations.rows(j, this.members[slot]) > 0;
    }
    return this.weigh(1, correlations.r.get(j, this.response)) && known;
  }

  /** The degrees of freedom of the partial correlation between the response and j, given the members. */
  df(j: i32): f64 {
    return this.correlations.rows(j, this.response) - this.count - 2;
  }

  /** That partial correlation, for the variable last weighed. Only an indefinite matrix can take it beyond ±1. */
  correlation(): f64 {
    return this.covariance / sqrt(this.spare * this.residualSquares);
  }

  /** The slot of the member with the least deviance, if that is under `charge`; otherwise −1. */
  weakestBelow(charge: f64): i32 {
    let weakest = -1;
    let least = charge;
    for (let slot = 0; slot < this.count; slot++) {
      const loss = this.loss(slot);
      const deviance = this.deviance(loss / (this.residualSquares + loss), this.df(this.members[slot]) + 1);
      if (deviance >= least) continue;
      least = deviance;
      weakest = slot;
    }
    return weakest;
  }

  /** The likelihood ratio statistic of a partial correlation whose square is `share`, which is χ²₁ under the null. */
  deviance(share: f64, df: f64): f64 {
    return share < 1 ? (-(df - 0.5) * Math.log1p(-share)) / this.correlations.inflation : Infinity;
  }
}
