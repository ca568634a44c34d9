// Rows whose clusters are known.
import { fill, range } from "../plain.js";
import { NOISES } from "../samples.js";

const SIGNS = [
  [1, 1],
  [-1, -1],
  [1, -1],
  [-1, 1],
];

const dataSet = (x, labels, given, truth) => ({
  input: { x, ...(given && { clusters: new Set(labels).size }) },
  labels,
  truth,
});

/**
 * The simulation of Wang et al. (2018): up to four groups at ±shift on two halves of the informative columns.
 * `sizes` fixes the groups' sizes, and the first `strays` rows have six times the noise.
 */
export const groups =
  ({ n, p, k, shift, sizes, informative = 20, strays = 0, given = false, noise = NOISES.gaussian }) =>
  (random) => {
    const labels = sizes?.flatMap((size, g) => range(size).map(() => g)) ?? range(n).map(() => random.below(k));
    const mean = (i, j) => (j < informative ? shift * SIGNS[labels[i]][Number(2 * j >= informative)] : 0);
    const x = fill(labels.length, p, (i, j) => mean(i, j) + (i < strays ? 6 : 1) * noise(random));
    return dataSet(x, labels, given, range(informative));
  };

/** Normal groups, each with a `size`, a `mean` and one `spread` or one for each column. `outliers` more rows lie far about. */
export const normals =
  ({ parts, outliers = 0, given = false }) =>
  (random) => {
    const labels = parts.flatMap(({ size }, g) => range(size).map(() => g));
    const draw = ({ mean, spread = 1 }) => mean.map((value, j) => value + (spread[j] ?? spread) * random.normal());
    const far = fill(outliers, parts[0].mean.length, () => random.between(-30, 30));
    const truth = range(parts[0].mean.length).filter((j) => parts.some(({ mean }) => mean[j] !== parts[0].mean[j]));
    return dataSet([...labels.map((g) => draw(parts[g])), ...far], labels, given, truth);
  };

const corners = (size) => range(3).map((g) => ({ size: size(g), mean: [7 * (g === 1), 7 * (g === 2)] }));

/** Some `parts` for `normals`. */
export const LAYOUTS = {
  triangle: corners(() => 60),
  sizes: corners((g) => [200, 60, 25][g]),
  spreads: [0.4, 1, 2.2].map((spread, g) => ({ size: 70, mean: [5 * (g === 1), 11 * (g === 2)], spread })),
  long: range(3).map((g) => ({ size: 80, mean: [0, 7 * g], spread: [8, 1] })),
  lattice: range(16).map((g) => ({ size: 25, mean: [8 * (g % 4), 8 * (g >> 2)] })),
};

/** Two groups that differ in 80 columns, beneath three factors that are as strong and run through all of them. */
export const confounded =
  ({ n, p, given = false }) =>
  (random) => {
    const labels = range(n).map((i) => i % 2);
    const loadings = random.matrix(p, 3);
    const x = labels.map((g) => {
      const factors = random.vector(3);
      const shared = (j) => loadings[j].reduce((sum, loading, k) => sum + loading * factors[k], 0);
      return range(p).map((j) => (j < 80 ? 1.5 * g : 0) + (12 * shared(j)) / Math.sqrt(p) + random.normal());
    });
    return dataSet(x, labels, given, range(80));
  };

const CURVES = {
  moons: (g, turn) => [Math.cos(turn / 2) + g - 0.5, (2 * g - 1) * (Math.sin(turn / 2) - 0.25)],
  rings: (g, turn) => [Math.cos(turn), Math.sin(turn)].map((value) => value * (g ? 1 : 0.4)),
};

/** Two curved groups in a plane, with `p` − 2 further columns of noise. */
export const curves =
  ({ n, shape = "moons", p = 2, sd = 0.07, given = false }) =>
  (random) => {
    const labels = range(n).map((i) => i % 2);
    const x = labels.map((g) => {
      const place = CURVES[shape](g, random.between(0, 2 * Math.PI));
      return range(p).map((j) => (place[j] ?? 0) + sd * random.normal());
    });
    return dataSet(x, labels, given, [0, 1]);
  };

/** Ways to draw a row of one cluster. */
export const SINGLE = {
  gaussian: (random, p) => random.vector(p),
  skewed: (random, p) => range(p).map(() => NOISES.skewed(random)),
  lognormal: (random, p) => random.vector(p).map(Math.exp),
  heavy: (random, p) => range(p).map(() => NOISES.heavy(random)),
  uniform: (random, p) => range(p).map(random.uniform),
  correlated: (random, p) => random.banded(1, p, 0.8)[0],
  rounded: (random, p) => random.banded(1, p, 0.5)[0].map(Math.round),
  binary: (random, p) => range(p).map(() => random.below(2)),
  ring: (random, p) => {
    const place = CURVES.rings(1, random.between(0, 2 * Math.PI));
    return range(p).map((j) => (place[j] ?? 0) + 0.07 * random.normal());
  },
};

/** One cluster, of which a user may ask for `clusters` all the same. */
export const single =
  ({ n, p, kind = "gaussian", clusters }) =>
  (random) => ({ input: { x: range(n).map(() => SINGLE[kind](random, p)), clusters }, truth: [] });

/** The adjusted Rand index, from the counts of pairs. */
export function randIndex(a, b) {
  const pairs = (keys) => {
    const counts = new Map();
    for (const key of keys) counts.set(key, (counts.get(key) ?? 0) + 1);
    return [...counts.values()].reduce((sum, count) => sum + (count * (count - 1)) / 2, 0);
  };
  const [left, right, both] = [pairs(a), pairs(b), pairs(Array.from(a, (g, i) => `${g} ${b[i]}`))];
  const chance = (left * right) / ((a.length * (a.length - 1)) / 2);
  return (both - chance) / ((left + right) / 2 - chance);
}

/** A peer has no findings, and real data have no true ones. Outliers come last, and have no label. */
export function measureClusters({ fit, findings }, { input, labels, truth }) {
  if (!labels) return { alarms: Number(input.clusters ? findings.length > 0 : new Set(fit.labels).size > 1) };
  const ari = randIndex(labels, fit.labels.slice(0, labels.length));
  if (!findings || !truth) return { ari };
  const right = findings.filter(({ feature }) => truth.includes(feature)).length;
  return { ari, fdr: findings.length && 1 - right / findings.length, power: right / truth.length };
}
