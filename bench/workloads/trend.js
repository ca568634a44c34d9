import { trend } from "sparsefit";
import { doppler } from "../../test/support/curves.js";
import { logSpaced, sampler } from "../../test/support/samples.js";

const path = (input) => trend.path({ ...input, workers: 0 });

/** The same stretch of a curve is one piece at any n when λ grows as n^(order + 1). */
const pathInput = (seed, factor = 1) => ({
  y: doppler(sampler(seed), 1e4 * factor),
  order: 2,
  lambdas: logSpaced(1e7 * factor ** 3, 1e-5, 20),
});

export const races = [
  { name: "trend-path", target: 3, baseline: { peer: "glmgen", seconds: 3.1 }, input: pathInput, run: path },
];

export const budgets = [
  {
    name: "scale-trend",
    seconds: 10,
    megabytes: 500,
    input: (seed) => ({ y: Float64Array.from(doppler(sampler(seed), 1e6)), order: 1, lambda: 1e5 }),
    run: trend.fit,
    note: (fit) => `${fit.knots.length} knots`,
  },
];

export const growth = [{ name: "growth-trend", axis: "points", input: pathInput, run: path }];
