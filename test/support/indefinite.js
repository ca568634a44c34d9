// Covariance matrices on which it is known, or can be shown, whether the likelihood has a minimum.
import { covariance, dot, fill, identity, multiply, norm, range } from "./plain.js";
import { sampler } from "./samples.js";

const symmetric = (m) => fill(m.length, m.length, (i, j) => m[Math.min(i, j)][Math.max(i, j)]);

/**
 * An S whose lasso has a minimum exactly if λ > `boundary`. It is W − boundary · Z, where W ⪰ 0 and D ⪰ 0 have WD = 0,
 * and Z is a subgradient of the penalty at D. Below the boundary the objective falls along D; above it, W can be
 * moved toward its diagonal.
 */
export function plantedBoundary(seed, p, rank, boundary, penalizeDiagonal = false) {
  const random = sampler(seed);
  const support = Math.min(p, 4 * rank + random.below(p));
  const basis = [];
  for (let k = 0; k < rank; k++) {
    const drawn = range(p).map((i) => (i < support ? random.sign() * random.between(0.5, 1) : 0));
    const v = basis.reduce((rest, u) => rest.map((value, i) => value - dot(drawn, u) * u[i]), drawn);
    basis.push(v.map((value) => value / norm(v)));
  }
  const d = fill(p, p, (i, j) => basis.reduce((sum, v) => sum + v[i] * v[j], 0));
  const projector = identity(p).map((row, i) => row.map((value, j) => value - d[i][j]));
  const w = multiply(multiply(projector, covariance(random.banded(3 * p + 10, p, 0.5))), projector);
  const z = (i, j) => (i === j ? Number(penalizeDiagonal) : Math.sign(d[i][j]) || random.between(-1, 1));
  return symmetric(fill(p, p, (i, j) => w[i][j] - boundary * z(i, j)));
}

/** Correlations from the rows that each pair has, when half of the cells are blank. */
export function pairwiseCorrelations(seed, p) {
  const random = sampler(seed);
  const x = random.banded(30, p).map((row) => row.map((value) => (random.uniform() < 0.5 ? null : value)));
  const correlation = (i, j) => {
    const rows = x.map((row) => [row[i], row[j]]).filter((pair) => !pair.includes(null));
    if (rows.length < 3) return 0;
    const [[first, both], [, second]] = covariance(rows);
    return both / Math.sqrt(first * second);
  };
  return symmetric(fill(p, p, (i, j) => (i < j ? correlation(i, j) : Number(i === j))));
}

/**
 * The unpenalised fit of a cycle of p variables, all of whose edges have the angle 1/p but one. It exists exactly
 * if that one is less than the others' sum, which is when `share` < 1 (Barrett, Johnson and Tarazaga 1993).
 */
export function cycle(p, share) {
  const apart = (i, j) => Math.abs(i - j);
  const closing = Math.cos((share * (p - 1)) / p);
  return {
    covariance: fill(p, p, (i, j) => (apart(i, j) === p - 1 ? closing : ([1, Math.cos(1 / p)][apart(i, j)] ?? 0))),
    penaltyWeights: fill(p, p, (i, j) => (apart(i, j) < 2 || apart(i, j) === p - 1 ? 0 : Infinity)),
    lambda: 0,
  };
}
