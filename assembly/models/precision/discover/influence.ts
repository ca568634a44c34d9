// Student's test of a partial correlation assumes complete Gaussian rows. Without that, the variance of the partial
// covariance c is Σψ² over the rows, where ψ is a row's influence on c under the null. For complete rows ψ = eᵢeⱼ/n,
// the product of the two residuals. With blanks, c = aᵀRb for the two residuals' coefficients, and a row adds
//
//     (aₖbₗ + aₗbₖ) (xₖxₗ − Rₖₗ(xₖ² + xₗ²)/2) / nₖₗ
//
// for each pair k < l that it has. For Gaussian rows z² = c²/Σψ² is about nr²/(1 + 2r²). Inverting that gives the
// correlation that would be as strong evidence there, which is what is tested.
import { addChosenRows } from "../../../linalg/matvec";
import { copy, dot, entry, hadamard, sum } from "../../../linalg/vector";
import { mark, release } from "../../../memory/arena";
import { Matrix } from "../../../memory/matrix";
import { newVector, scratchVector, Vector } from "../../../memory/vector";
import { NodeRegression } from "./regression";

/** Whether a residual's kurtosis is two standard errors above the Gaussian's. */
function isHeavyTailed(residual: Vector): bool {
  const n = residual.length;
  const squares = scratchVector(n);
  hadamard(squares.data, n / dot(residual.data, residual.data, n), residual.data, residual.data, n);
  return dot(squares.data, squares.data, n) / n > 3 + 2 * sqrt(24.0 / n);
}

/**
 * Rows that are all large or all small together, as returns are on wild days, inflate the variance of every
 * correlation by one factor (Muirhead and Waternaux 1980). It is E‖x‖⁴ over its Gaussian value, p² + 2‖R‖². This
 * is that factor, or 1 if it is within two standard errors of 1 for a single variable.
 */
export function sharedInflation(x: Matrix, r: Matrix): f64 {
  const n = x.cols;
  const start = mark();
  const squares = newVector(n);
  for (let j = 0; j < x.rows; j++) for (let k = 0; k < n; k++) squares[k] += x.get(j, k) * x.get(j, k);
  const mean = sum(squares.data, n) / n;
  const factor = dot(squares.data, squares.data, n) / n / (mean * mean + 2 * dot(r.data, r.data, r.size));
  release(start);
  return factor > 1 + (2 * sqrt(24.0 / n)) / 3 ? factor : 1;
}

export class Influence {
  constructor(
    /** A standardised row for each variable. */
    private readonly x: Matrix,
  ) {}

  /** The square of the correlation to test, in place of `share`, for the variable j that was last weighed. */
  effectiveShare(regression: NodeRegression, j: i32, share: f64): f64 {
    const start = mark();
    const variance = regression.correlations.counts ? this.withBlanks(regression, j) : this.complete(regression, j);
    release(start);
    const zSquared = (regression.covariance * regression.covariance) / variance;
    const room = regression.correlations.rows(regression.response, j) - 2 * zSquared;
    const deflated = share / (share + (1 - share) * regression.correlations.inflation);
    return room > 0 ? min(deflated, zSquared / room) : deflated;
  }

  private residualOf(regression: NodeRegression, variable: i32, coefficients: Vector): Vector {
    const residual = scratchVector(this.x.cols);
    copy(residual.data, this.x.row(variable), residual.length);
    addChosenRows(residual.data, -1, this.x, regression.members, coefficients.data, regression.count);
    return residual;
  }

  /** Σψ², or 0 where Student's test stands: the estimate's own noise would only cost power there. */
  private complete(regression: NodeRegression, j: i32): f64 {
    const n = this.x.cols;
    const first = this.residualOf(regression, regression.response, regression.coefficients);
    const second = this.residualOf(regression, j, regression.loadings);
    if (!isHeavyTailed(first) && !isHeavyTailed(second)) return 0;
    hadamard(first.data, 1 / f64(n), first.data, second.data, n);
    return dot(first.data, first.data, n);
  }

  private withBlanks(regression: NodeRegression, j: i32): f64 {
    const i = regression.response;
    const a = regression.coefficients;
    const b = regression.loadings;
    const influence = newVector(this.x.cols);
    this.addPair(influence, regression, i, j, 1, regression.covariance);
    for (let k = 0; k < regression.count; k++) {
      const member = regression.members[k];
      this.addPair(influence, regression, i, member, -b[k], 0);
      this.addPair(influence, regression, j, member, -a[k], 0);
      for (let l = 0; l < k; l++) {
        this.addPair(influence, regression, member, regression.members[l], a[k] * b[l] + a[l] * b[k], 0);
      }
    }
    return dot(influence.data, influence.data, influence.length);
  }

  /** Adds the terms of the pair (k, l), whose correlation is `excess` above its value under the null. */
  private addPair(influence: Vector, regression: NodeRegression, k: i32, l: i32, weight: f64, excess: f64): void {
    const half = 0.5 * (regression.correlations.r.get(k, l) - excess);
    const factor = weight / regression.correlations.rows(k, l);
    const first = this.x.row(k);
    const second = this.x.row(l);
    for (let row = 0; row < influence.length; row++) {
      const u = entry(first, row);
      const v = entry(second, row);
      const term = u * v - half * (u * u + v * v);
      influence[row] += isNaN(term) ? 0 : factor * term;
    }
  }
}
