import { describe, expect, test } from "vitest";
import { cluster, toMatrix, toRows } from "../../src/index.ts";
import { testCases } from "../support/cases.js";
import { blobs, moons } from "../support/clusters.js";
import { expectClose, expectRefusal } from "../support/expect.js";
import { objectives } from "../support/objectives.js";
import { fill, means, norm, range, sum, transpose } from "../support/plain.js";

const METHODS = ["auto", "ama", "admm"];
const { x, labels } = blobs(1, 36, 7, 3, 2.5);
const edges = toRows(cluster.neighbors({ x }));
const centered = x.map((row) => row.map((v, j) => v - means(x)[j]));

testCases("cluster", METHODS);

describe.each(METHODS)("fit by %s", (method) => {
  test("two rows close at the rate of the penalty, and fuse when they meet", () => {
    const fitAt = (gamma1) =>
      cluster.fit({ x: fill(2, 2, (i, j) => i * [6, 8][j]), edges: [[0, 1, 2]], gamma1, method });
    expectClose(fitAt(1).centroids, [1.2, 1.6, 4.8, 6.4], 1e-5);
    expect([2.49, 2.5, 2.51].map((gamma1) => fitAt(gamma1).clusters)).toEqual([2, 1, 1]);
    expect(fitAt(3).features).toHaveLength(0);
  });

  test("without fusion each column is shrunk by its threshold, and a dropped one is exactly constant", () => {
    const featureWeights = [1, 0, 2, 9, Infinity, 0.5, 30];
    const factors = transpose(centered).map((column, j) => Math.max(0, 1 - (2 * featureWeights[j]) / norm(column)));
    const fit = cluster.fit({ x, gamma1: 0, gamma2: 2, featureWeights, method });
    expectClose(
      fit.centroids,
      fill(36, 7, (i, j) => means(x)[j] + factors[j] * centered[i][j]),
      1e-10,
    );
    expect(Array.from(fit.features)).toEqual(range(7).filter((j) => factors[j] > 0));
    expect(transpose(toRows(fit.centroids)).map((column) => new Set(column).size > 1)).toEqual(factors.map(Boolean));
  });

  test("its state holds feasible multipliers that prove the gap, and the centroids' differences", () => {
    const fit = cluster.fit({ x, edges, gamma1: 2, gamma2: 3, method, maxIterations: 6 });
    const [a, multipliers] = [fit.centroids, fit.state.multipliers].map(toRows);
    const z = structuredClone(centered);
    for (const [e, [i, j, w]] of edges.entries()) {
      expect(norm(multipliers[e])).toBeLessThanOrEqual(2 * w * (1 + 1e-14));
      z[i] = z[i].map((v, f) => v - multipliers[e][f]);
      z[j] = z[j].map((v, f) => v + multipliers[e][f]);
    }
    const dual = (norm(centered.flat()) ** 2 - sum(transpose(z), (column) => Math.max(0, norm(column) - 3) ** 2)) / 2;
    expect(fit.gap).toBeCloseTo(fit.objective - dual, 8);
    expectClose(
      fit.state.differences,
      edges.map(([i, j]) => a[i].map((v, f) => v - a[j][f])),
      1e-13,
    );
  });

  test.each([1, 2, 3, 9, 20])("finds the clusters of a tight fit at the default tolerance, with %i columns", (p) => {
    for (const seed of range(8)) {
      const input = { x: blobs(seed, 40, p, 3, 2).x, gamma1: 0.15 * Math.sqrt(p) * 1.4 ** seed, gamma2: seed % 2 };
      const tight = toRows(cluster.fit({ ...input, tolerance: 1e-13 }).centroids);
      const firsts = tight.map((a) => tight.findIndex((b) => a.every((v, j) => Math.abs(v - b[j]) < 1e-6)));
      expect(cluster.adjustedRandIndex(cluster.fit({ ...input, method }).labels, firsts)).toBe(1);
    }
  });

  test("closes the splits between tied rows, whose multipliers end on their bounds", () => {
    const tied = blobs(63, 45, 5, 3, 2).x.map((row) => row.map(Math.round));
    for (const gamma1 of [0.4, 0.6, 0.81, 1.3]) {
      const { differences } = cluster.fit({ x: tied, neighbors: { k: 6 }, gamma1, gamma2: 0.34, method }).state;
      expect(Math.min(...toRows(differences).map(norm).filter(Boolean))).toBeGreaterThan(1e-5);
    }
  });

  test("equal rows share a label, even with no edge between them", () => {
    const fit = cluster.fit({ x: [[1], [5], [1], [-0], [0]], edges: [], gamma1: 1, method });
    expect(fit).toMatchObject({ status: "converged", clusters: 3, labels: Int32Array.of(0, 1, 0, 2, 2) });
  });

  test("a start saves work, with or without its state", () => {
    const input = { x: moons(1, 400).x, gamma1: 0.02, method };
    const cold = cluster.fit(input);
    const gapAfterOne = (start) => cluster.fit({ ...input, start, maxIterations: 1 }).gap;
    expect(cluster.fit({ ...input, start: cold }).iterations).toBeLessThan(cold.iterations);
    expect(gapAfterOne({ centroids: cold.centroids })).toBeLessThan(gapAfterOne(undefined));
  });

  test("a tolerance of zero ends in a stall, close to the optimum", () => {
    const fit = cluster.fit({ x, gamma1: 1, gamma2: 1, tolerance: 0, method });
    expect(fit.status).toBe("stalled");
    expect(fit.gap).toBeLessThan(1e-12 * fit.objective);
  });
});

