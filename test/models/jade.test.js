import { describe, expect, test } from "vitest";
import { jade, toMatrix, toRows, trend } from "../../src/index.ts";
import { casesOf, testCases } from "../support/cases.js";
import { SAMPLE_SIZES, twoGroups, unevenPositions } from "../support/curves.js";
import { expectClose, expectRefusal } from "../support/expect.js";
import { column, fill, range, sum } from "../support/plain.js";
import { sampler } from "../support/samples.js";

const random = sampler(1);
const positions = unevenPositions(random, 50);
const y = fill(50, 3, (i, k) =>
  random.uniform() < 0.15 ? null : Math.sin(i / 6) + k * (i > 30) + 0.2 * random.normal(),
);
const sds = fill(50, 3, () => 0.5 + random.uniform());
const sampleSizes = [2, 3, 5];
const data = { y, sds, sampleSizes, positions };
const weights = fill(50, 3, (i, k) => (y[i][k] === null ? 0 : sampleSizes[k] / sds[i][k] ** 2));
const pool = {
  y: y.map((row, i) => sum(row, (value, k) => weights[i][k] * value) / sum(weights[i])),
  weights: weights.map((row) => sum(row)),
  positions,
};
const isFused = (fit) => toRows(fit.fitted).every((row) => row.every((value) => value === row[0]));

testCases("jade");

describe.each(["auto", "admm"])("fit by %s", (method) => {
  const lambda = [2, 4, 9];

  test("at gamma = 0 is a trend for each group", () => {
    const fitted = toRows(jade.fit({ ...data, lambda, gamma: 0, method }).fitted);
    for (const k of range(3)) {
      const alone = trend.fit({ y: column(y, k), weights: column(weights, k), positions, lambda: lambda[k] });
      expectClose(column(fitted, k), alone.fitted, 1e-4);
    }
  });

  test.each([1e3, 1e12, 1e200])("at gamma = %d is the trend of the pool", (gamma) => {
    const fit = jade.fit({ ...data, lambda, gamma, method });
    expect(fit.status).toBe("converged");
    expect(isFused(fit)).toBe(true);
    expectClose(column(toRows(fit.fitted), 0), trend.fit({ ...pool, lambda: 15 }).fitted, 1e-4);
  });

  test.each(casesOf("jade").slice(0, 3))("fuses exactly what the optimum does: $name", ({ input, solution }) => {
    const pattern = (rows, tiny) => rows.map((row) => row.map((a) => row.map((b) => Math.abs(a - b) <= tiny)));
    expect(pattern(toRows(jade.fit({ ...input, method }).fitted), 0)).toEqual(pattern(solution.fitted, 1e-8));
  });

  test("at lambda = 0 shrinks each site's difference by itself", () => {
    const pairs = sampler(2).matrix(30, 2);
    const fit = jade.fit({ y: pairs, lambda: 0, gamma: 0.4, order: 3, method, tolerance: 1e-14 });
    const pull = ([a, b]) => Math.max(-0.4, Math.min((a - b) / 2, 0.4));
    expectClose(
      fit.fitted,
      pairs.map((row) => [row[0] - pull(row), row[1] + pull(row)]),
      1e-8,
    );
  });

  test.each([1e8, 1e13, 1e30])("converges at lambda = %d with missing cells", (huge) => {
    const fit = jade.fit({ ...data, lambda: huge, gamma: 0.3, method });
    const limit = jade.fit({ ...data, lambda: 1e6, gamma: 0.3 });
    expect(fit.status).toBe("converged");
    expect(fit.gap).toBeLessThanOrEqual(1e-6 * fit.objective);
    expect(fit.objective - limit.objective).toBeLessThanOrEqual(fit.gap + 1e-15 * fit.objective);
    expectClose(fit.fitted, limit.fitted, method === "auto" ? 1e-6 : 0.05);
  });

  test("from its own solution takes fewer steps", () => {
    const input = { ...data, lambda, gamma: 0.5, method };
    const start = jade.fit(input);
    expect(jade.fit({ ...input, start }).iterations).toBeLessThan(start.iterations);
  });
});

