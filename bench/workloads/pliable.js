import { pliable } from "sparsefit";
import { modifiedEffects } from "../../test/support/regressions.js";
import { logSpaced } from "../../test/support/samples.js";

const path = (input) => pliable.path({ ...input, workers: 0 });

const pathInput = (seed, p) => ({
  ...modifiedEffects(seed, { n: 100, p, responses: 6 }),
  tree: [0, 2, 4].map((d) => ({ responses: [d, d + 1], weight: 0.9 })),
  lambdas: logSpaced(2, 0.02, 10),
  alpha: 0.5,
  treePenalty: 0.02,
  leafPenalty: 0.02,
});

export const races = [
  {
    name: "pliable-path",
    target: 40,
    baseline: { peer: "MADMMplasso", seconds: 1.4 },
    input: (seed) => pathInput(seed, 50),
    run: path,
  },
];

export const budgets = [
  {
    name: "scale-pliable",
    seconds: 60,
    megabytes: 1000,
    input: (seed) => modifiedEffects(seed, { n: 500, p: 2000, responses: 7 }),
    run: (input) => pliable.tune({ ...input, count: 20 }),
    note: ({ fit }) => `${fit.beta.data.filter((value) => value !== 0).length} main effects, of which 35 are planted`,
  },
  {
    name: "scale-pliable-discover",
    seconds: 30,
    megabytes: 1000,
    input: (seed) => modifiedEffects(seed, { n: 500, p: 2000, responses: 7 }),
    run: pliable.discover,
    note: ({ findings }) => `${findings.length} effects, of which 63 are planted`,
  },
];

export const growth = [
  {
    name: "growth-pliable",
    axis: "predictors, from 50",
    input: (seed, factor) => pathInput(seed, 50 * factor),
    run: path,
  },
];