test("many repeated rows, whose graph has hubs, take the default solver fewer iterations than AMA", () => {
  const input = { x: blobs(1, 1500, 2, 3, 1).x.map((row) => row.map(Math.round)), gamma1: 3000 };
  const [fit, ama] = ["auto", "ama"].map((method) => cluster.fit({ ...input, method }));
  expect([fit.status, fit.clusters]).toEqual(["converged", ama.clusters]);
  expect(fit.iterations).toBeLessThan(ama.iterations / 2);
});

test("far from the origin, the tolerance is still met and the objective is that of the centroids", () => {
  const input = { x: x.map((row) => row.map((v) => v + 1e10)), edges, gamma1: 1 };
  const fit = cluster.fit(input);
  expect(fit.gap).toBeLessThanOrEqual(1e-6 * fit.objective);
  expect(objectives.cluster(input, fit).value).toBeCloseTo(fit.objective, 9);
});

test.each([0.01, 1, 1000])("AMA converges from a step of %d", (step) => {
  const fit = cluster.fit({ x, gamma1: 2, ama: { step } });
  expect(fit).toMatchObject({ method: "ama", status: "converged" });
  expect(fit.objective).toBeCloseTo(cluster.fit({ x, gamma1: 2 }).objective, 4);
});

test("the default graph, its edges and its pair weights are one problem", () => {
  const pairs = range(36).flatMap((i) => range(35 - i).map((k) => [i, i + k + 1]));
  const pairWeights = pairs.map(([i, j]) => edges.find(([a, b]) => a === i && b === j)?.[2] ?? 0);
  const fit = cluster.fit({ x, gamma1: 2 });
  expect(cluster.fit({ x, edges, gamma1: 2 })).toEqual(fit);
  expect(cluster.fit({ x, pairWeights, gamma1: 2 })).toEqual(fit);
  const sparse = { k: 2, phi: 0.1, connect: false };
  expect(cluster.fit({ x, neighbors: sparse, gamma1: 2 })).toEqual(
    cluster.fit({ x, edges: cluster.neighbors({ x, ...sparse }), gamma1: 2 }),
  );
});

test("adaptive weights are the inverse column norms of the fit without a feature penalty", () => {
  const pilot = transpose(toRows(cluster.fit({ x, gamma1: 3, tolerance: 1e-12 }).centroids));
  const featureWeights = pilot.map((column, j) => 1 / norm(column.map((v) => v - means(x)[j])));
  const fit = cluster.fit({ x, gamma1: 3, gamma2: 40, featureWeights: "adaptive" });
  expectClose(fit.featureWeights, featureWeights, 1e-6);
  expect(objectives.cluster({ x, edges, gamma1: 3, gamma2: 40, featureWeights }, fit).value).toBeCloseTo(
    fit.objective,
    3,
  );
  expect(fit.features.length).toBeGreaterThan(0);
  expect(fit.features.length).toBeLessThan(7);
  expect(cluster.fit({ x, gamma1: 1e6, gamma2: 1, featureWeights: "adaptive" }).status).toBe("converged");
});

