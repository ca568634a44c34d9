// jade.discover's error rates, on designs that differ in their samples, their coverage and their noise.
import { expect, test } from "vitest";
import { jade } from "../../src/index.ts";
import { calibrate, dataSets } from "../support/calibration.js";
import { range } from "../support/plain.js";
import { NOISES, sampler } from "../support/samples.js";
import { measureRegions, methylation, overlaps } from "../support/simulations/jade.js";

const DIFFERENCES = [0.2, 0.3, 0.4];
const rates = (settings, runs) => calibrate(jade.discover, dataSets(methylation(settings), runs, 5), measureRegions);

/** Each has its settings and its least power. */
const DESIGNS = [
  ["two against two", { sizes: [2, 2] }, 0.6],
  ["three against three", {}, 0.8],
  ["one against three", { sizes: [1, 3] }, 0.45],
  ["two against six", { sizes: [2, 6] }, 0.8],
  ["ten against ten", { sizes: [10, 10] }, 0.95],
  ["three groups of two", { sizes: [2, 2, 2] }, 0.7],
  ["three groups, of which two have one sample", { sizes: [2, 1, 1] }, 0.35],
  ["two reads a site", { depth: 2 }, 0.5],
  ["samples that stray far, and together along the genome", { smooth: 0.15 }, 0.2],
  ["islands that differ in their noise", { smooth: 0.08, uneven: 0.6 }, 0.25],
  ["a noisier group", { smooth: [0.02, 0.02, 0.02, 0.15, 0.15, 0.15] }, 0.5],
  ["samples that are shifted as a whole", { offsets: [0.05, -0.05, 0, 0.08, 0, 0.03] }, 0.75],
  ["continuous values with heavy tails", { continuous: NOISES.heavy }, 0.8],
];

// The rate of some 120 findings has a standard error of 0.02.
test.each(DESIGNS)("the rate holds for %s", async (_, settings, least) => {
  const { fdr, power } = await rates({ islands: 35, differences: DIFFERENCES, ...settings }, 10);
  expect(fdr).toBeLessThan(0.1);
  expect(power).toBeGreaterThan(least);
});

// 8 alarms in 60 is the upper 1% point at a rate of 0.05.
test.each([
  ["a null from relabelling", { islands: 20 }],
  ["unequal groups", { islands: 12, sizes: [2, 5] }],
  ["a noisier group", { islands: 15, smooth: [0.02, 0.02, 0.02, 0.15, 0.15, 0.15] }],
  ["three windows", { islands: 3 }],
  ["one window and two samples a group", { islands: 1, sizes: [2, 2] }],
  ["one sample a group", { islands: 25, sizes: [1, 1] }],
])("groups that do not differ seldom give a region, with %s", async (_, settings) => {
  expect((await rates(settings, 60)).alarms).toBeLessThanOrEqual(8 / 60);
});

// Relabellings alone give 2.4 times too many here. The count expected is 40, with a standard deviation of about 8.
test("a group that is far noisier, and unevenly so, gives as many false candidates as their p-values say", async () => {
  const [groups, spreads] = [[..."aaabbb"], [0.03, 0.03, 0.03, 0.15, 0.15, 0.15]];
  const positions = range(12_000).map((i) => i + 1e4 * Math.floor(i / 100));
  let count = 0;
  for (const { normal } of range(10).map((seed) => sampler(seed + 1))) {
    const y = range(120).flatMap(() => {
      const roughness = Math.exp(0.6 * normal());
      let waves = spreads.map(() => normal());
      return range(100).map(() => {
        waves = waves.map((last) => 0.93 * last + 0.37 * normal());
        return waves.map((wave, k) => roughness * spreads[k] * wave + 0.2 * normal());
      });
    });
    const { findings, tested } = await jade.discover({ y, positions, groups, fdr: 1 });
    count += findings.filter(({ pValue }) => pValue * tested <= 4).length;
  }
  expect(Math.abs(count - 40)).toBeLessThan(24);
});

test.each([
  ["like samples", 0.06],
  ["one sample that strays", [0.04, 0.04, 0.04, 0.04, 0.04, 0.15]],
])("with %s, estimates are unshrunk and 19 intervals in 20 cover the truth", async (_, smooth) => {
  const errors = [];
  for (const { input, truth } of dataSets(methylation({ islands: 70, differences: [0.4, 0.4], smooth }), 10, 6)) {
    for (const finding of (await jade.discover(input)).findings) {
      const region = truth.find((each) => overlaps(each, finding));
      if (region) errors.push({ error: finding.estimate * region.sign - region.size, ...finding });
    }
  }
  expect(errors.length).toBeGreaterThan(180);
  expect(Math.abs(errors.reduce((sum, { error }) => sum + error, 0) / errors.length)).toBeLessThan(0.02);
  const covered = errors.filter(({ error, standardError }) => Math.abs(error) < 1.96 * standardError);
  expect(Math.abs(covered.length / errors.length - 0.95)).toBeLessThan(0.045);
});
