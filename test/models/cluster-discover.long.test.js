import { expect, test } from "vitest";
import { cluster } from "../../src/index.ts";
import { calibrate, dataSets } from "../support/calibration.js";
import { range } from "../support/plain.js";
import { NOISES } from "../support/samples.js";
import {
  confounded,
  curves,
  groups,
  LAYOUTS,
  measureClusters,
  normals,
  SINGLE,
  single,
} from "../support/simulations/cluster.js";

const rates = (simulate, runs) => calibrate(cluster.discover, dataSets(simulate, runs, 7), measureClusters);

test.each([
  ["unequal sizes", normals({ parts: LAYOUTS.sizes })],
  ["unequal spreads", normals({ parts: LAYOUTS.spreads })],
  ["long groups side by side", normals({ parts: LAYOUTS.long })],
  ["sixteen groups", normals({ parts: LAYOUTS.lattice })],
  ["groups among outliers", normals({ parts: LAYOUTS.triangle, outliers: 12 })],
  ["rings", curves({ n: 300, shape: "rings" })],
  ["moons in ten columns", curves({ n: 240, p: 10 })],
])("it finds %s, and their number", async (_, simulate) => {
  expect((await rates(simulate, 6)).ari).toBeGreaterThan(0.88);
});

test.each([
  ["thousands of columns", groups({ sizes: [40, 15, 10], p: 2000, shift: 1.2, informative: 40 })],
  ["heavy-tailed noise", groups({ n: 120, p: 100, k: 3, shift: 1.2, noise: NOISES.heavy })],
  ["factors as strong as the groups", confounded({ n: 120, p: 400 })],
  ["groups that overlap", groups({ n: 200, p: 60, k: 2, shift: 0.6, informative: 10, given: true })],
])("the features' rate holds with %s", async (_, simulate) => {
  const { ari, fdr, power } = await rates(simulate, 8);
  expect(ari).toBeGreaterThan(0.8);
  expect(fdr).toBeLessThan(0.09);
  expect(power).toBeGreaterThan(0.8);
});

// 5 alarms in 30 is beyond the upper 2% point at a rate of 0.05.
test.each(Object.keys(SINGLE))("one %s cluster is seldom split", async (kind) => {
  let alarms = 0;
  for (const [n, p] of [
    [150, 2],
    [80, 6],
    [40, 100],
  ])
    alarms += 10 * (await rates(single({ n, p, kind }), 10)).alarms;
  expect(alarms).toBeLessThan(5);
});

test.each(["gaussian", "correlated", "skewed"])("slices of one %s cluster seldom have features", async (kind) => {
  expect((await rates(single({ n: 80, p: 12, kind, clusters: 2 }), 30)).alarms).toBeLessThan(5 / 30);
});

test("the p-values of columns that are noise allow for the choice of clusters that overlap", async () => {
  const pValues = [];
  const parts = [0, 4].map((shift) => ({ size: 100, mean: [shift, ...range(4).map(() => 0)] }));
  for (const { input } of dataSets(normals({ parts, given: true }), 40)) {
    const { findings } = await cluster.discover({ ...input, fdr: 1 });
    pValues.push(...findings.filter(({ feature }) => feature > 0).map(({ pValue }) => pValue));
  }
  expect(pValues).toHaveLength(160);
  expect(pValues.filter((p) => p <= 0.1).length).toBeLessThan(25);
});
