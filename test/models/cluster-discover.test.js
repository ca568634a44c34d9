import { describe, expect, test } from "vitest";
import { cluster, toMatrix, toRows } from "../../src/index.ts";
import { loadResult, resultTable, saveResult } from "../../src/io/index.ts";
import { plot } from "../../src/plot/index.ts";
import { expectClose, expectRefusal } from "../support/expect.js";
import { fill, means, range, sum } from "../support/plain.js";
import { sampler } from "../support/samples.js";
import { curves, groups, LAYOUTS, normals, randIndex } from "../support/simulations/cluster.js";

const { discover } = cluster;
const draw = (simulate, seed = 1) => {
  const { input, labels } = simulate(sampler(seed));
  return { x: input.x, labels };
};
const { x, labels } = draw(groups({ sizes: [30, 20, 15], p: 40, shift: 2, informative: 8 }));
const found = await discover({ x });
const saved = (result) => ({ model: "cluster", verb: "discover", result });
const noise = sampler(2).matrix(80, 4);

describe("the result", () => {
  test("has the clusters, the columns that part them, and no warning", () => {
    expect(found.fit).toMatchObject({ clusters: 3, labels: Int32Array.from(labels), status: "converged" });
    expect(
      found.findings
        .slice(0, 8)
        .map(({ feature }) => feature)
        .sort(),
    ).toEqual(range(8));
    expect(found.findings.length).toBeLessThanOrEqual(9);
    expect(found).toMatchObject({ tested: 40, warnings: [], strays: new Int32Array(0) });
    expect(found.pValue).toBeLessThan(1e-3);
  });

  test("has the clusters' means as centroids, and each column's share of variance between them", () => {
    const centroids = labels.map((g) => means(x.filter((_, i) => labels[i] === g)));
    const squares = (rows, j) => sum(rows, (row) => (row[j] - means(x)[j]) ** 2);
    expectClose(found.fit.centroids, centroids, 1e-12);
    for (const { feature, estimate } of found.findings)
      expect(estimate).toBeCloseTo(squares(centroids, feature) / squares(x, feature), 12);
  });

  test.each([1e-30, 1e30])("is the same in units of %d, about any origin", async (unit) => {
    const { fit } = await discover({ x: x.map((row) => row.map((v, j) => unit * (v + 1e6 * j))) });
    expect([fit.labels, fit.features]).toEqual([found.fit.labels, found.fit.features]);
  });

  test("is the same on any number of workers, and leaves its input alone", async () => {
    const copy = structuredClone(x);
    expect(await discover({ x: copy, workers: 2 })).toEqual(found);
    expect(copy).toEqual(x);
  });

  test("saves, loads, predicts, tabulates and plots", () => {
    const loaded = loadResult(saveResult(saved(found)));
    expect(loaded.result).toEqual(found);
    expect(cluster.predict(loaded.result.fit, { x })).toEqual(found.fit.labels);
    expect(resultTable(loaded)).toMatchObject({ columns: ["row", "label", "stray"], rows: { length: 65 } });
    expect(plot(loaded, { x })).toContain("Features that tell them apart");
  });
});

describe("the number of clusters", () => {
  test("is one for noise, with no findings and no warning", async () => {
    expect(await discover({ x: noise })).toMatchObject({ fit: { clusters: 1 }, findings: [], warnings: [] });
  });

  test.each([
    ["one row twice", fill(2, 2, () => 3)],
    ["equal rows", fill(30, 8, () => 3)],
    ["three rows", noise.slice(0, 3)],
    ["every pattern of four coins", fill(160, 4, (i, j) => (i >> j) & 1)],
  ])("is one for %s", async (_, x) => {
    expect((await discover({ x })).fit.clusters).toBe(1);
  });

  test("is two where a column of two values dwarfs the rest", async () => {
    const { fit } = await discover({ x: noise.map((row, i) => [12 * (i % 2), ...row]) });
    expect(Array.from(fit.labels)).toEqual(range(80).map((i) => i % 2));
  });

  test.each([
    [noise, 2, /No gap parts these clusters.*Leave out the option clusters/],
    [x, 5, /Gaps part only 3 clusters.*Leave out the option clusters/],
  ])("is as asked, with a warning where the data show fewer, in case %#", async (x, clusters, warning) => {
    const { fit, warnings } = await discover({ x, clusters });
    expect([fit.clusters, warnings]).toEqual([clusters, [expect.stringMatching(warning)]]);
  });

  test("may be fewer than the data show, and then splits no group", async () => {
    const { fit, warnings } = await discover({ x, clusters: 2 });
    expect([fit.clusters, warnings]).toEqual([2, []]);
    expect(new Set(labels.map((g, i) => `${g} ${fit.labels[i]}`)).size).toBe(3);
  });
});

