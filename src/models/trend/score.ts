export type Criterion = "mse" | "abs" | "poisson";

export interface Holdout {
  criterion: Criterion;
  /** Indices into the entries of y. */
  cells: number[];
  /** Their weights, which sum to 1. */
  shares: number[];
  /** The least rate that "poisson" takes a fitted value for, since a fit can dip below zero. */
  leastRate: number;
}

/** The weighted mean loss of the held-out cells. */
export function heldOutLoss(holdout: Holdout, y: Float64Array, fitted: Float64Array): number {
  const { criterion, cells, shares, leastRate } = holdout;
  let total = 0;
  for (let k = 0; k < cells.length; k++) {
    const observed = y[cells[k]];
    const error = observed - fitted[cells[k]];
    const rate = Math.max(fitted[cells[k]], leastRate);
    if (criterion === "poisson") total += shares[k] * (rate - observed * Math.log(rate));
    else total += shares[k] * (criterion === "mse" ? error * error : Math.abs(error));
  }
  return total;
}