describe("fit", () => {
  test("multiplies pair weights by those from the fit's variance", () => {
    const fitVariance = fill(50, 3, (i, k) => 0.1 * (1 + ((i + k) % 4)));
    const pairWeights = fill(50, 3, (i, pair) => (i + 2 * pair) % 3);
    const both = fitVariance.map(([a, b, c], i) =>
      [a + b, a + c, b + c].map((v, pair) => Math.sqrt(v) * pairWeights[i][pair]),
    );
    const input = { ...data, lambda: 3, gamma: 1 };
    expect(jade.fit({ ...input, fitVariance, pairWeights })).toEqual(jade.fit({ ...input, pairWeights: both }));
  });

  test.each(["mse", "abs"])("without lambda shares the pool's, tuned by %s", async (criterion) => {
    const { lambda } = (await trend.tune({ ...pool, criterion })).fit;
    expectClose(
      jade.fit({ ...data, gamma: 1, lambdaCriterion: criterion }).lambda,
      [1, 1, 1].map(() => lambda / 3),
      1e-9 * lambda,
    );
  });

  test("names its groups and pairs, and marks differences beyond the tolerance", () => {
    const records = y.map(([a, b, c]) => ({ a, b, c }));
    const fit = jade.fit({ y: records, lambda: 3, gamma: 0.1, separationTolerance: 0.5 });
    const apart = toRows(fit.fitted).map(([a, b, c]) => [a - b, a - c, b - c].map((d) => Number(Math.abs(d) > 0.5)));
    expect([fit.fitted.colNames, fit.separated.colNames]).toEqual([
      ["a", "b", "c"],
      ["a-b", "a-c", "b-c"],
    ]);
    expect(toRows(fit.separated)).toEqual(apart);
    expect(new Set(apart.flat()).size).toBe(2);
  });

  test.each([
    [{ y: y.map(([a], i) => ({ a, sparse: i < 2 ? 1 : null })) }, 'group "sparse"', "2 distinct", "order 2"],
    [{ y, sds: sds.with(4, [1, 0, 1]) }, "sds at row 4, column 1"],
    [{ y: y.with(4, [1, 1, 1]), sds: sds.with(4, [1, null, 1]) }, "sds at row 4, column 1", "missing"],
    [{ y, pairWeights: sds.with(4, [1, 1, -1]) }, "pairWeights at row 4, column 2"],
    [{ y, pairWeights: positions }, "pairWeights must be 50 × 3"],
    [{ y, lambda: [1, 2] }, "lambda", "3 groups"],
    [{ y, sampleSizes: [1, 2] }, "sampleSizes", "3 groups"],
    [{ y: fill(3, 2, (i) => i), lambda: undefined }, "Give lambda"],
    [{ y: fill(50, 2000, () => 1) }, "2000 groups", "GiB"],
  ])("refuses bad input %#", (input, ...words) =>
    expectRefusal(() => jade.fit({ lambda: 1, gamma: 1, ...input }), ...words),
  );
});

describe("path", () => {
  test("runs from 0 to the first full fusion", async () => {
    const { fits, warnings } = await jade.path({ ...data, lambda: [2, 4, 9] });
    const { gamma, lambda } = fits[49];
    expect(warnings).toEqual([]);
    expect(fits).toHaveLength(50);
    expect(fits[0].gamma).toBe(0);
    expect(isFused(fits[49])).toBe(true);
    expect(isFused(jade.fit({ ...data, lambda, gamma: 0.96 * gamma }))).toBe(false);
    for (const fit of [fits[5], fits[40]])
      expectClose(fit.fitted, jade.fit({ ...data, lambda, gamma: fit.gamma }).fitted, 1e-5);
  });

  test("crosses lambdas with gammas, in the order given", async () => {
    const { fits } = await jade.path({ ...data, lambdas: [1, [2, 3, 4]], gammas: [0.1, 1] });
    expect(fits.map(({ lambda, gamma }) => `${lambda} ${gamma}`)).toEqual([
      "1,1,1 0.1",
      "1,1,1 1",
      "2,3,4 0.1",
      "2,3,4 1",
    ]);
  });

  test("ends for groups that are the same", async () => {
    const { fits, warnings } = await jade.path({ y: y.map(([a]) => [a, a]), lambda: 1, count: 3 });
    expect(warnings).toEqual([]);
    expect(fits.every(isFused)).toBe(true);
  });
});

