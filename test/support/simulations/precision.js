// Networks with a known truth.
import { ratesOf } from "../calibration.js";
import { fill, range } from "../plain.js";
import { NOISES } from "../samples.js";

const pairsOf = (p) => range(p).flatMap((j) => range(j).map((i) => [i, j]));

const GRAPHS = {
  chain: (p) => range(p - 1).map((i) => [i, i + 1]),
  hubs: (p) => pairsOf(p).filter(([i, j]) => i === j - (j % 10)),
  random: (p, random) => pairsOf(p).filter(() => random.uniform() < 3 / p),
  scaleFree(p, random) {
    const edges = [[0, 1]];
    for (let j = 2; j < p; j++) edges.push([edges.flat()[random.below(2 * edges.length)], j]);
    return edges;
  },
};

/** The least eigenvalue of the matrix with these entries off its diagonal, by the power method. */
function leastEigenvalue(p, edges, random) {
  let [v, length] = [random.vector(p), 0];
  for (let k = 0; k < 1000; k++) {
    const next = v.map((value) => 3 * value);
    for (const [i, j, value] of edges) [next[i], next[j]] = [next[i] - value * v[j], next[j] - value * v[i]];
    length = Math.hypot(...next);
    v = next.map((value) => value / length);
  }
  return 3 - length;
}

/** Rows whose precision matrix is `omega`. */
export function rowsOf(omega, n, draw) {
  const p = omega.length;
  const factor = fill(p, p, () => 0);
  for (let i = 0; i < p; i++) {
    for (let j = 0; j <= i; j++) {
      let rest = omega[i][j];
      for (let k = 0; k < j; k++) rest -= factor[i][k] * factor[j][k];
      factor[i][j] = i === j ? Math.sqrt(rest) : rest / factor[j][j];
    }
  }
  return range(n).map(() => {
    const row = range(p).map(draw);
    for (let i = p - 1; i >= 0; i--) {
      row[i] /= factor[i][i];
      for (let j = 0; j < i; j++) row[j] -= factor[i][j] * row[i];
    }
    return row;
  });
}

/**
 * The four graphs in turn, with each column in its own units. `levels` cuts the columns into skewed answers,
 * `missing` is the share of blanks, and `bend(value)` is applied to standardised values.
 */
export const network =
  ({ n, p, empty = false, levels = 0, missing = 0, noise = NOISES.gaussian, bend = (value) => value }) =>
  (random, run) => {
    const pairs = empty ? [] : Object.values(GRAPHS)[run % 4](p, random);
    const edges = pairs.map(([i, j]) => [i, j, 0.3 * random.sign()]);
    const diagonal = 0.2 - leastEigenvalue(p, edges, random);
    const omega = fill(p, p, (i, j) => (i === j ? diagonal : 0));
    for (const [i, j, value] of edges) omega[i][j] = omega[j][i] = value;
    const latent = rowsOf(omega, n, () => noise(random));
    const columns = range(p).map((j) => {
      const deviation = Math.sqrt(latent.reduce((sum, row) => sum + row[j] ** 2, 0) / n);
      const [unit, skew] = [10 ** random.between(-1, 2), random.between(-0.7, 0.7)];
      const answer = (value) => Math.min(levels, Math.max(1, Math.round((levels + 1) / 2 + 1.3 * (value + skew))));
      return (value) => (levels ? answer(value / deviation) : unit * (bend(value / deviation) + 3));
    });
    const x = latent.map((row) => row.map((value, j) => (random.uniform() < missing ? null : columns[j](value))));
    return { input: { x }, truth: edges.map(([i, j, value]) => ({ i, j, sign: -Math.sign(value) })) };
  };

export const measureEdges = ({ findings }, { truth }) =>
  ratesOf(findings, truth, (finding, { i, j }) => finding.i === i && finding.j === j);
