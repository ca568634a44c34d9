// inspre's objective and residual, recomputed from V alone.
import { toRows } from "../../src/index.ts";
import { fill, inverse, logDet, multiply, sum, transpose } from "./plain.js";

export function inspreOracle({ effects, weights, symmetric }, { v: fitted, lambda, gamma }) {
  const v = toRows(fitted);
  const square = (entry) => fill(v.length, v.length, entry);
  const u = inverse(v);
  const r = square((i, j) => effects[i][j] ?? 0);
  const w = square((i, j) => (effects[i][j] === null ? 0 : (weights?.[i][j] ?? 1)));
  const pull = multiply(
    multiply(
      transpose(u),
      square((i, j) => w[i][j] * (u[i][j] - r[i][j])),
    ),
    transpose(u),
  );
  const slope = (i, j) => -pull[i][j] - gamma * u[j][i];
  const violations = square((i, j) => {
    const g = symmetric ? (slope(i, j) + slope(j, i)) / 2 : slope(i, j);
    if (i === j) return Math.abs(g);
    return v[i][j] === 0 ? Math.max(Math.abs(g) - lambda, 0) : Math.abs(g + lambda * Math.sign(v[i][j]));
  });
  const terms = square((i, j) => (w[i][j] * (r[i][j] - u[i][j]) ** 2) / 2 + (i === j ? 0 : lambda * Math.abs(v[i][j])));
  const signal = Math.max(...square((i, j) => (i === j ? 0 : Math.abs(w[i][j] * r[i][j]))).flat());
  return {
    u,
    objective: sum(terms.flat()) - (gamma && (gamma * logDet(multiply(transpose(v), v))) / 2),
    residual: Math.max(...violations.flat()) / Math.max(lambda, signal / 1000),
  };
}
