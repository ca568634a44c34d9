import fc from "fast-check";
import { expect } from "vitest";
import { pie } from "../../src/index.ts";
import { exactObjective } from "../support/exact/pie.js";
import {
  awkwardMatrix,
  awkwardPenalty,
  awkwardVector,
  expectSameOptimum,
  logUniform,
  property,
  randomSource,
  shuffled,
  testConvexModel,
} from "../support/properties.js";
import { quartered, STRAINS } from "../support/regressions.js";

const problems = fc
  .tuple(randomSource, fc.integer({ min: 5, max: 40 }), fc.integer({ min: 1, max: 12 }), fc.constantFrom(0, 0.6, 0.9))
  .chain(([random, n, p, rho]) => {
    const x = random.banded(n, p, rho);
    const y = x.map((row) => 2 * row[0] * row[p - 1] + random.normal());
    return fc.record({ x: fc.constant(x), y: fc.constant(y), lambda: logUniform(0.02, 3) });
  });

const awkward = fc.tuple(fc.integer({ min: 1, max: 8 }), fc.integer({ min: 1, max: 6 })).chain(([n, p]) =>
  fc.record({
    x: awkwardMatrix(n, p),
    y: awkwardVector(n),
    lambda: awkwardPenalty,
    standardize: fc.boolean(),
    mainEffects: fc.constantFrom("none", "lasso"),
  }),
);

testConvexModel("pie", {
  problems,
  awkward,
  neighborOf: (input) => ({ ...input, lambda: 3 * input.lambda }),
  searchOf: ({ lambda, ...data }) => ({ ...data, count: 4, warmStart: lambda > 0.2 }),
});

property("the order of rows and columns does not matter", [problems, randomSource], (input, random) => {
  const [rows, columns] = [input.x.length, input.x[0].length].map((count) => shuffled(random, count));
  const x = rows.map((i) => columns.map((j) => input.x[i][j]));
  expectSameOptimum(pie.fit({ ...input, x, y: rows.map((i) => input.y[i]) }), pie.fit(input));
});

property(
  "units of a for x and b for y multiply the objective by b²",
  [problems, logUniform(1e-30, 1e30), logUniform(1e-30, 1e30), fc.constantFrom("auto", "admm")],
  (problem, a, b, method) => {
    const input = { ...problem, method };
    const x = input.x.map((row) => row.map((v) => a * (v + 5)));
    const scaled = { x, y: input.y.map((v) => b * (v - 3)), lambda: a * a * b * input.lambda, method };
    expectSameOptimum(pie.fit(input), pie.fit(scaled), { factor: 1 / (b * b) });
  },
);

const method = fc.constantFrom("auto", "admm");
const strain = fc.constantFrom(...STRAINS);
const alone = (y) => y.map((value) => [value]);

property(
  "an exact shift of x or y changes nothing",
  [problems, fc.constantFrom(0, 1e6, 1.7e12, 1e14), fc.constantFrom(0, 1e13), method],
  ({ lambda, ...data }, dx, dy, method) => {
    const [x, y] = [quartered(data.x), quartered(alone(data.y)).flat()];
    const shifted = { x: x.map((row) => row.map((v) => v + dx)), y: y.map((v) => v + dy) };
    expectSameOptimum(pie.fit({ ...shifted, lambda, method }), pie.fit({ x, y, lambda }));
  },
);

property(
  "on awkward data the gap holds in exact arithmetic, and is small if the fit has converged",
  [problems, strain, strain, method, fc.constantFrom(2, 500), fc.constantFrom(1, 1e-3, 0)],
  (problem, strainX, strainY, method, maxIterations, share) => {
    const x = strainX(problem.x.slice(0, 16).map((row) => row.slice(0, 4)));
    const input = { x, y: strainY(alone(problem.y.slice(0, 16))).flat(), lambda: share * problem.lambda };
    const fit = pie.fit({ ...input, method, maxIterations });
    const rival = pie.fit({ ...input, tolerance: 1e-13, maxIterations: 500 });
    expect(Math.abs(fit.objective - exactObjective(input, fit))).toBeLessThanOrEqual(fit.gap);
    expect(fit.objective - fit.gap).toBeLessThanOrEqual(exactObjective(input, rival));
    if (fit.status === "converged") expect(fit.gap).toBeLessThanOrEqual(1e-6 * Math.abs(fit.objective) + 1e-15);
  },
  60,
);
