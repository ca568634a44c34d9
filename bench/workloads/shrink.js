import { shrink } from "sparsefit";
import { fill, means, multiply, subtract, transpose } from "../../test/support/plain.js";
import { logSpaced, sampler } from "../../test/support/samples.js";

/** Five responses, each of which depends on about a tenth of the variables. */
function regression(rows, cols, seed) {
  const { banded, normal, uniform } = sampler(seed);
  const x = banded(rows, cols);
  const coefficients = fill(cols, 5, () => (uniform() < 0.1 ? normal() : 0));
  return { x, y: multiply(x, coefficients).map((row) => row.map((value) => value + normal())) };
}

export const races = [
  {
    name: "shrink-tune",
    target: 25,
    baseline: { peer: "SCPME", seconds: 6.1 },
    input(seed) {
      const { x, y } = regression(1000, 100, seed);
      // SCPME takes B as a matrix, which stays the same in every fold.
      const b = multiply(transpose(subtract(x, means(x))), y).map((row) => row.map((value) => value / (x.length - 1)));
      return { x, y, b, lambdas: logSpaced(1, 0.001, 10) };
    },
    run: (input) => shrink.tune({ ...input, folds: 5, workers: 0 }),
    compare: ({ x, b }, { setting }) => [shrink.fit({ x, b, ...setting })],
    scale: (fit) => fit.precision.rows,
  },
];

export const budgets = [
  {
    name: "scale-shrink-wide",
    seconds: 20,
    input(seed) {
      const { banded, normal } = sampler(seed);
      const x = banded(100, 150);
      return { x, y: x.map((row) => row[0] - row[3] + row[5] + normal()), b: "crossCovarianceAndIdentity" };
    },
    run: (input) => shrink.tune({ ...input, workers: 0 }),
  },
  {
    name: "scale-shrink-differences",
    seconds: 10,
    input: (seed) => ({ x: sampler(seed).banded(300, 100), a: fill(99, 100, (i, j) => (j === i) - (j === i + 1)) }),
    run: (input) => shrink.path({ ...input, workers: 0 }),
  },
];

export const growth = [
  {
    name: "growth-shrink",
    axis: "variables, at 2000 rows and 5 responses",
    input: (seed, factor) => regression(2000, 100 * factor, seed),
    run: (input) => shrink.path({ ...input, b: "crossCovariance", workers: 0 }),
  },
];
