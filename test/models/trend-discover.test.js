import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { toRows, trend } from "../../src/index.ts";
import { loadResult, readTable, resultTable, saveResult } from "../../src/io/index.ts";
import { plot } from "../../src/plot/index.ts";
import { calibrate, dataSets } from "../support/calibration.js";
import { expectClose, expectRefusal } from "../support/expect.js";
import { range, sum } from "../support/plain.js";
import { sampler } from "../support/samples.js";
import { autoregression, DESIGNS, measureChanges, series } from "../support/simulations/trend.js";

const { discover } = trend;
const places = ({ findings }) => findings.map(({ position }) => position);
const mean = (values) => sum(values) / values.length;
const nile = toRows(readTable(readFileSync(new URL("../../examples/nile.csv", import.meta.url))));
const [years, flow] = [0, 1].map((column) => nile.map((row) => row[column]));
const noise = sampler(2).vector(200);
const step = noise.map((error, i) => error + 4 * (i >= 120));

describe("against a known truth", () => {
  const designs = Object.entries(DESIGNS);
  const rates = (settings, runs) => calibrate(discover, dataSets(series(settings), runs, 3), measureChanges);

  test.each(designs.filter(([, { changes }]) => changes > 0))(
    "the rate and the intervals hold for %s",
    async (name, settings) => {
      const { fdr, power, placed, sized, rightOrder } = await rates(settings, 30);
      expect(fdr).toBeLessThan(0.1);
      expect(power).toBeGreaterThan(name === "faint-steps" ? 0.6 : 0.85);
      expect(Math.min(placed, rightOrder)).toBeGreaterThan(0.85);
      expect(sized).toBeGreaterThan(0.8);
    },
  );

  // 8 alarms in 60 is the upper 1% point at a rate of 0.05.
  test.each(designs.filter(([, { changes }]) => changes === 0))(
    "%s is seldom taken for a change",
    async (_, settings) => {
      expect((await rates(settings, 60)).alarms).toBeLessThanOrEqual(8 / 60);
    },
  );

  test("the autocorrelation is measured beside the changes", async () => {
    const y = autoregression(sampler(5), 2000, 0.6).map((error, i) => error + 3 * (i >= 900));
    const { autocorrelation, findings } = await discover({ y });
    expect(findings).toHaveLength(1);
    expect(autocorrelation).toBeCloseTo(0.6, 1);
  });
});

describe("a discovery", () => {
  test("of the Nile is one fall in 1899, unshrunk", async () => {
    const { findings, fit, warnings } = await discover({ y: flow, positions: years });
    const [before, after] = [flow.slice(0, 28), flow.slice(28)].map(mean);
    expect([findings.length, fit.order, warnings]).toEqual([1, 0, []]);
    expect(findings[0]).toMatchObject({ position: 1899, earliest: 1897, latest: 1900 });
    expect(findings[0].estimate).toBeCloseTo(after - before, 9);
    expectClose(trend.predict(fit, { positions: [1898, 1899] }), [before, after], 1e-9);
  });

  test("does not depend on units, or on the order of the rows", async () => {
    const [plain] = (await discover({ y: step })).findings;
    const positions = range(200).map((i) => 1e9 + 7 * (i + 1));
    const moved = await discover({ y: step.map((y) => 1e6 - 1e-3 * y).reverse(), positions: positions.reverse() });
    expect(places(moved)).toEqual([1e9 + 7 * plain.position]);
    expect(moved.findings[0].estimate / plain.estimate).toBeCloseTo(-1e-3, 9);
    expect(Math.log(moved.findings[0].pValue / plain.pValue)).toBeCloseTo(0, 3);
  });

  test.each([
    [0, (t) => 5 * (t >= 40), 5],
    [1, (t) => t + 2 * Math.max(t - 39, 0), 2],
  ])("is exact without noise at order %i", async (order, curve, jump) => {
    const { findings, fit } = await discover({ y: range(100).map(curve), positions: range(100) });
    expect([fit.order, findings.length]).toEqual([order, 1]);
    expect(findings[0].position).toBe(order === 0 ? 40 : 39);
    expect(findings[0].estimate).toBeCloseTo(jump, 9);
  });

  test("of a constant is nothing", async () => {
    expect((await discover({ y: range(30).map(() => 7) })).findings).toEqual([]);
  });

  test("leaves out an outlier and says so, unless asked to keep it", async () => {
    const y = step.with(50, 40);
    const omitted = await discover({ y });
    expect([places(omitted), omitted.outliers]).toEqual([[121], [50]]);
    expect(omitted.warnings).toEqual([expect.stringContaining("outliers")]);
    expect((await discover({ y, outliers: "keep" })).outliers).toEqual([]);
  });

  test("of counts is a log ratio of rates", async () => {
    const random = sampler(3);
    const exposure = noise.map((_, i) => 1 + i / 20);
    const y = exposure.map((size, i) => random.poisson(size * (i < 100 ? 2 : 8)));
    const [{ position, estimate }, ...others] = (await discover({ y, exposure, family: "poisson" })).findings;
    const rate = (...ends) => sum(y.slice(...ends)) / sum(exposure.slice(...ends));
    expect([position, others]).toEqual([101, []]);
    expect(estimate).toBeCloseTo(Math.log(rate(100) / rate(0, 100)), 6);
  });

  test.each([
    ["seasons", noise.map((error, i) => error + 2 * Math.sin((i * Math.PI) / 6)), "seasons"],
    ["a running total", noise.map((_, i) => sum(noise.slice(0, i + 1))), "differences"],
    ["noise that grows", noise.map((error, i) => error * 1.015 ** i), "logarithms"],
  ])("warns of %s", async (_, y, remedy) => {
    expect((await discover({ y })).warnings.join()).toContain(remedy);
  });

  test("saves, tabulates and plots", async () => {
    const saved = { model: "trend", verb: "discover", result: await discover({ y: step }) };
    expect(loadResult(saveResult(saved))).toEqual(saved);
    expect(resultTable(saved).rows).toHaveLength(1);
    expect(plot(saved, { y: step }).match(/class="finding"/g)).toHaveLength(1);
  });

  test.each([
    [{ y: [1, 2, 3, 4] }, "4 distinct positions", "at least 5"],
    [{ y: step, lambda: 1 }, "lambda"],
    [{ y: step.map(() => 0), family: "poisson" }, "no maximum"],
  ])("refuses bad input %#", (input, ...words) => expectRefusal(() => discover(input), ...words));
});
