// jade's objective in exact arithmetic, at exact splines that a fit's values are roundings of.
import { differences } from "../curves.js";
import { exactSum } from "../exact.js";
import { column, range } from "../plain.js";
import { exactLoss, exactRoughness, exactSpline } from "./trend.js";

/** The rows of Dθ that are more than the rounding of θ. */
function knotsOf(theta, t, order) {
  const largest = Math.max(...theta.map(Math.abs));
  const sizes = differences(
    theta.map(() => largest),
    t,
    order,
    1,
  );
  return differences(theta, t, order).flatMap((row, r) => (Math.abs(row) > 64 * Number.EPSILON * sizes[r] ? [r] : []));
}

/** `fitted` is an array of rows. The positions must be sorted and distinct. */
export function exactJade({ y, positions, sampleSizes, order, lambda, gamma }, fitted) {
  const curves = range(sampleSizes.length).map((group) => {
    const values = column(fitted, group);
    return exactSpline(values, positions, order, knotsOf(values, positions, order));
  });
  const own = curves.map((theta, group) =>
    exactLoss(
      column(y, group),
      y.map(() => sampleSizes[group]),
      theta,
    ).plus(exactRoughness(theta, positions, order).times(lambda)),
  );
  const apart = curves.flatMap((a, j) =>
    curves.slice(j + 1).flatMap((b) => a.map((value, i) => value.minus(b[i]).abs())),
  );
  return exactSum(own).plus(exactSum(apart).times(gamma)).toNumber();
}
