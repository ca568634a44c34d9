// Seeded regressions with planted interactions. Tests and the benchmark share them.
import { range, sum } from "./plain.js";
import { sampler } from "./samples.js";

/** y = x₅² + 2x₀x₅ + 2x₅x₉ + x₀ + x₅ + x₉ + noise, where xᵢ and xⱼ have the correlation rho^|i − j|. */
export function interactions(seed, n, p, rho = 0) {
  const { banded, normal } = sampler(seed);
  const x = banded(n, p, rho);
  return { x, y: x.map((r) => r[5] ** 2 + 2 * r[0] * r[5] + 2 * r[5] * r[9] + r[0] + r[5] + r[9] + normal()) };
}

/** Each pair of responses has five predictors of its own, and modifier k changes the effect of the k-th. */
export function modifiedEffects(seed, { n, p, responses, modifiers = 4, rho = 0 }) {
  const { banded, matrix, normal } = sampler(seed);
  const [x, z] = [banded(n, p, rho), matrix(n, modifiers)];
  const signal = (i, first) => sum(range(5), (k) => 2 * x[i][first + k] * (1 + (z[i][k] ?? 0)));
  return { x, z, y: range(n).map((i) => range(responses).map((d) => signal(i, 5 * (d >> 1)) + normal())) };
}

/** Ways to make rows hard on rounding. The first leaves them alone. */
export const STRAINS = [
  (rows) => rows,
  ...[1e6, 1.7e12, 1e14].map((offset) => (rows) => rows.map((row) => row.map((value) => value + offset))),
  (rows) => rows.map((row) => row.with(0, 1.7e12 + 1e3 * row[0])),
  (rows) => rows.map((row) => row.map((value, j) => value * 1e6 ** ((j % 3) - 1))),
  ...[1e-4, 1e-8, 1e-11].map((apart) => (rows) => rows.map((row) => row.with(-1, row[0] + apart * row.at(-1)))),
];

/** Multiples of 1/4, to which a large whole number can be added without rounding. */
export const quartered = (rows) => rows.map((row) => row.map((value) => Math.round(4 * value) / 4));
