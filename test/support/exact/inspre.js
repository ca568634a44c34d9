import { toRows } from "../../../src/index.ts";
import { exact, exactDot, exactSum } from "../exact.js";
import { fill, transpose } from "../plain.js";

const cofactor = (a, i, j) =>
  determinant(a.toSpliced(i, 1).map((row) => row.toSpliced(j, 1))).times((i + j) % 2 ? -1 : 1);
const determinant = (a) => (a.length ? exactSum(a[0].map((value, j) => cofactor(a, 0, j).times(value))) : exact(1));
const product = (a, b) => a.map((row) => transpose(b).map((column) => exactDot(row, column)));

/** The residual's unit. */
export const unitOf = ({ effects, weights, lambda }) =>
  Math.max(
    lambda,
    ...effects.flatMap((row, i) => row.map((r, j) => (i === j ? 0 : Math.abs(weights[i][j] * r) / 1000))),
  );

/**
 * The objective and the residual of a fit's V, at γ = 0 and for a few genes. U is the adjugate over the determinant, and
 * every division by that is left to the end.
 */
export function exactObjective({ effects, weights, lambda }, fit) {
  const v = toRows(fit.v);
  const square = (entry) => fill(v.length, v.length, entry);
  const det = determinant(v);
  const cofactors = square((i, j) => cofactor(v, i, j));
  const errors = square((i, j) => cofactors[j][i].minus(det.times(effects[i][j])));
  const weighted = square((i, j) => errors[i][j].times(weights[i][j]));
  const penalty = exactSum(square((i, j) => (i === j ? 0 : Math.abs(v[i][j]))).flat()).times(lambda);
  const loss = exactDot(errors.flat(), weighted.flat()).over(det.times(det).times(2));

  const scaled = product(product(cofactors, weighted), cofactors);
  const violations = square((i, j) => {
    const gradient = scaled[i][j].over(det.times(det).times(det).times(-1));
    if (i === j) return gradient.abs();
    return v[i][j] === 0 ? gradient.abs().minus(lambda) : gradient.plus(lambda * Math.sign(v[i][j])).abs();
  });
  return {
    objective: loss.plus(penalty).toNumber(),
    residual: Math.max(...violations.flat().map((each) => each.toNumber())) / unitOf({ effects, weights, lambda }),
  };
}
