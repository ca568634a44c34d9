import { precision, toRows } from "sparsefit";
import { range } from "../../test/support/plain.js";
import { logSpaced, sampler } from "../../test/support/samples.js";
import { askR } from "../r.js";

const scale = (fit) => fit.precision.rows;
const lassoPath = (input) => precision.path({ ...input, alpha: 1, penalizeDiagonal: true, workers: 0 });

function correlations(x) {
  const columns = x[0].map((_, j) => {
    const values = Float64Array.from(x, (row) => row[j]);
    const mean = values.reduce((a, b) => a + b) / x.length;
    const centered = values.map((value) => value - mean);
    const length = Math.hypot(...centered);
    return centered.map((value) => value / length);
  });
  const p = columns.length;
  const data = new Float64Array(p * p);
  for (const [i, a] of columns.entries()) {
    for (let j = 0; j <= i; j++) {
      let total = 0;
      for (let k = 0; k < a.length; k++) total += a[k] * columns[j][k];
      data[i * p + j] = data[j * p + i] = total;
    }
  }
  return toRows({ rows: p, cols: p, data });
}

/** Each variable depends on three earlier ones at random, which gives a connected graph with no small separators. */
function randomNetwork(rows, cols, seed) {
  const { uniform, normal } = sampler(seed);
  const parents = range(cols).map((j) => range(Math.min(j, 3)).map(() => Math.floor(j * uniform())));
  const data = new Float64Array(rows * cols);
  for (let row = 0; row < data.length; row += cols) {
    for (let j = 0; j < cols; j++) {
      data[row + j] = parents[j].reduce((value, i) => value + ((i + j) % 2 ? 0.4 : -0.4) * data[row + i], normal());
    }
  }
  return { rows, cols, data };
}

export const races = [
  {
    name: "precision-tune",
    target: 12,
    baseline: { peer: "ADMMsigma", seconds: 7.1 },
    input: (seed) => ({
      x: sampler(seed).banded(1000, 100),
      lambdas: logSpaced(0.7, 0.01, 10),
      alphas: [0, 0.2, 0.4, 0.6, 0.8, 1],
    }),
    run: (input) => precision.tune({ ...input, folds: 5, workers: 0 }),
    compare: ({ x }, { setting }) => [precision.fit({ x, ...setting })],
    scale,
  },
  {
    name: "precision-path-stocks",
    target: 8,
    baseline: { peer: "huge", seconds: 5 },
    input() {
      const covariance = askR({ model: "precision", dataset: "stocks" });
      return covariance && { covariance, lambdas: logSpaced(0.8, 0.1, 10) };
    },
    run: lassoPath,
    scale,
  },
  {
    name: "precision-path-1000",
    target: 4,
    baseline: { peer: "glassoFast warm", seconds: 2.4 },
    input: (seed) => ({ covariance: correlations(sampler(seed).banded(500, 1000)), lambdas: logSpaced(0.7, 0.2, 10) }),
    run: lassoPath,
    scale,
  },
];

export const budgets = [
  {
    name: "scale-precision-discover",
    seconds: 60,
    input: (seed) => ({ x: randomNetwork(500, 2000, seed) }),
    run: precision.discover,
    note: ({ findings }) => `${findings.length} edges`,
  },
  {
    name: "scale-precision-wide",
    seconds: 5.75,
    input: (seed) => ({ x: randomNetwork(100, 200, seed), standardize: true, workers: 0 }),
    run: precision.tune,
  },
  {
    name: "scale-precision",
    seconds: 60,
    megabytes: 2000,
    input: (seed) => ({ x: randomNetwork(1000, 5000, seed), standardize: true, lambda: 0.15 }),
    run: precision.fit,
    note: (fit) => `${((2 * precision.edges(fit).length) / 5000).toFixed(1)} edges a variable`,
  },
];

export const growth = [
  {
    name: "growth-precision",
    axis: "variables, from 200",
    input: (seed, factor) => ({ x: sampler(seed).banded(500, 200 * factor), lambdas: logSpaced(0.7, 0.25, 10) }),
    run: lassoPath,
  },
];
