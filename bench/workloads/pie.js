import { pie } from "sparsefit";
import { interactions } from "../../test/support/regressions.js";

const tune = (input) => pie.tune({ ...input, workers: 0 });

function note({ fit }) {
  const planted = fit.terms.filter(({ i, j }) => ["0,5", "5,5", "5,9"].includes(`${i},${j}`));
  return `${planted.length} of 3 planted products among ${fit.terms.length} terms`;
}

const race = (p, target, seconds) => ({
  name: `pie-tune-${p}`,
  target,
  baseline: { peer: "PIE", seconds },
  input: (seed) => interactions(seed, 200, p),
  run: tune,
  note,
  compare: async (input, { setting }) => (await pie.path({ ...input, ...setting })).fits,
});

export const races = [race(100, 25, 0.19), race(500, 200, 11.4)];

export const budgets = [
  {
    name: "scale-pie",
    seconds: 120,
    megabytes: 600,
    input: (seed) => interactions(seed, 400, 10_000),
    run: pie.tune,
    note,
  },
  {
    name: "scale-pie-discover",
    seconds: 30,
    megabytes: 600,
    input: (seed) => interactions(seed, 400, 10_000),
    run: pie.discover,
    note,
  },
];

export const growth = [
  {
    name: "growth-pie",
    axis: "variables, from 300 (a hundred times the pairs)",
    input: (seed, factor) => interactions(seed, 200, 300 * factor),
    run: tune,
  },
];