describe("tune", () => {
  const tune = (seed, height) =>
    jade.tune({ y: twoGroups(sampler(seed), 100, height), sampleSizes: SAMPLE_SIZES, count: 12, minRatio: 0.01 });

  test.each([1, 2, 3])("finds a planted region, with seed %i", async (seed) => {
    const regions = jade.regions((await tune(seed, 1)).fit).merged;
    const strongest = regions.toSorted((a, b) => a.meanDifferences[0] - b.meanDifferences[0])[0];
    expect(strongest.start).toBeLessThan(37);
    expect(strongest.end).toBeGreaterThan(43);
    expect(strongest.sites).toBeLessThan(40);
    expect(strongest.meanDifferences[0]).toBeLessThan(-0.1);
  });

  test.each([1, 2, 3, 4])("stays quiet when there is none, with seed %i", async (seed) => {
    const { fit, warnings } = await tune(seed, 0);
    expect(jade.regions(fit).merged).toEqual([]);
    expect(warnings).toEqual([]);
  });

  test("staggers its folds, spares each group's ends, and learns lambda in each fold", async () => {
    const whole = twoGroups(sampler(5), 30, 1).with(0, [null, 0.3]);
    const { grid } = await jade.tune({ y: whole, order: 1, gamma: 0.1, folds: 3 });
    const scores = range(3).map((fold) => {
      const isHeld = (i, k) => i >= 3 - k && i < 28 && (i + 1 + k) % 3 === fold;
      const training = whole.map((row, i) => row.map((value, k) => (isHeld(i, k) ? null : value)));
      const fitted = toRows(jade.fit({ y: training, order: 1, gamma: 0.1 }).fitted);
      const errors = whole.flatMap((row, i) => row.flatMap((value, k) => (isHeld(i, k) ? [value - fitted[i][k]] : [])));
      return sum(errors, (error) => error ** 2) / errors.length;
    });
    expectClose(grid[0].foldScores, scores, 1e-9);
  });
});

describe("regions", () => {
  const sorted = [
    [0, 0, 0],
    [0, 0, 2],
    [0, 0, 4],
    [0, 3, 3],
    [0, 0, 0],
    [0, 1, 1],
    [0, 0, 0],
    [0, 0, 0],
    [1, 2, 3],
  ];
  const fit = jade.fit({ y: sorted.toReversed(), positions: range(9).map((i) => 80 - 10 * i), lambda: 0, gamma: 0 });
  const spans = (regions) => regions.map(({ start, end }) => [start, end]);

  test("gives runs by position, merged and split by partition", () => {
    const { merged, split } = jade.regions(fit);
    expect(spans(merged)).toEqual([
      [10, 30],
      [50, 50],
      [80, 80],
    ]);
    expect(merged[0]).toMatchObject({ sites: 3, partition: [[0], [1], [2]], meanDifferences: [-1, -3, -2] });
    expect(split.slice(0, 2)).toEqual([
      { start: 10, end: 20, sites: 2, observed: [2, 2, 2], partition: [[0, 1], [2]], meanDifferences: [0, -3, -3] },
      { start: 30, end: 30, sites: 1, observed: [1, 1, 1], partition: [[0], [1, 2]], meanDifferences: [-3, -3, 0] },
    ]);
  });

  test("bridges short gaps, and then drops short runs", () => {
    const { merged, split } = jade.regions(fit, { mergeWithin: 1, minSites: 2 });
    expect(spans(merged)).toEqual([[10, 50]]);
    expect(spans(split)).toEqual([
      [10, 20],
      [30, 50],
    ]);
  });

  test("refuses what is not a fit", () => expectRefusal(() => jade.regions({ fitted: toMatrix(y) }), "separated"));
});
