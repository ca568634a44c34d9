// precision's objective, exact but for one logarithm.
import { exact, exactDot, exactlyCentered, exactSum } from "../exact.js";
import { rows } from "../objectives.js";
import { transpose } from "../plain.js";
import { exactLogDet } from "./determinant.js";

/** The objective at the fit's `precision`, or null unless that is positive definite. Its `scales` are taken as exact. */
export function exactObjective({ x, lambda, alpha = 1, penalizeDiagonal }, fit) {
  const omega = rows(fit.precision);
  const logDet = exactLogDet(omega);
  if (logDet === null) return null;
  const columns = transpose(x).map((column, j) => exactlyCentered(column).map((v) => v.over(fit.scales?.[j] ?? 1)));
  const s = columns.flatMap((u) => columns.map((v) => exactDot(u, v).over(x.length)));
  const penalized = omega.flatMap((row, i) => row.filter((_, j) => i !== j || penalizeDiagonal));
  const lasso = exactSum(penalized.map(Math.abs)).times(alpha);
  const ridge = exactDot(penalized, penalized).times(exact(1).minus(alpha)).over(2);
  return exactDot(s, omega.flat()).plus(lasso.plus(ridge).times(lambda)).minus(logDet);
}
