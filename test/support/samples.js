// Seeded random data. Tests and the benchmark share it.
import { uniformFloat64 } from "pure-rand/distribution/uniformFloat64";
import { mersenne } from "pure-rand/generator/mersenne";
import { fill, range } from "./plain.js";

export function sampler(seed) {
  const generator = mersenne(seed);
  const uniform = () => uniformFloat64(generator);
  const normal = () => Math.sqrt(-2 * Math.log(1 - uniform())) * Math.cos(2 * Math.PI * uniform());
  return {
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
