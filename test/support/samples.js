// Seeded random data. Tests and the benchmark share it.
import { uniformFloat64 } from "pure-rand/distribution/uniformFloat64";
import { mersenne } from "pure-rand/generator/mersenne";
import { fill, range } from "./plain.js";

export function sampler(seed) {
  const generator = mersenne(seed);
  const uniform = () => uniformFloat64(generator);
  const normal = () => Math.sqrt(-2 * Math.log(1 - uniform())) * Math.cos(2 * Math.PI * uniform());
  /** Marsaglia and Tsang (2000). */
  const gamma = (shape) => {
    if (shape < 1) return gamma(shape + 1) * (1 - uniform()) ** (1 / shape);
    for (const d = shape - 1 / 3; ; ) {
      const z = normal();
      const v = (1 + z / Math.sqrt(9 * d)) ** 3;
      if (v > 0 && Math.log(1 - uniform()) < (z * z) / 2 + d * (1 - v + Math.log(v))) return d * v;
    }
  };
  const poisson = (mean) => {
    if (mean > 50) return Math.max(0, Math.round(mean + Math.sqrt(mean) * normal()));
    let count = 0;
    for (let left = uniform() * Math.exp(mean); left > 1; left *= uniform()) count++;
    return count;
  };
  const beta = (a, b) => {
    const first = gamma(a);
    return first / (first + gamma(b));
  };
  return {
    gamma,
    poisson,
    beta,
    binomial: (trials, chance) => range(trials).filter(() => uniform() < chance).length,
    between: (low, high) => low + (high - low) * uniform(),
    below: (count) => Math.floor(count * uniform()),
    sign: () => (uniform() < 0.5 ? -1 : 1),
    uniform,
    normal,
    vector: (n) => range(n).map(normal),
    matrix: (rows, cols) => fill(rows, cols, normal),
    /** Rows with correlation rho^|i − j|, whose precision matrix is tridiagonal. */
    banded: (rows, cols, rho = 0.7) =>
      range(rows).map(() => {
        let last = normal();
        return range(cols).map(() => {
          last = rho * last + Math.sqrt(1 - rho * rho) * normal();
          return last;
        });
      }),
  };
}

/** `count` values from `max` down to `max · minRatio`. */
export const logSpaced = (max, minRatio, count) => range(count).map((k) => max * minRatio ** (k / (count - 1)));

/** Errors of mean 0 and variance 1, drawn from a `sampler`. */
export const NOISES = {
  gaussian: (random) => random.normal(),
  skewed: (random) => random.gamma(1) - 1,
  /** Student's t on 3 degrees of freedom. */
  heavy: (random) => random.normal() / Math.sqrt(2 * random.gamma(1.5)),
};