test("each of two columns is found, though neither parts the clusters without the other", async () => {
  const { fit } = await discover({ x: draw(normals({ parts: LAYOUTS.triangle })).x });
  expect([fit.clusters, Array.from(fit.features)]).toEqual([3, [0, 1]]);
});

test("far rows are strays with the nearest cluster's label, and rows with blanks keep their numbers", async () => {
  const rows = [[null, 0], [40, 0], [0, 50], ...draw(normals({ parts: LAYOUTS.triangle })).x];
  const result = await discover({ x: rows, clusters: 3 });
  const { labels } = result.fit;
  expect(Array.from(result.strays)).toEqual([1, 2]);
  expect([labels[0], labels[1], labels[2]]).toEqual([-1, labels[70], labels[130]]);
  expect(result.warnings).toEqual([expect.stringContaining("1 of")]);
  expect(resultTable(saved(result)).rows[1][2]).toBe(1);
});

test.each([
  ["rings", curves({ n: 300, shape: "rings" })],
  ["long groups", normals({ parts: LAYOUTS.long })],
])("predict labels new rows of %s", async (_, simulate) => {
  const [old, fresh] = [1, 2].map((seed) => draw(simulate, seed));
  const { fit } = await discover({ x: old.x, clusters: new Set(old.labels).size });
  expect(randIndex(fresh.labels, cluster.predict(fit, { x: fresh.x }))).toBeGreaterThan(0.95);
});

test("columns in very different units are scaled, with a warning unless standardize says which", async () => {
  const mixed = { ...toMatrix(x.map((row) => row.with(20, 1000 * row[20]))), colNames: range(40).map((j) => `v${j}`) };
  const [auto, on, off] = await Promise.all(
    [undefined, true, false].map((standardize) => discover({ x: mixed, standardize })),
  );
  expect(auto.warnings).toEqual([expect.stringMatching(/scaled.*v20.*standardize/)]);
  expect([auto.fit.labels, on.fit.labels, on.warnings]).toEqual([found.fit.labels, found.fit.labels, []]);
  expect([off.fit.scales, off.warnings]).toEqual([undefined, []]);
});

test.each([
  [{ x: [[1, 2]] }, "2 rows"],
  [{ x: [[1], [1], [2]], clusters: 3 }, "different rows", "2"],
  [{ clusters: 0 }, "clusters"],
  [{ gamma1: 1 }, "gamma1"],
  [{ x: [[1e200], [0]] }, "units"],
])("it refuses case %#", (input, ...words) => expectRefusal(() => discover({ x, ...input }), ...words));

describe("its graphs, in the other verbs", () => {
  const crossing = (edges, labels) => toRows(edges).filter(([i, j]) => labels[i] !== labels[j]).length / edges.rows;
  const best = ({ fits }, labels) => Math.max(...fits.map((fit) => randIndex(fit.labels, labels)));

  test("components keep noise out of the distances", async () => {
    const wide = draw(groups({ n: 60, p: 500, k: 4, shift: 1.2 }));
    const neighbors = { components: "auto", weights: "local" };
    expect(crossing(cluster.neighbors({ x: wide.x }), wide.labels)).toBeGreaterThan(0.15);
    expect(crossing(cluster.neighbors({ x: wide.x, ...neighbors }), wide.labels)).toBeLessThan(0.05);
    expect(best(await cluster.path({ x: wide.x, neighbors }), wide.labels)).toBeGreaterThan(0.9);
  });

  test("all the components give the graph of the columns", () => {
    expectClose(cluster.neighbors({ x: noise, components: 4 }), cluster.neighbors({ x: noise }), 1e-10);
  });

  test("local weights take the path through two moons", async () => {
    const moons = draw(curves({ n: 400 }));
    expect(best(await cluster.path({ x: moons.x, neighbors: { k: 10, weights: "local" } }), moons.labels)).toBe(1);
  });
});

describe("tune names discover", () => {
  const warningsOf = async (input) => (await cluster.tune({ gamma2: 0, ...input })).warnings.join(" ");

  test("when it returns one cluster", async () => {
    expect(await warningsOf({ x: noise, gamma1s: [1e3, 1e4] })).toMatch(/one cluster.*discover/);
  });

  test("when a cluster is a stray row", async () => {
    expect(await warningsOf({ x: [...noise, [30, 0, 0, 0]], clusters: 2 })).toMatch(/stray rows.*discover/);
  });

  test("when its best score is poor", async () => {
    expect(await warningsOf({ x: sampler(4).matrix(80, 2) })).toMatch(/is poor.*discover/);
  });
});
