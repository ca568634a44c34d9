import { trend } from "sparsefit";
import { doppler } from "../../test/support/curves.js";
import { logSpaced, sampler } from "../../test/support/samples.js";
import { series } from "../../test/support/simulations/trend.js";

const path = (input) => trend.path({ ...input, workers: 0 });

/** The same stretch of a curve is one piece at any n when λ grows as n^(order + 1). */
const pathInput = (seed, factor = 1) => ({
  y: doppler(sampler(seed), 1e4 * factor),
  order: 2,
  lambdas: logSpaced(1e7 * factor ** 3, 1e-5, 20),
});

/** The same wave, as the log of a rate or the log odds. */
const countsInput = (family, draw) => (seed) => {
  const random = sampler(seed);
  const y = doppler({ normal: () => 0 }, 1e4).map((link) => draw(random, link));
  return { y, family, order: 2, lambdas: logSpaced(1e7, 1e-4, 20) };
};

const race = (name, target, seconds, input) => ({
  name,
  target,
  baseline: { peer: "glmgen", seconds },
  input,
  run: path,
});

export const races = [
  race("trend-path", 10, 3.1, pathInput),
  race(
    "trend-poisson",
    3,
    9.6,
    countsInput("poisson", (random, link) => random.poisson(Math.exp(2 + link))),
  ),
  race(
    "trend-binomial",
    3,
    11.4,
    countsInput("binomial", (random, link) => random.binomial(1, 1 / (1 + Math.exp(-2 * link)))),
  ),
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
  {
    name: "scale-trend-discover",
    seconds: 30,
    input: (seed) => series({ n: 1e6, order: 0, changes: 50, jump: 1, rho: 0.3, chosen: true })(sampler(seed)).input,
    run: trend.discover,
    note: ({ findings }) => `${findings.length} of 50 changes`,
  },
  {
    name: "scale-trend-long",
    seconds: 13,
    input: (seed) => ({
      y: sampler(seed)
        .vector(1e5)
        .map((noise, i) => Math.sin(i / 5000) + noise),
    }),
    run: (input) => trend.tune({ ...input, workers: 0 }),
    note: ({ fit }) => `${fit.knots.length} knots`,
  },
];

export const growth = [{ name: "growth-trend", axis: "points", input: pathInput, run: path }];
