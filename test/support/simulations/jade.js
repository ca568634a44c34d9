// Bisulfite counts in CpG islands, with regions in which the last group differs.
import { ratesOf } from "../calibration.js";
import { range } from "../plain.js";

const NAMES = ["normal", "tumour", "relapse", "fourth"];
const clip = (level) => Math.min(0.99, Math.max(0.01, level));
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

/** A series of unit variance, whose correlation falls by e over `reach`. */
function wave(random, positions, reach) {
  let last = random.normal();
  return positions.map((position, i) => {
    const kept = i > 0 ? Math.exp((positions[i - 1] - position) / reach) : 1;
    last = kept * last + Math.sqrt(1 - kept * kept) * random.normal();
    return last;
  });
}

function islandSites(random, start) {
  let at = start;
  return range(50 + random.below(100)).map(() => {
    at += 2 + Math.floor(20 * random.gamma(1)) + (random.uniform() < 0.04 ? 100 + random.below(400) : 0);
    return at;
  });
}

/**
 * Of each seven islands, the first have a region with one of `differences`. Samples differ from site to site
 * (beta-binomial), and smoothly by `smooth`: one number, or one for each sample. `offsets` shift whole samples, and
 * `uneven` is the standard deviation of the log of an island's smooth noise. With `continuous`, a sampler of noise,
 * the data are the levels plus that noise, in `y`.
 */
export const methylation =
  ({ islands, differences = [], sizes = [3, 3], depth = 10, smooth = 0.06, offsets = [], uneven = 0, continuous }) =>
  (random) => {
    const groups = sizes.flatMap((size, g) => range(size).map(() => NAMES[g]));
    const [positions, counts, reads, truth] = [[], [], [], []];
    for (let island = 0; island < islands; island++) {
      const sites = islandSites(random, (positions.at(-1) ?? 0) + 10_000);
      const centre = 1.2 * random.normal();
      const base = wave(random, sites, 1000).map((z) => 1 / (1 + Math.exp(-centre - z - 0.3 * random.normal())));
      const length = 15 + random.below(16);
      const first = random.below(sites.length - length);
      const value = (differences[island % 7] ?? 0) * (mean(base.slice(first, first + length)) < 0.5 ? 1 : -1);
      const sign = sizes.length > 2 ? 1 : Math.sign(value);
      if (value) truth.push({ start: sites[first], end: sites[first + length - 1], sign, size: Math.abs(value) });
      const roughness = Math.exp(uneven * random.normal());
      const own = groups.map((_, k) => wave(random, sites, 400).map((z) => z * roughness * (smooth[k] ?? smooth)));
      for (const [i, position] of sites.entries()) {
        const levels = groups.map((group, k) => {
          const level = clip(base[i] + (group === groups.at(-1) && i >= first && i < first + length ? value : 0));
          return clip(level + 2 * Math.sqrt(level * (1 - level)) * (own[k][i] + (offsets[k] ?? 0)));
        });
        const cover = (depth * random.gamma(8)) / 8;
        const depths = groups.map(() => random.poisson((cover * random.gamma(10)) / 10));
        const draw = (level, k) =>
          continuous
            ? level + 0.15 * continuous(random)
            : random.binomial(depths[k], random.beta(11.5 * level, 11.5 * (1 - level)));
        positions.push(position);
        counts.push(levels.map(draw));
        reads.push(depths);
      }
    }
    return { input: { positions, groups, ...(continuous ? { y: counts } : { counts, reads }) }, truth };
  };

export const overlaps = (a, b) => a.start <= b.end && a.end >= b.start;

/** `ratio` is that of the estimate to the truth, over the largest regions that were found. */
export function measureRegions({ findings }, { truth }) {
  const rates = ratesOf(findings, truth, overlaps);
  if (truth.length === 0) return rates;
  const largest = Math.max(...truth.map(({ size }) => size));
  const ratios = truth.flatMap((region) => {
    const found = region.size === largest && findings.find((finding) => overlaps(finding, region));
    return found ? [(found.estimate * region.sign) / region.size] : [];
  });
  return { ...rates, ratio: mean(ratios) };
}
