// From counts and replicates to regions.
import { describe, expect, test } from "vitest";
import { jade, toRows } from "../../src/index.ts";
import { SAMPLE_SIZES, twoGroups } from "../support/curves.js";
import { expectClose, expectRefusal } from "../support/expect.js";
import { column, fill, range, sum } from "../support/plain.js";
import { sampler } from "../support/samples.js";

describe("fromCounts", () => {
  const sd = (c, r) => Math.sqrt((((c + 0.5) / (r + 1)) * (1 - (c + 0.5) / (r + 1))) / r);

  test("gives proportions and their sds, missing where there is no read", () => {
    const { y, sds } = jade.fromCounts({
      counts: [
        { a: 0, b: 3 },
        { a: 7, b: 0 },
      ],
      reads: [
        [4, 12],
        [7, 0],
      ],
    });
    expect(toRows(y)).toEqual([
      [0, 0.25],
      [1, Number.NaN],
    ]);
    expectClose(sds.data.slice(0, 3), [sd(0, 4), sd(3, 12), sd(7, 7)], 1e-15);
    expect([sds.data[3], sds.colNames]).toEqual([Number.NaN, ["a", "b"]]);
  });

  test("adds a group's replicates", () => {
    const { y, sds } = jade.fromCounts({
      counts: [[1, 2, 3, null]],
      reads: [[5, 4, 5, 9]],
      groups: ["p", "q", "p", "q"],
    });
    expect([toRows(y), y.colNames]).toEqual([[[0.4, 0.5]], ["p", "q"]]);
    expectClose(sds, [sd(4, 10), sd(2, 4)], 1e-15);
  });

  test("refuses more counts than reads", () =>
    expectRefusal(
      () => jade.fromCounts({ counts: [[1, 5]], reads: [[2, 4]] }),
      "counts at row 0, column 1",
      "4 reads",
    ));
});

describe("bootstrapVariance", () => {
  const { normal } = sampler(1);
  const y = fill(30, 12, (i, j) => i / 10 + (j < 6 ? 1 : 3) * normal());
  const groups = range(12).map((j) => (j < 6 ? "calm" : "wild"));

  test("without smoothing finds the variance of each group's mean", async () => {
    const { fitVariance, mean } = await jade.bootstrapVariance({ y, groups, lambda: 0, resamples: 400, workers: 0 });
    expect(fitVariance.colNames).toEqual(["calm", "wild"]);
    for (const k of [0, 1]) {
      const own = y.map((row) => row.slice(6 * k, 6 * k + 6));
      const exact = own.map((row) => sum(row, (value) => (value - sum(row) / 6) ** 2) / 36);
      expectClose(
        column(toRows(fitVariance), k).map((found, i) => found / exact[i]),
        exact.map(() => 1),
        0.25,
      );
      expectClose(
        column(toRows(mean), k),
        own.map((row) => sum(row) / 6),
        0.25,
      );
    }
  });

  test("is smaller with smoothing, and the same on any workers", async () => {
    const run = (options) => jade.bootstrapVariance({ y, groups, resamples: 20, ...options });
    const [raw, smooth] = [await run({ lambda: 0 }), await run({ workers: 0 })];
    expect(sum(smooth.fitVariance.data)).toBeLessThan(sum(raw.fitVariance.data) / 3);
    expect(await run({ workers: 2 })).toEqual(smooth);
    expect(await run({ seed: 2 })).not.toEqual(smooth);
  });

  test.each([
    ["equal", undefined, (count) => [count, 2]],
    ["poisson", undefined, (count) => [count, 4 / (2 * count + 0.5)]],
    [
      "binomial",
      fill(12, 2, () => 10),
      (count) => [count / 10, (20 * 21 * 21) / (2 * count + 0.5) / (20.5 - 2 * count)],
    ],
  ])("weighs %s noise", async (noise, reads, pooled) => {
    const counts = range(12).map((i) => (i * i) % 10);
    const twins = counts.map((count) => [count, count]);
    const found = await jade.bootstrapVariance({ y: twins, reads, noise, order: 0, lambda: 1e9, resamples: 3 });
    const cells = counts.map(pooled);
    const level = sum(cells, ([value, weight]) => value * weight) / sum(cells, ([, weight]) => weight);
    expectClose(
      found.mean,
      counts.map(() => level),
      1e-12,
    );
    expect(sum(found.fitVariance.data)).toBe(0);
  });

  test.each([
    [{ y, groups: groups.with(0, "lone") }, 'group "lone"'],
    [{ y, groups: ["a"] }, "groups", "12 columns"],
    [{ y, noise: "binomial" }, "needs reads"],
    [{ y, noise: "poisson" }, "must be a count"],
  ])("refuses bad input %#", (input, ...words) => expectRefusal(() => jade.bootstrapVariance(input), ...words));
});

