// An indefinite covariance either has a minimum, which is found, or is reported to have none.
import { expect, test } from "vitest";
import { precision, shrink } from "../../src/index.ts";
import { cycle, pairwiseCorrelations, plantedBoundary } from "../support/indefinite.js";
import { objectives } from "../support/objectives.js";
import { fill, range } from "../support/plain.js";

const BOUNDARY = 0.1;
const SHARES = [0.5, 0.97, 0.999, 1.001, 1.03, 1.5];
const SIZES = [
  [4, 1],
  [9, 2],
  [20, 1],
  [20, 3],
  [40, 2],
];

function expectVerdict(model, input, exists) {
  const fit = { precision, shrink }[model].fit(input);
  expect(fit.status).toBe(exists ? "converged" : "unbounded");
  expect(Number.isFinite(fit.objective)).toBe(true);
  if (exists) expect(objectives[model](input, fit).value).toBeCloseTo(fit.objective, 6);
  else expect(fit.gap).toBe(Infinity);
}

test.each(SIZES)("precision finds the planted boundary of %i variables and rank %i", (p, rank) => {
  for (const penalizeDiagonal of [false, true]) {
    const covariance = plantedBoundary(p + rank, p, rank, BOUNDARY, penalizeDiagonal);
    for (const share of SHARES) {
      expectVerdict("precision", { covariance, lambda: share * BOUNDARY, penalizeDiagonal }, share > 1);
    }
  }
});

test.each(SIZES.slice(0, 4))("shrink finds the planted boundary of %i variables and rank %i", (p, rank) => {
  const covariance = plantedBoundary(p + rank, p, rank, BOUNDARY, true);
  // −I leaves the objective as it is, and keeps the problem from precision's solver.
  const a = fill(p, p, (i, j) => (i === j ? -1 : 0));
  for (const share of SHARES) expectVerdict("shrink", { covariance, a, lambda: share * BOUNDARY }, share > 1);
});

test.each([6, 15, 30])("bisection on %i pairwise correlations gets a verdict at every lambda", (p) => {
  const covariance = pairwiseCorrelations(p, p);
  let [low, high] = [0, 1];
  for (let k = 0; k < 10; k++) {
    const lambda = (low + high) / 2;
    const { status } = precision.fit({ covariance, lambda });
    expect(["converged", "unbounded"]).toContain(status);
    [low, high] = status === "converged" ? [low, lambda] : [lambda, high];
  }
  const statusByAdmm = (lambda) => precision.fit({ covariance, lambda, method: "admm" }).status;
  expect([0.9 * low, 1.1 * high].map(statusByAdmm)).toEqual(["unbounded", "converged"]);
});

test.each([4, 7, 16])("a cycle of %i has a fit exactly when it can be completed", (p) => {
  for (const share of [0.5, 0.98, 1.02, 1.5]) expectVerdict("precision", cycle(p, share), share < 1);
});

const RIDGES = [
  { lambda: 0.1, alpha: 0.5 },
  { lambda: 0.01, alpha: 0 },
  { lambda: 0.003, alpha: 0.95 },
];

test.each(RIDGES)("the ridge of %o gives any covariance a minimum", (penalty) => {
  for (const seed of [1, 2])
    expectVerdict("precision", { covariance: pairwiseCorrelations(seed, 20), ...penalty }, true);
});

test.each(RIDGES)("the ridge of %o cannot mend the entries that it leaves free", (penalty) => {
  for (const p of [4, 6, 9]) {
    for (const share of [0.5, 0.9, 1.1]) {
      const { covariance, penaltyWeights: pattern } = cycle(p, share);
      const penaltyWeights = pattern.map((row) => row.map((weight) => Math.min(weight, 1)));
      expectVerdict("precision", { covariance, penaltyWeights, ...penalty }, share < 1);
    }
  }
});

test("a fit that ADMM takes over has one trace and one limit, and a path goes on from it", async () => {
  const { covariance, penaltyWeights: pattern } = cycle(6, 0.5);
  const input = { covariance, penaltyWeights: pattern.map((row) => row.map((w) => Math.min(w, 1))), alpha: 0.95 };
  const trace = [];
  const fit = precision.fit({ ...input, lambda: 0.003, onIteration: ({ iteration }) => trace.push(iteration) });
  expect(fit).toMatchObject({ status: "converged", method: "admm" });
  expect(trace).toEqual(range(fit.iterations).map((k) => k + 1));
  const iterations = fit.iterations - 50;
  const limited = precision.fit({ ...input, lambda: 0.003, maxIterations: iterations });
  expect(limited).toMatchObject({ status: "iteration-limit", iterations });
  const { fits } = await precision.path({ ...input, lambdas: [0.1, 0.003, 0.002] });
  expect(fits.map(({ status }) => status)).toEqual(["converged", "converged", "converged"]);
});

test("a path crosses the boundary", async () => {
  const covariance = plantedBoundary(1, 20, 2, BOUNDARY);
  const { fits } = await precision.path({ covariance, lambdas: SHARES.map((share) => share * BOUNDARY) });
  expect(fits.map(({ status }) => status)).toEqual(SHARES.map((share) => (share > 1 ? "converged" : "unbounded")));
});
