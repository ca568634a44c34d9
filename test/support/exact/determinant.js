import { Exact, exact } from "../exact.js";

const gcd = (a, b) => (b === 0n ? a : gcd(b, a % b));

/** The logarithm of a positive fraction, which may be beyond the range of a double. */
function logOf(top, bottom) {
  const twos = BigInt(top.toString(2).length - bottom.toString(2).length);
  const near = twos > 0n ? new Exact(top, bottom << twos) : new Exact(top << -twos, bottom);
  return Math.log(near.toNumber()) + Number(twos) * Math.LN2;
}

/** log det of a symmetric matrix, by Bareiss's elimination in integers. Null unless it is positive definite. */
export function exactLogDet(matrix) {
  const entries = matrix.map((row) => row.map(exact));
  const common = entries.flat().reduce((multiple, { bottom }) => (multiple / gcd(multiple, bottom)) * bottom, 1n);
  let rest = entries.map((row) => row.map(({ top, bottom }) => top * (common / bottom)));
  let minor = 1n;
  while (rest.length > 0) {
    const [[pivot, ...first], ...others] = rest;
    if (pivot <= 0n) return null;
    rest = others.map(([lead, ...row]) => row.map((value, j) => (value * pivot - lead * first[j]) / minor));
    minor = pivot;
  }
  return logOf(minor, common ** BigInt(matrix.length));
}