describe("permute", () => {
  const groups = range(12).map((j) => j % 2);
  const replicates = (seed, height) => {
    const { normal } = sampler(seed);
    return fill(60, 12, (i, j) => Math.sin(i / 9) + groups[j] * height * (i >= 20 && i < 35) + 0.3 * normal());
  };
  const options = { groups, order: 1, lambda: 4, gammas: [0.05, 1.5], permutations: 20 };

  test("finds a real difference rare among shuffled groups", async () => {
    const y = replicates(1, 1);
    const result = await jade.permute({ ...options, y, workers: 0 });
    const means = y.map((row) => [0, 1].map((k) => sum(row, (value, j) => (groups[j] === k) * value) / 6));
    const direct = options.gammas.map((gamma) => jade.fit({ y: means, sampleSizes: 6, order: 1, lambda: 4, gamma }));
    expect(result.separatedSites).toEqual(direct.map((fit) => sum(fit.separated.data)));
    expect(result.falseDiscoveryRate[1]).toBe(
      sum(column(toRows(result.permutedSites), 1)) / 20 / result.separatedSites[1],
    );
    expect(result.falseDiscoveryRate[0]).toBeGreaterThan(0.5);
    expect(result.falseDiscoveryRate[1]).toBeLessThan(0.2);
    expect(await jade.permute({ ...options, y, workers: 2 })).toEqual(result);
  });

  test("calls most separated sites false when there is none", async () => {
    const { gammas, falseDiscoveryRate } = await jade.permute({
      y: replicates(2, 0),
      groups,
      count: 4,
      permutations: 10,
    });
    expect(gammas[0]).toBe(0);
    expect(Math.min(...falseDiscoveryRate.slice(0, 3))).toBeGreaterThan(0.5);
  });

  test("gives no low rate for separating nothing", async () => {
    const result = await jade.permute({ ...options, y: replicates(2, 0), gammas: [1000], permutations: 2 });
    expect([result.separatedSites, result.falseDiscoveryRate]).toEqual([[0], [1]]);
  });

  test("refuses a single group", () =>
    expectRefusal(() => jade.permute({ y: replicates(1, 0), groups: groups.map(() => 0) }), "at least 2 groups"));
});

describe("windows", () => {
  const positions = [...range(40), ...range(5).map((i) => 5000 + i), ...range(60).map((i) => 1e4 + 2000 * i)];
  const y = [...twoGroups(sampler(1), 45, 0), ...twoGroups(sampler(2), 60, 1.5)];
  const data = { y, positions, sampleSizes: SAMPLE_SIZES };
  const part = ({ rows }) => ({ ...data, y: rows.map((i) => y[i]), positions: rows.map((i) => positions[i]) });

  test("cuts at gaps over 2000, and keeps 20 sites or more", () => {
    expect(jade.windows({ positions })).toEqual([
      { start: 0, end: 39, rows: range(40) },
      { start: 1e4, end: 128_000, rows: range(60).map((i) => 45 + i) },
    ]);
    expect(jade.windows({ positions: [9, 1, 20, 2, 9], maxGap: 7, minSites: 3 })).toEqual([
      { start: 1, end: 9, rows: [0, 1, 3, 4] },
    ]);
  });

  test("tunes each as tune does, on any workers", async () => {
    const result = await jade.fitWindows({ ...data, count: 8, workers: 0 });
    expect(result.windows.map(({ fit }) => jade.regions(fit).merged.length > 0)).toEqual([false, true]);
    for (const window of result.windows)
      expect(window.fit).toEqual((await jade.tune({ ...part(window), count: 8 })).fit);
    expect(await jade.fitWindows({ ...data, count: 8, workers: 2 })).toEqual(result);
  });

  test("fits each at a given gamma, and leaves out one with too little data", async () => {
    const holed = y.map((row, i) => (i < 39 ? [row[0], null] : row));
    const { windows, warnings } = await jade.fitWindows({ ...data, y: holed, gamma: 1 });
    expect(windows.map(({ fit }) => fit)).toEqual([jade.fit({ ...part(windows[0]), gamma: 1 })]);
    expect(warnings).toEqual([expect.stringContaining("1 of 2 windows were left out, the first from 0 to 39")]);
  });
});
