import { describe, expect, test } from "vitest";
import { cluster } from "../../src/index.ts";
import { blobs, moons, plantedGroups } from "../support/clusters.js";
import { expectRefusal } from "../support/expect.js";
import { range } from "../support/plain.js";
import { expectSameOptimum } from "../support/properties.js";

const { x, labels } = blobs(1, 60, 3, 3, 6);
const inUnits = (rows, unit) => rows.map((row) => row.map((v) => unit * v));
const UNITS = [1e-40, 1e-3, 1, 7, 1e4, 1e40];

describe("path", () => {
  test.each(UNITS)(
    "runs from nearly all rows apart, through the groups, to one cluster in units of %d",
    async (unit) => {
      const { fits, warnings } = await cluster.path({ x: inUnits(x, unit) });
      expect([fits.length, warnings]).toEqual([20, []]);
      expect(fits[0].clusters).toBeGreaterThan(50);
      expect(fits.map((fit) => cluster.adjustedRandIndex(fit.labels, labels))).toContain(1);
      expect(fits.findIndex((fit) => fit.clusters === 1)).toBe(19);
    },
  );

  test.each([0, 5])("ends with one cluster for each piece of the graph, at gamma2 = %d", async (gamma2) => {
    const { fits } = await cluster.path({ x, gamma2, neighbors: { connect: false } });
    expect(cluster.adjustedRandIndex(fits[19].labels, labels)).toBe(1);
    expect(fits[17].clusters).toBeGreaterThan(3);
  });

  test.each(["auto", "ama", "admm"])("by %s crosses the penalties in the order given", async (method) => {
    const { fits } = await cluster.path({ x, gamma1s: [2, 0, 9, 0.5], gamma2s: [8, 0], method });
    expect(fits.map((fit) => [fit.gamma1, fit.gamma2])).toEqual(
      [8, 0].flatMap((b) => [2, 0, 9, 0.5].map((a) => [a, b])),
    );
    for (const { gamma1, gamma2, ...fit } of fits) {
      const alone = cluster.fit({ x, gamma1, gamma2 });
      expect(Math.abs(fit.objective - alone.objective)).toBeLessThanOrEqual(fit.gap + alone.gap);
      expect(fit.labels).toEqual(alone.labels);
      expect("state" in fit).toBe(method !== "auto");
    }
  });

  test.each([2, 9])(
    "starts from its merged clusters, which saves sweeps and moves no optimum, in %i columns",
    async (p) => {
      const rows = moons(2, 1200).x.map((row) => range(p).map((j) => row[j % 2]));
      const input = { x: rows, edges: cluster.neighbors({ x: rows, k: 10 }), gamma1s: [0.3, 0.5, 0.8, 1.3, 0.6] };
      const [auto, ama] = await Promise.all(["auto", "ama"].map((method) => cluster.path({ ...input, method })));
      for (const [k, fit] of auto.fits.entries()) expectSameOptimum(fit, ama.fits[k]);
      const gapAfter = async (input) => (await cluster.path({ ...input, warmIterations: 5 })).fits[1].gap;
      // Thresholds, however small, turn the blocks off.
      expect(await gapAfter(input)).toBeLessThan((await gapAfter({ ...input, gamma2: 1e-12 })) / 10);
    },
  );

  test("takes the spacing that it is given", async () => {
    const { fits } = await cluster.path({ x, gamma1Max: 8, minRatio: 0.25, count: 3 });
    expect(fits.map((fit) => fit.gamma1)).toEqual([2, 4, 8]);
  });
});

