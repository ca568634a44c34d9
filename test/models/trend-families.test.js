import { describe, expect, test } from "vitest";
import { trend } from "../../src/index.ts";
import { loadResult, saveResult } from "../../src/io/index.ts";
import { casesOf } from "../support/cases.js";
import { expectClose, expectRefusal } from "../support/expect.js";
import { range, sum } from "../support/plain.js";
import { sampler } from "../support/samples.js";

const random = sampler(1);
const N = 200;
const wave = range(N).map((i) => Math.sin(i / 16));
const chance = (link) => 1 / (1 + Math.exp(-link));
const exposure = wave.map(() => random.between(1, 9));
const trials = wave.map((_, i) => 1 + (i % 12));
const counts = { family: "poisson", y: wave.map((link, i) => random.poisson(exposure[i] * Math.exp(link))), exposure };
const shares = { family: "binomial", y: wave.map((link, i) => random.binomial(trials[i], chance(link))), trials };

describe("fit", () => {
  test.each(casesOf("trend").filter(({ solution }) => solution?.link))("has the optimum's means: $name", (item) => {
    const { link } = trend.fit(item.input);
    const mean = item.input.family === "poisson" ? Math.exp : chance;
    const observed = (values) => Array.from(values, mean).filter((_, i) => item.input.y[i] !== null);
    expectClose(observed(link), observed(item.solution.link), 1e-3);
  });

  test("gives expected counts and chances, which keep the data's total", () => {
    const [rates, odds] = [counts, shares].map((data) => trend.fit({ ...data, lambda: 50 }));
    expectClose(
      rates.fitted,
      rates.link.map((link, i) => exposure[i] * Math.exp(link)),
      1e-12,
    );
    expectClose(odds.fitted, odds.link.map(chance), 1e-15);
    expect(sum(Array.from(rates.fitted))).toBeCloseTo(sum(counts.y), 4);
    expect(sum(trials, (size, i) => size * odds.fitted[i])).toBeCloseTo(sum(shares.y), 4);
  });

  test("shifts the link when the exposure has other units", () => {
    const fit = trend.fit({ ...counts, lambda: 50 });
    const scaled = trend.fit({ ...counts, exposure: exposure.map((size) => 1e12 * size), lambda: 50 });
    expect(scaled.knots).toEqual(fit.knots);
    expectClose(scaled.fitted, fit.fitted, 1e-6);
  });

  test("treats successes and failures alike, and trials as repeated rows", () => {
    const fit = trend.fit({ ...shares, lambda: 20 });
    const failures = trend.fit({ ...shares, y: shares.y.map((count, i) => trials[i] - count), lambda: 20 });
    expectClose(
      failures.link,
      fit.link.map((link) => -link),
      1e-6,
    );
    const rows = trials.flatMap((size, i) => range(size).map((k) => [i + 1, Number(k < shares.y[i])]));
    const long = trend.fit({
      family: "binomial",
      y: rows.map((row) => row[1]),
      positions: rows.map((row) => row[0]),
      lambda: 20,
    });
    expectClose(trend.predict(long, { positions: fit.positions }), fit.fitted, 1e-6);
  });

  test("at no penalty returns the data", () => {
    const fit = trend.fit({ family: "poisson", y: [4, 1, null, 9, 2], lambda: 0 });
    expect(fit.status).toBe("converged");
    expectClose(fit.fitted, [4, 1, 3, 9, 2], 1e-9);
  });

  test("from its own solution takes one step", () => {
    const start = trend.fit({ ...counts, lambda: 50 });
    expect(start.iterations).toBeGreaterThan(2);
    expect(trend.fit({ ...counts, lambda: 50, start })).toMatchObject({ status: "converged", iterations: 1 });
  });

  test("warns of counts that have fractions", () => {
    expect(trend.fit({ ...counts, lambda: 1 }).warnings).toBeUndefined();
    expect(trend.fit({ family: "poisson", y: wave.map(Math.exp), lambda: 1 }).warnings[0]).toContain("exposure");
  });

  test.each([
    [{ y: counts.y, exposure }, "exposure", '"poisson"'],
    [{ ...counts, y: counts.y.with(3, -1) }, "row 3", "counts"],
    [{ ...counts, exposure: exposure.map(() => 0) }, "exposure"],
    [{ ...counts, exposure: [1] }, "exposure", "200"],
    [{ ...shares, y: shares.y.with(0, 2) }, "row 0", "trials"],
    [{ family: "binomial", y: counts.y }, "trials", "at most 1"],
    [{ family: "poisson", y: [0, 0, 0, 5, 0, 0], order: 2 }, "no maximum", "order"],
    [{ family: "binomial", y: [1, 1, 1, 1], order: 0 }, "no maximum"],
    [{ ...counts, start: trend.fit({ y: counts.y, lambda: 1 }) }, "start.link"],
  ])("refuses bad input %#", (input, ...words) => expectRefusal(() => trend.fit({ lambda: 1, ...input }), ...words));
});

