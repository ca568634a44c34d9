// shrink's objective and its dual, exact but for one logarithm each.
import { exact, exactDot, exactlyCentered, exactSum } from "../exact.js";
import { rows } from "../objectives.js";
import { fill, identity, transpose } from "../plain.js";
import { exactLogDet } from "./determinant.js";

const product = (a, b) => a.map((row) => transpose(b).map((column) => exactDot(row, column)));
const moments = (a, b) => a.map((u) => b.map((v) => exactDot(u, v).over(u.length)));

/** S, A, B and C. The fit's `scales` are taken as the standard deviations, which are not fractions. */
function matricesOf({ x, y, a, b, c }, { scales }) {
  const columns = transpose(x).map((column, j) => exactlyCentered(column).map((value) => value.over(scales?.[j] ?? 1)));
  const unit = identity(columns.length);
  const cross = y && moments(columns, transpose(y).map(exactlyCentered));
  const presets = { crossCovariance: cross, crossCovarianceAndIdentity: cross?.map((row, i) => [...row, ...unit[i]]) };
  const [left, right] = [a ?? unit, typeof b === "string" ? presets[b] : (b ?? unit)];
  return { s: moments(columns, columns), a: left, b: right, c: c ?? fill(left.length, right[0].length, () => 0) };
}

/** The objective at the fit's `precision`. */
export function exactObjective(input, fit) {
  const { lambda, alpha = 1 } = input;
  const { s, a, b, c } = matricesOf(input, fit);
  const omega = rows(fit.precision);
  const r = product(product(a, omega), b).flatMap((row, i) => row.map((value, j) => value.minus(c[i][j])));
  const lasso = exactSum(r.map((value) => value.abs())).times(alpha);
  const ridge = exactDot(r, r).times(exact(1).minus(alpha)).over(2);
  return exactDot(s.flat(), omega.flat()).plus(lasso.plus(ridge).times(lambda)).minus(exactLogDet(omega));
}

/**
 * The dual objective at the fit's `multipliers`, which no Ω's objective is below. Null if they are not feasible.
 * Their box is λα as a double, which changes the penalty by one rounding.
 */
export function exactDual(input, fit) {
  const { lambda, alpha = 1 } = input;
  const { s, a, b, c } = matricesOf(input, fit);
  const y = rows(fit.multipliers);
  const g = product(product(transpose(a), y), transpose(b));
  const logDet = exactLogDet(s.map((row, k) => row.map((value, l) => value.plus(g[k][l].plus(g[l][k]).over(2)))));
  const excess = y
    .flat()
    .map((value) => exact(Math.abs(value)).minus(lambda * alpha))
    .filter(({ top }) => top > 0n);
  if (logDet === null || (alpha === 1 && excess.length > 0)) return null;
  const conjugate =
    alpha === 1
      ? 0
      : exactDot(excess, excess).over(
          exact(1)
            .minus(alpha)
            .times(2 * lambda),
        );
  return exact(logDet).plus(s.length).minus(exactDot(y.flat(), c.flat())).minus(conjugate);
}
