import { FAMILIES, type FamilyName } from "./families.js";

export type Criterion = "mse" | "abs" | "poisson" | "deviance";

export interface Holdout {
  criterion: Criterion;
  /** Indices into the entries of y. */
  cells: number[];
  /** Their weights, which sum to 1. */
  shares: number[];
  /** The least rate that "poisson" takes a fitted value for, since a fit can dip below zero. */
  leastRate: number;
}

function lossOf({ criterion, leastRate }: Holdout, family: FamilyName): (observed: number, theta: number) => number {
  const { mean, deviance } = FAMILIES[family];
  if (criterion === "deviance") return deviance;
  if (criterion === "mse") return (observed, theta) => (observed - mean(theta)) ** 2;
  if (criterion === "abs") return (observed, theta) => Math.abs(observed - mean(theta));
  return (observed, theta) => {
    const rate = Math.max(mean(theta), leastRate);
    return rate - observed * Math.log(rate);
  };
}

/** The weighted mean loss of the held-out cells. */
export function heldOutLoss(
  holdout: Holdout,
  y: Float64Array,
  theta: Float64Array,
  family: FamilyName = "gaussian",
): number {
  const { cells, shares } = holdout;
  const loss = lossOf(holdout, family);
  let total = 0;
  for (let k = 0; k < cells.length; k++) total += shares[k] * loss(y[cells[k]], theta[cells[k]]);
  return total;
}
