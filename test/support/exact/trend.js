// trend's objective in exact arithmetic, at an exact spline that a fit's values are a rounding of.
import { exact, exactSum } from "../exact.js";
import { dot, range } from "../plain.js";

/** The falling factorial basis on sorted distinct positions: the polynomials, and a hinge for each knot. */
function splineBasis(t, order, knots) {
  const product = (i, first, count) =>
    range(count).reduce((p, l) => p.times(exact(t[i]).minus(t[first + l])), exact(1));
  return [
    ...range(order + 1).map((degree) => t.map((_, i) => product(i, 0, degree))),
    ...knots.map((row) => t.map((_, i) => (i > row ? product(i, row + 1, order) : exact(0)))),
  ];
}

/** Least squares on these columns, by Gram-Schmidt done twice. */
function leastSquares(columns) {
  const units = [];
  const triangle = columns.map((column) => {
    const shares = columns.map(() => 0);
    let rest = column;
    for (const [j, unit] of [...units.entries(), ...units.entries()]) {
      const share = dot(unit, rest);
      shares[j] += share;
      rest = rest.map((value, i) => value - share * unit[i]);
    }
    const length = Math.hypot(...rest);
    return shares.with(units.push(rest.map((value) => value / length)) - 1, length);
  });
  return (values) => {
    const solution = units.map((unit) => dot(unit, values));
    for (let j = solution.length - 1; j >= 0; j--) {
      solution[j] /= triangle[j][j];
      for (let l = 0; l < j; l++) solution[l] -= triangle[j][l] * solution[j];
    }
    return solution;
  };
}

/** The exact values of the spline with these knots that is nearest to `values`. Exact residuals refine it. */
export function exactSpline(values, t, order, knots) {
  const basis = splineBasis(t, order, knots);
  const regress = leastSquares(basis.map((column) => column.map((value) => value.toNumber())));
  return range(3).reduce(
    (theta) => {
      const steps = regress(theta.map((value, i) => exact(values[i]).minus(value).toNumber())).map(exact);
      return theta.map((value, i) => value.plus(exactSum(steps.map((step, j) => step.times(basis[j][i])))));
    },
    t.map(() => exact(0)),
  );
}

/** ‖Dθ‖₁. */
export function exactRoughness(theta, t, order) {
  const join = (values) => values.slice(1).map((next, i) => next.minus(values[i]));
  let rows = join(theta);
  for (let k = 1; k <= order; k++) rows = join(rows.map((row, i) => row.times(k).over(exact(t[i + k]).minus(t[i]))));
  // Each row is exact, and a sum of positive terms loses nothing.
  return exactSum(rows.map((row) => row.abs().toNumber()));
}

/** ½ Σ w (y − θ)², where a null y has weight zero. */
export const exactLoss = (y, weights, theta) =>
  exactSum(
    y.map((value, i) => (value === null ? 0 : theta[i].minus(value).times(theta[i].minus(value)).times(weights[i]))),
  ).over(2);

/** The positions must be sorted and distinct. */
export function exactTrend({ y, positions, weights = y.map(() => 1), order, lambda }, { fitted, knots }) {
  const theta = exactSpline(fitted, positions, order, knots);
  return exactLoss(y, weights, theta)
    .plus(exactRoughness(theta, positions, order).times(lambda))
    .toNumber();
}
