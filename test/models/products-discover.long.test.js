// The error rates of pie.discover and pliable.discover. The bounds leave room for the sampling error of these few runs.
import { describe, expect, test } from "vitest";
import { pie, pliable } from "../../src/index.ts";
import { calibrate, dataSets } from "../support/calibration.js";
import { NOISES } from "../support/samples.js";
import * as quadratic from "../support/simulations/pie.js";
import * as modifying from "../support/simulations/pliable.js";
import { BENDS, SHAPES, SPREADS } from "../support/simulations/regressors.js";

const DESIGNS = {
  "correlated predictors": { rho: 0.9 },
  "skewed predictors": { shape: SHAPES.skewed },
  "binary predictors": { shape: SHAPES.binary },
  "rare predictors": { shape: SHAPES.rare },
  "heavy-tailed errors": { noise: NOISES.heavy },
  "errors that grow with a predictor": { spread: SPREADS.proportional },
  "all of it skewed": { shape: SHAPES.skewed, noise: NOISES.skewed, spread: SPREADS.growing },
};
/** 8 alarms in 60 is the upper 1% point at a rate of 0.05, and 5 in 30 about that. */
const ALARMS = { 60: 8 / 60, 30: 5 / 30 };

describe("pie", () => {
  const rates = (simulate, runs) => calibrate(pie.discover, dataSets(simulate, runs, 5), quadratic.measureProducts);
  const planted = (settings) => quadratic.products({ n: 200, p: 20, strength: 0.25, ...settings });

  test.each([
    ["correlated predictors", 0.25],
    ["skewed predictors", 0.75],
    ["binary predictors", 0.9],
    ["rare predictors", 0.05],
    ["heavy-tailed errors", 0.85],
    ["errors that grow with a predictor", 0.8],
    ["all of it skewed", 0.5],
  ])("the rates hold for %s", async (design, power) => {
    const found = await rates(planted(DESIGNS[design]), 40);
    expect(Math.max(found.fdr, found.mainFdr)).toBeLessThan(0.1);
    expect(found.power).toBeGreaterThan(power);
    expect((await rates(planted({ ...DESIGNS[design], strength: 0 }), 60)).alarms).toBeLessThanOrEqual(ALARMS[60]);
  });

  test.each([
    ["more predictors than rows", { n: 80, p: 200, strength: 0.5 }, 0.8],
    ["products of variables without main effects", { terms: quadratic.PRODUCTS.pure }, 0.7],
  ])("the rate holds for %s", async (_, settings, power) => {
    const found = await rates(planted(settings), 40);
    expect(found.fdr).toBeLessThan(0.1);
    expect(found.power).toBeGreaterThan(power);
  });

  test.each(Object.keys(BENDS))("a main effect with a %s is no interaction", async (name) => {
    const simulate = quadratic.curved({ n: 600, bend: BENDS[name], shape: SHAPES.skewed });
    expect((await rates(simulate, 30)).alarms).toBeLessThanOrEqual(ALARMS[30]);
  });
});

describe("pliable", () => {
  const rates = (simulate, runs) => calibrate(pliable.discover, dataSets(simulate, runs, 5), modifying.measureModified);
  const planted = (settings) => modifying.modified({ n: 150, p: 20, sd: 4, ...settings });

  test.each([
    ["correlated columns", { rho: 0.6 }, 0.4],
    ["errors that the responses share", { shared: 0.8 }, 0.9],
    ["more predictors than rows", { p: 200, sd: 2 }, 0.9],
    ["binary columns", DESIGNS["binary predictors"], 0.85],
    ["heavy-tailed errors", DESIGNS["heavy-tailed errors"], 0.85],
    ["all of it skewed", DESIGNS["all of it skewed"], 0.5],
  ])("the rates hold for %s", async (_, settings, power) => {
    const found = await rates(planted(settings), 8);
    expect(Math.max(found.fdr, found.mainFdr)).toBeLessThan(0.08);
    expect(found.power).toBeGreaterThan(power);
    expect((await rates(planted({ ...settings, strength: 0 }), 30)).alarms).toBeLessThanOrEqual(ALARMS[30]);
  });

  test.each(Object.keys(BENDS))("a main effect with a %s is no interaction", async (name) => {
    const simulate = modifying.curved({ n: 400, bend: BENDS[name] });
    expect((await rates(simulate, 30)).alarms).toBeLessThanOrEqual(ALARMS[30]);
  });
});
