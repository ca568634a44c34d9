// Holds a model against test/cases: optima from independent solvers, and awkward or bad input.
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import * as sparsefit from "../../src/index.ts";
import { expectRefusal } from "./expect.js";
import { objectives, omegaOfTerms, rows } from "./objectives.js";
import { transpose } from "./plain.js";

const load = (name) => JSON.parse(readFileSync(new URL(`../cases/${name}.json`, import.meta.url), "utf8"));
const all = [...load("optima"), ...load("edges"), ...load("families")];

/** The coefficients that a penalty sets to zero, of a fit or of a case's solution. */
const coefficients = {
  precision: (fit) => rows(fit.precision).flat(),
  pie: (fit, input) => (fit.omega ?? omegaOfTerms(fit.terms, input.x[0].length)).flat(),
  pliable: (fit) => [fit.beta, ...fit.theta].flatMap((m) => rows(m).flat()),
};

function expectClusters(fit, solution) {
  const keys = rows(fit.centroids).map(String);
  const labels = Array.from(fit.labels);
  expect(keys.map((key) => keys.indexOf(key))).toEqual(labels.map((label) => labels.indexOf(label)));
  const near = (a, b) => a.every((v, j) => Math.abs(v - b[j]) < 1e-5);
  const distinct = solution.centroids.filter((a, i, others) => others.findIndex((b) => near(a, b)) === i);
  expect(new Set(labels).size).toBe(distinct.length);
}

function expectStructure({ model, input, solution, unique }, fit) {
  if (fit.precision) expect(rows(fit.precision)).toEqual(transpose(rows(fit.precision)));
  if (model === "cluster") expectClusters(fit, solution);
  if (!coefficients[model] || unique === false) return;
  const [want, got] = [solution, fit].map((each) => coefficients[model](each, input));
  const tiny = 1e-8 * Math.max(...want.map(Math.abs));
  const atZeros = got.filter((_, i) => Math.abs(want[i]) < tiny);
  expect(atZeros.filter((v) => v !== 0).length).toBeLessThanOrEqual(0.05 * atZeros.length);
}

function expectOptimum(item, fit) {
  const { value, scale } = objectives[item.model](item.input, fit);
  const rounding = 1e-8 * scale + 1e-12;
  expect(Math.abs(value - item.optimum)).toBeLessThanOrEqual(1e-6 * scale + rounding);
  expect(Math.abs(fit.objective - value)).toBeLessThanOrEqual(rounding);
  expect(value - item.optimum).toBeLessThanOrEqual(fit.gap + rounding);
  expect(fit.gap).toBeLessThanOrEqual(1e-6 * scale + rounding);
  expectStructure(item, fit);
}

export const casesOf = (model) => all.filter((item) => item.model === model);

/** Declares a test for each of a model's cases, by each of `methods`. */
export function testCases(model, methods = ["auto", "admm"]) {
  describe.each(methods)("reference cases by %s", (method) => {
    test.each(casesOf(model))("$name", async (item) => {
      const run = () => sparsefit[model].fit({ ...structuredClone(item.input), method });
      if (item.mentions) return expectRefusal(run, ...item.mentions);
      const fit = run();
      expect(fit.status).toBe(item.status ?? "converged");
      if (item.optimum !== undefined) expectOptimum(item, fit);
    });
  });
}
