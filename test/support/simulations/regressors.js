// Predictors and errors that the simulations of pie and pliable share.
import { range } from "../plain.js";
import { sampler } from "../samples.js";

/** From a standard normal value to one of mean 0 and variance 1. */
export const SHAPES = {
  gaussian: (u) => u,
  skewed: (u) => (Math.exp(0.7 * u - 0.245) - 1) / Math.sqrt(Math.exp(0.49) - 1),
  lognormal: (u) => (Math.exp(u - 0.5) - 1) / Math.sqrt(Math.E - 1),
  /** 1 in a fifth of the rows. */
  binary: (u) => (u > 0.8416 ? 2 : -0.5),
  /** 1 in three rows of a hundred. */
  rare: (u) => (Number(u > 1.8808) - 0.03) / Math.sqrt(0.03 * 0.97),
};

/** Main effects that are neither straight nor quadratic. */
export const BENDS = {
  growth: (u) => Math.exp(0.7 * Math.min(u, 4)),
  plateau: (u) => 2 * Math.tanh(2 * u),
  fold: (u) => 2 * Math.min(Math.abs(u), 4),
  step: (u) => (u > 0.5 ? 2 : 0),
};

/** The errors' standard deviation, from two standard normal values of the row. Its mean square is 1. */
export const SPREADS = {
  equal: () => 1,
  growing: (u) => Math.exp(0.5 * u - 0.25),
  proportional: (u) => Math.abs(u),
  joint: (u, v) => Math.sqrt((1 + (u * v) ** 2) / 2),
};

/** The share of each held-out response's variance that predictions explain, averaged. `predicted` is flat, by row. */
export function explained(predicted, rows) {
  const y = rows.map((row) => [row].flat());
  const shares = y[0].map((_, d) => {
    const mean = y.reduce((sum, row) => sum + row[d], 0) / y.length;
    const error = y.reduce((sum, row, i) => sum + (row[d] - predicted[i * row.length + d]) ** 2, 0);
    return 1 - error / y.reduce((sum, row) => sum + (row[d] - mean) ** 2, 0);
  });
  return shares.reduce((sum, share) => sum + share) / shares.length;
}

/** Five splits of some columns, if there are any, into `input` and `test`. */
export function splitsOf(data, seed) {
  if (!data?.y) return [];
  const { uniform } = sampler(seed);
  const keys = data.y.map(uniform);
  const order = range(keys.length).sort((a, b) => keys[a] - keys[b]);
  const part = (keep) => {
    const rows = order.filter((_, place) => keep(place % 5));
    return Object.fromEntries(Object.entries(data).map(([name, values]) => [name, rows.map((i) => values[i])]));
  };
  return range(5).map((fold) => ({ input: part((k) => k !== fold), test: part((k) => k === fold) }));
}
