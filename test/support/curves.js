// Plain twins of the trend kernels, and data for curves. Tests and the benchmark share them.
import { dot, fill, identity, range, sum } from "./plain.js";

/** Dθ on sorted distinct positions. With `sign` = 1, the same by absolute coefficients. */
export function differences(theta, t, order, sign = -1) {
  const join = (values) => values.slice(1).map((next, i) => next + sign * values[i]);
  let d = join(Array.from(theta));
  for (let k = 1; k <= order; k++) d = join(d.map((value, i) => (value * k) / (t[i + k] - t[i])));
  return d;
}

/** D as an array of rows. */
export function differenceMatrix(t, order) {
  const columns = identity(t.length).map((unit) => differences(unit, t, order));
  return fill(t.length - order - 1, t.length, (r, i) => columns[i][r]);
}

/** The weighted least-squares polynomial's values, by Gram-Schmidt. A null y has weight zero. */
export function polynomialFit(y, t, order, weights = y.map(() => 1)) {
  const inner = (a, b) => sum(a, (value, i) => (y[i] === null ? 0 : weights[i] * value * b[i]));
  const basis = [];
  for (let k = 0; k <= order; k++) {
    const power = t.map((at) => ((2 * (at - t[0])) / (t.at(-1) - t[0]) - 1) ** k);
    const shares = basis.map((other) => inner(power, other));
    const rest = power.map((value, i) => value - sum(basis, (other, j) => shares[j] * other[i]));
    const length = Math.sqrt(inner(rest, rest));
    basis.push(rest.map((value) => value / length));
  }
  const coefficients = basis.map((each) => inner(each, y));
  return t.map((_, i) =>
    dot(
      coefficients,
      basis.map((each) => each[i]),
    ),
  );
}

/** Ascending positions whose gaps vary twentyfold. */
export function unevenPositions({ uniform }, n) {
  let at = 0;
  return range(n).map(() => {
    at += 0.2 * 20 ** uniform();
    return at;
  });
}

/** A wave that quickens towards the start, in noise. */
export const doppler = ({ normal }, n) => range(n).map((i) => Math.sin(4 / ((i + 1) / n + 0.1)) + 0.3 * normal());

export const SAMPLE_SIZES = [10, 15];

/** The means of two groups of SAMPLE_SIZES. The second is higher by a bump of `height`, 0.4 of the way along. */
export const twoGroups = ({ normal }, n, height) =>
  fill(n, 2, (i, group) => {
    const t = (i + 1) / n;
    const bump = group * height * Math.exp(-(((t - 0.4) / 0.06) ** 2));
    return Math.sin(9 * t) + bump + (0.5 * normal()) / Math.sqrt(SAMPLE_SIZES[group]);
  });

/** To a multiple of 2⁻¹⁰, so that a shift of up to 2⁴² is exact. A null stays. */
export const coarse = (value) => value && Math.round(1024 * value) / 1024;