test("standardize fits columns of unit variance, and reports and predicts in the data's units", () => {
  const stretch = (rows) => rows.map((row) => row.map((v, j) => 100 ** j * (v + 3)));
  const [plain, stretched] = [x, stretch(x)].map((x) => cluster.fit({ x, gamma1: 2, standardize: true }));
  expect(stretched.objective).toBeCloseTo(plain.objective, 6);
  expectClose(
    toRows(stretched.centroids).map((row) => row.map((v, j) => v / 100 ** j - 3)),
    plain.centroids,
    1e-6,
  );
  expect(cluster.predict(stretched, { x: stretch(x) })).toEqual(cluster.predict(plain, { x }));
});

test("predict takes the nearest centroid on the kept features, and matches columns by name", () => {
  const named = { ...toMatrix(x), colNames: [..."abcdefg"], rowNames: range(36).map((i) => `row ${i}`) };
  const fit = cluster.fit({ x: named, gamma1: 12, gamma2: 1, featureWeights: [1, 1, 1, 1, 1, 1, Infinity] });
  expect(fit.centroids).toMatchObject({ colNames: named.colNames, rowNames: named.rowNames });
  expect(cluster.adjustedRandIndex(fit.labels, labels)).toBe(1);
  const records = x.map(([a, b, c, d, e, f]) => ({ g: 1e200, f, e, d, c, b, a }));
  expect(cluster.predict(structuredClone(fit), { x: records })).toEqual(fit.labels);
});

test("the adjusted Rand index agrees with a count of pairs", () => {
  const [a, b] = [range(30).map((i) => (i * i) % 7), range(30).map((i) => "xyz"[Math.floor(i / 11)])];
  const pairs = (together) => sum(range(30), (i) => range(i).filter((j) => together(i, j)).length);
  const [inA, inB] = [a, b].map((each) => pairs((i, j) => each[i] === each[j]));
  const [inBoth, expected] = [pairs((i, j) => a[i] === a[j] && b[i] === b[j]), (inA * inB) / 435];
  expect(cluster.adjustedRandIndex(a, b)).toBeCloseTo((inBoth - expected) / ((inA + inB) / 2 - expected), 14);
  expect(cluster.adjustedRandIndex([0, 0, 1, 1], [0, 1, 0, 1])).toBeCloseTo(-0.5, 14);
  expect(cluster.adjustedRandIndex([7, 7], ["a", "a"])).toBe(1);
});

describe("bad input", () => {
  const wide = { rows: 3000, cols: 100, data: new Float64Array(300_000) };
  test.each([
    [{ edges: [[0, 0, 1]] }, "edges at row 0", "different"],
    [{ edges: [[0, 1.5, 1]] }, "edges at row 0", "1.5"],
    [{ edges: [[0, 1, -1]] }, "edges", "at least 0"],
    [{ edges: [[0, 1, null]] }, "edges", "missing"],
    [{ edges: [[0, 1]] }, "edges", "[i, j, weight]"],
    [{ pairWeights: [1, 2] }, "pairWeights", "630"],
    [{ pairWeights: [1], edges }, "not both"],
    [{ featureWeights: [1, 2] }, "featureWeights", "7"],
    [{ featureWeights: "adaptve" }, "featureWeights", "adaptive"],
    [{ x: [{ dose: 1 }, { dose: null }] }, "dose", "missing"],
    [{ x: [{ dose: 1e200 }, { dose: 0 }] }, "dose", "units"],
    [{ x: [[1e-200], [0]] }, "units"],
    [{ ama: { step: 1 }, method: "admm" }, "ama", "admm"],
    [{ start: { centroids: toMatrix([[1]]) } }, "start.centroids", "36 × 7"],
    [{ x: wide, neighbors: { k: 2000 } }, "GiB"],
  ])("fit refuses case %#", (input, ...words) =>
    expectRefusal(() => cluster.fit({ x, gamma1: 1, ...input }), ...words),
  );

  test("the helpers refuse what does not fit", async () => {
    await expectRefusal(() => cluster.predict(cluster.fit({ x, gamma1: 1 }), { x: [[1]] }), "1 columns", "7");
    await expectRefusal(() => cluster.adjustedRandIndex([1, 2], [1]), "second", "2");
    await expectRefusal(() => cluster.adjustedRandIndex([1, null], [1, 2]), "row 1");
  });
});
