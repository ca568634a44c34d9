// Data with planted clusters. Tests and the benchmark share it.
import { fill, range } from "./plain.js";
import { sampler } from "./samples.js";

/** Four equal groups in unit noise, at ±shift on two sets of ten features. The other features are noise alone. */
export function plantedGroups(seed, rows, cols, shift = 1.5) {
  const { normal } = sampler(seed);
  const labels = range(rows).map((i) => Math.floor((4 * i) / rows));
  const sign = (i, j) => (j >= 20 ? 0 : (labels[i] >> Math.floor(j / 10)) % 2 ? 1 : -1);
  return { labels, x: fill(rows, cols, (i, j) => shift * sign(i, j) + normal()) };
}

/** Rows dealt in turn to `count` groups in unit noise, whose centres have the standard deviation `spread`. */
export function blobs(seed, rows, cols, count, spread) {
  const { normal, matrix } = sampler(seed);
  const centers = matrix(count, cols);
  const labels = range(rows).map((i) => i % count);
  return { labels, x: fill(rows, cols, (i, j) => spread * centers[labels[i]][j] + normal()) };
}

/** Two interlocking half circles. */
export function moons(seed, rows, noise = 0.1) {
  const { uniform, normal } = sampler(seed);
  const labels = range(rows).map((i) => i % 2);
  const x = labels.map((label) => {
    const [angle, side] = [Math.PI * uniform(), 1 - 2 * label];
    return [Math.cos(angle) + side / 2 + noise * normal(), side * (Math.sin(angle) - 0.25) + noise * normal()];
  });
  return { labels, x };
}
