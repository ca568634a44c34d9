// A region's group means and their standard errors, in the data's units.
import { mark, release } from "../../../memory/arena";
import { Matrix } from "../../../memory/matrix";
import { newVector } from "../../../memory/vector";
import { Anova } from "./anova";
import { LENGTHS, lengthAt } from "./lengths";
import { Noise } from "./noise";
import { Window } from "./window";

/**
 * Writes the means to the first row of `out`, and the standard errors to the second. Every group gives a site the same
 * weight, so that groups which are covered at different sites do not differ for that reason. Each mean is a weighted
 * mean of observed levels, and so lies among them. Its variance is that of those weights, and not of the score's, which
 * discount a sample that strays.
 */
export function estimate(window: Window, noise: Noise, first: i32, end: i32, out: Matrix): void {
  const start = mark();
  const groups = noise.labellings.groups;
  const labels = noise.labellings.labels();
  const totals = newVector(groups);
  const sums = newVector(groups);
  const influences = newVector(window.samples);
  let totalWeight: f64 = 0;
  let spread: f64 = 0;
  out.clear();
  for (let i = first; i < end; i++) {
    totals.fill(0);
    sums.fill(0);
    for (let k = 0; k < window.samples; k++) {
      const precision = window.precision(i, k, noise.dispersions);
      totals[labels[k]] += precision;
      sums[labels[k]] += precision * window.levels.get(i, k);
    }
    let variance: f64 = 0;
    for (let g = 0; g < groups; g++) variance += 1 / totals[g];
    const weight = 1 / variance;
    for (let g = 0; g < groups; g++) out.add(0, g, weight * (sums[g] / totals[g]));
    for (let k = 0; k < window.samples; k++) {
      influences[k] += (weight * window.precision(i, k, noise.dispersions)) / totals[labels[k]];
    }
    spread += weight * window.spreads[i];
    totalWeight += weight;
  }

  let scale = 0;
  while (scale + 1 < LENGTHS && lengthAt(scale + 1) <= end - first) scale++;
  const anova = new Anova(noise.labellings);
  anova.loadInterval(window, first, end, noise.shared.row(scale));
  const within = max(anova.squares - anova.between(0), 0);
  const moderated = (noise.priorSquares(scale, 0) + within) / (noise.priorDf(scale, 0) + anova.df);
  for (let k = 0; k < window.samples; k++) {
    const share = influences[k] / totalWeight;
    if (anova.weights[k] > 0) out.add(1, labels[k], (share * share) / anova.weights[k]);
  }
  for (let g = 0; g < groups; g++) {
    out.set(0, g, out.get(0, g) / totalWeight);
    out.set(1, g, (spread / totalWeight) * sqrt(moderated * out.get(1, g)));
  }
  release(start);
}
