import { jade } from "sparsefit";
import { SAMPLE_SIZES, twoGroups } from "../../test/support/curves.js";
import { logSpaced, sampler } from "../../test/support/samples.js";

const path = (input) => jade.path({ ...input, workers: 0 });

const pathInput = (seed, factor = 1) => ({
  y: twoGroups(sampler(seed), 300 * factor, 0.6),
  sampleSizes: SAMPLE_SIZES,
  order: 2,
  lambda: [500, 750].map((lambda) => lambda * factor ** 3),
  gammas: logSpaced(2, 0.01, 10).reverse(),
});

export const races = [
  { name: "jade-path", target: 6000, baseline: { peer: "jadeTF", seconds: 206 }, input: pathInput, run: path },
];

export const budgets = [
  {
    name: "scale-jade",
    seconds: 1,
    input: (seed) => ({ y: twoGroups(sampler(seed), 100, 0.6), sampleSizes: SAMPLE_SIZES, count: 100, folds: 5 }),
    run: jade.tune,
    note: ({ fit }) => `${jade.regions(fit).merged.length} regions`,
  },
];

export const growth = [{ name: "growth-jade", axis: "sites", input: pathInput, run: path }];