describe.each([0, 1, 2, 3])("a path of order %i converges from the last knot on", (order) => {
  const outbreak = range(N).map((i) => (i % 5 === 2 ? null : random.poisson(300 * Math.exp(-(((i - 80) / 14) ** 2)))));
  test.each([
    ["counts", counts],
    ["proportions", shares],
    ["an outbreak amid zeros and blanks", { family: "poisson", y: outbreak }],
    ["a spike", { family: "poisson", y: counts.y.with(90, 1e6) }],
    ["nearly certain outcomes", { family: "binomial", y: wave.map((link) => random.binomial(1, chance(5 * link))) }],
  ])("for %s", async (_, data) => {
    const { fits, warnings } = await trend.path({ ...data, order, count: 8, workers: 0 });
    expect(warnings).toEqual([]);
    expect(fits[0].knots).toEqual([]);
    expect(trend.fit({ ...data, order, lambda: 0.99 * fits[0].lambda }).knots).not.toEqual([]);
    for (const fit of fits) expect(fit.gap).toBeLessThanOrEqual(1e-6 * fit.objective);
  });
});

describe("tune", () => {
  test.each([counts, shares])("recovers the link of $family data", async (data) => {
    const { fit, criterion, warnings } = await trend.tune({ ...data, workers: 0 });
    expect([criterion, warnings]).toEqual(["deviance", []]);
    expect(sum(wave, (link, i) => (link - fit.link[i]) ** 2) / N).toBeLessThan(0.05);
  });

  test("scores the held-out deviance for each unit of exposure", async () => {
    const folds = range(N).map((i) => i % 2);
    const { grid } = await trend.tune({ ...counts, lambda: 100, folds });
    const scores = [0, 1].map((fold) => {
      const held = range(N).filter((i) => folds[i] === fold);
      const { fitted } = trend.fit({
        ...counts,
        y: counts.y.map((y, i) => (folds[i] === fold ? null : y)),
        lambda: 100,
      });
      const deviance = (y, mean) => 2 * ((y && y * Math.log(y / mean)) - y + mean);
      return sum(held, (i) => deviance(counts.y[i], fitted[i])) / sum(held, (i) => exposure[i]);
    });
    expectClose(grid[0].foldScores, scores, 1e-7);
  });

  test("refuses a fold that takes the only counts", () =>
    expectRefusal(
      () => trend.tune({ family: "poisson", y: range(20).map((i) => Number(i === 7)), order: 0 }),
      "outside fold",
    ));
});

test("a saved fit predicts rates, or counts in an exposure", () => {
  const fit = trend.fit({ ...counts, lambda: 50 });
  const loaded = loadResult(saveResult({ model: "trend", verb: "fit", result: fit })).result;
  expectClose(
    trend.predict(loaded, { positions: [1, 7] }),
    [0, 6].map((i) => fit.fitted[i] / exposure[i]),
    1e-12,
  );
  expectClose(trend.predict(loaded, { positions: fit.positions, exposure }), fit.fitted, 1e-12);
});