describe("tune", () => {
  const planted = plantedGroups(4, 60, 500, 2);

  test.each([
    ["a number of clusters", { clusters: 4 }],
    ["a number of clusters with adaptive weights", { clusters: 4, featureWeights: "adaptive", count: 8 }],
    ["stability", { folds: 3, count: 10 }],
  ])("by %s recovers four groups and their 20 features among 500", async (_, options) => {
    const { fit, warnings } = await cluster.tune({ x: planted.x, ...options });
    expect(cluster.adjustedRandIndex(fit.labels, planted.labels)).toBe(1);
    expect([Array.from(fit.features), warnings]).toEqual([range(20), []]);
  });

  test.each(UNITS)(
    "with only x finds the groups, and keeps every feature that parts them, in units of %d",
    async (unit) => {
      const { fit, grid, best } = await cluster.tune({ x: inUnits(x, unit) });
      expect(cluster.adjustedRandIndex(fit.labels, labels)).toBe(1);
      expect(fit.features).toHaveLength(3);
      expect(grid[best]).toMatchObject({ gamma1: fit.gamma1, score: Math.min(...grid.map((row) => row.score)) });
      expect(grid[best].foldScores).toHaveLength(5);
    },
  );

  test.each([1, 2, 3])(
    "by stability chooses as if every setting had been solved closely, on sample %i",
    async (seed) => {
      const input = { x: blobs(seed, 90, 6, 4, 2).x, count: 12 };
      const [quick, close] = await Promise.all([1e-6, 9e-7].map((tolerance) => cluster.tune({ ...input, tolerance })));
      expect(quick.grid[quick.best].score).toBeCloseTo(close.grid[close.best].score, 3);
      expect(quick.fit.labels).toEqual(close.fit.labels);
      expect(quick.grid.every(({ score }) => Number.isFinite(score))).toBe(true);
    },
  );

  test("does not ask for a larger gamma1 than fuses every row", async () => {
    const { best, warnings } = await cluster.tune({ x: blobs(2, 40, 60, 1, 0).x, gamma2: 0 });
    expect([best, warnings]).toEqual([19, [expect.stringContaining("one cluster")]]);
  });

  test("by stability follows curved groups, on a given graph and given folds", async () => {
    const data = moons(1, 300, 0.05);
    const edges = cluster.neighbors({ x: data.x, k: 10 });
    const { fit } = await cluster.tune({ x: data.x, edges, gamma2: 0, folds: range(300).map((i) => i % 5) });
    expect(cluster.adjustedRandIndex(fit.labels, data.labels)).toBe(1);
  });

  test("finds every number of clusters that a fine path has, from a grid of three", async () => {
    const input = { x: x.slice(0, 24), gamma2: 0 };
    const { fits } = await cluster.path({ ...input, count: 300, minRatio: 1e-6 });
    const counts = new Set(fits.map((fit) => fit.clusters));
    expect(counts.size).toBeGreaterThan(10);
    for (const clusters of counts) {
      const { fit, grid, best, warnings } = await cluster.tune({ ...input, count: 3, clusters });
      expect([fit.clusters, warnings.filter((text) => !text.includes("stray rows"))]).toEqual([clusters, []]);
      expect(grid[best]).toMatchObject({ gamma1: fit.gamma1, score: 0 });
    }
  });

  test("warns of a number that the path steps over, and returns the nearest", async () => {
    const triangle = range(3).map((k) => [Math.cos((2 * Math.PI * k) / 3), Math.sin((2 * Math.PI * k) / 3)]);
    const { fit, warnings } = await cluster.tune({ x: triangle, gamma2: 0, clusters: 2 });
    expect(Math.abs(fit.clusters - 2)).toBe(1);
    expect(warnings).toEqual([expect.stringContaining("No setting gives 2 clusters")]);
  });

  test("by a number of clusters gives the same bits on workers, and the same clusters from cold starts", async () => {
    const [here, there, cold] = await Promise.all(
      [{ workers: 0 }, { workers: 2 }, { warmStart: false }].map((how) =>
        cluster.tune({ x, clusters: 7, gamma2s: [0, 1], ...how }),
      ),
    );
    expect(there).toEqual(here);
    expect(cold.fit.labels).toEqual(here.fit.labels);
  });

  test.each([
    [{ clusters: 61 }, "clusters", "60"],
    [{ criterion: "clusters" }, "needs"],
    [{ criterion: "stability", clusters: 2 }, "not both"],
    [{ x: x.slice(0, 3) }, "4 rows"],
    [{ folds: [0, 1] }, "folds", "60"],
  ])("refuses case %#", (input, ...words) => expectRefusal(() => cluster.tune({ x, ...input }), ...words));
});

describe("dendrogram", () => {
  const pathOf = (...levels) => ({ fits: levels.map((labels, t) => ({ gamma1: t + 1, gamma2: 0, labels })) });

  test("cut at any height gives the path's clusters, each in one stretch of the order", async () => {
    const path = await cluster.path({ x });
    const { merges, roots, order, splits } = cluster.dendrogram(path);
    expect([merges.length, roots, splits]).toEqual([59, [118], 0]);
    const rowsOf = (node) => (node < 60 ? [node] : [merges[node - 60].left, merges[node - 60].right].flatMap(rowsOf));
    expect(order).toEqual(rowsOf(118));
    expect(merges.map((merge) => merge.size)).toEqual(merges.map((_, m) => rowsOf(60 + m).length));
    for (const fit of path.fits) {
      const cut = range(60);
      for (const [m, { height }] of merges.entries())
        if (height <= fit.gamma1) for (const i of rowsOf(60 + m)) cut[i] = 60 + m;
      expect(cluster.adjustedRandIndex(cut, fit.labels)).toBe(1);
    }
  });

  test("joins rows that part again only once they stay together, and may be a forest", () => {
    expect(cluster.dendrogram(pathOf([0, 0, 1, 2, 3], [0, 1, 1, 2, 3], [0, 0, 0, 1, 0]))).toEqual({
      merges: [
        { left: 1, right: 2, height: 2, size: 2 },
        { left: 0, right: 5, height: 3, size: 3 },
        { left: 6, right: 4, height: 3, size: 4 },
      ],
      roots: [7, 3],
      order: [0, 1, 2, 4, 3],
      splits: 1,
    });
  });

  test("takes one feature penalty of several", async () => {
    const path = await cluster.path({ x, gamma1s: [9, 1], gamma2s: [0, 4] });
    await expectRefusal(() => cluster.dendrogram(path), "gamma2", "0, 4");
    await expectRefusal(() => cluster.dendrogram({ fits: [] }), "path.fits");
    expect(cluster.dendrogram(path, { gamma2: 4 })).toEqual(cluster.dendrogram({ fits: path.fits.slice(2) }));
  });
});
