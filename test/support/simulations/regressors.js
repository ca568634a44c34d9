// Predictors and errors that the simulations of pie and pliable share.

/** From a standard normal value to one of mean 0 and variance 1. */
export const SHAPES = {
  gaussian: (u) => u,
  skewed: (u) => (Math.exp(0.7 * u - 0.245) - 1) / Math.sqrt(Math.exp(0.49) - 1),
  lognormal: (u) => (Math.exp(u - 0.5) - 1) / Math.sqrt(Math.E - 1),
  /** 1 in a fifth of the rows. */
  binary: (u) => (u > 0.8416 ? 2 : -0.5),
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
