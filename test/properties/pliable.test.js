import fc from "fast-check";
import { expect } from "vitest";
import { pliable, toRows } from "../../src/index.ts";
import { exactObjective } from "../support/exact/pliable.js";
import { range } from "../support/plain.js";
import {
  awkwardMatrix,
  awkwardPenalty,
  expectSameOptimum,
  logUniform,
  property,
  randomSource,
  shuffled,
  testConvexModel,
} from "../support/properties.js";
import { quartered, STRAINS } from "../support/regressions.js";

const size = (min, max) => fc.integer({ min, max });
const sharing = fc.constantFrom(0, 0.02, 0.3);

/** Nested nodes, the largest first. */
const nested = (responses) =>
  range(responses - 1).map((k) => ({ responses: range(responses - k), weight: 0.3 + 0.2 * k }));

const problems = fc
  .tuple(randomSource, size(8, 40), size(1, 6), size(1, 3), size(1, 4), fc.constantFrom(0, 0.6, 0.9))
  .chain(([random, n, p, modifiers, responses, rho]) => {
    const [x, z] = [random.banded(n, p, rho), random.matrix(n, modifiers)];
    const y = range(n).map((i) => range(responses).map((d) => x[i][d % p] * (1 + z[i][0]) + random.normal()));
    return fc
      .record({
        lambda: logUniform(0.02, 2),
        alpha: fc.constantFrom(0, 0.5, 0.9, 1),
        treePenalty: sharing,
        leafPenalty: sharing,
      })
      .map((penalties) => ({ x, z, y, tree: nested(responses), ...penalties }));
  });

const awkward = fc.tuple(size(1, 9), size(1, 4), size(1, 3), size(1, 3)).chain(([n, p, modifiers, responses]) =>
  fc.record({
    x: awkwardMatrix(n, p),
    z: awkwardMatrix(n, modifiers),
    y: awkwardMatrix(n, responses),
    lambda: awkwardPenalty,
    alpha: fc.constantFrom(0, 0.5, 1),
    standardize: fc.boolean(),
  }),
);

testConvexModel("pliable", {
  problems,
  awkward,
  neighborOf: (input) => ({ ...input, lambda: 3 * input.lambda }),
  searchOf: ({ lambda, tree, ...data }) => ({ ...data, count: 3 }),
});

property("an interaction has its main effect", [problems, fc.constantFrom("auto", "admm")], (input, method) => {
  const { beta, theta } = pliable.fit({ ...input, method });
  for (const [j, row] of toRows(beta).entries()) {
    for (const [d, value] of row.entries()) expect(value !== 0 || toRows(theta[d])[j].every((v) => v === 0)).toBe(true);
  }
});

property("the order of rows, predictors and modifiers does not matter", [problems, randomSource], (input, random) => {
  const rows = shuffled(random, input.x.length);
  const shuffle = (m, columns = shuffled(random, m[0].length)) => rows.map((i) => columns.map((j) => m[i][j]));
  const moved = { ...input, x: shuffle(input.x), z: shuffle(input.z), y: rows.map((i) => input.y[i]) };
  expectSameOptimum(pliable.fit(moved), pliable.fit(input));
});

property(
  "units of a for x and b for y multiply the objective by b²",
  [problems, logUniform(1e-30, 1e30), logUniform(1e-30, 1e30), fc.constantFrom("auto", "admm")],
  (problem, a, b, method) => {
    const input = { ...problem, method };
    const times = (m, k) => m.map((row) => row.map((v) => k * v));
    const penalties = ["lambda", "treePenalty", "leafPenalty"].map((name) => [name, a * b * input[name]]);
    const scaled = { ...input, x: times(input.x, a), y: times(input.y, b), ...Object.fromEntries(penalties) };
    expectSameOptimum(pliable.fit(input), pliable.fit(scaled), { factor: 1 / (b * b) });
  },
);

const method = fc.constantFrom("auto", "admm");
const strain = fc.constantFrom(...STRAINS);

property(
  "an exact shift of x or y moves the optimum by no more than the gap",
  [problems, fc.constantFrom(0, 1e6, 1.7e12, 1e13), fc.constantFrom(0, 1e6, 1e13), method],
  (problem, dx, dy, method) => {
    const input = { ...problem, x: quartered(problem.x), y: quartered(problem.y) };
    const plus = (rows, offset) => rows.map((row) => row.map((v) => v + offset));
    const base = pliable.fit(input);
    const fit = pliable.fit({ ...input, x: plus(input.x, dx), y: plus(input.y, dy), method });
    expect(Math.abs(fit.objective - base.objective)).toBeLessThanOrEqual(2e-6 * base.objective + fit.gap);
    expect(fit.objective - base.objective).toBeLessThanOrEqual(
      1e-4 * base.objective + 1e-12 + 4 * (Number.EPSILON * dy) ** 2,
    );
    // Beyond this, the rounding of the intercepts alone is more than the tolerance.
    if (Math.max(dx, dy) <= 1e6) expect(fit.status).toBe("converged");
    else if (fit.status !== "converged") expect(fit.warnings.join()).toContain("Centre the columns");
  },
);

property(
  "on awkward data the gap holds in exact arithmetic, and is small if the fit has converged",
  [problems, strain, strain, strain, method, fc.constantFrom(2, 300)],
  (problem, strainX, strainZ, strainY, method, maxIterations) => {
    const [x, z, y] = [strainX(problem.x), strainZ(problem.z), strainY(problem.y)].map((rows) => rows.slice(0, 20));
    const input = { ...problem, x, z, y };
    const fit = pliable.fit({ ...input, method, maxIterations });
    const rival = pliable.fit({ ...input, tolerance: 1e-13, maxIterations: 300 });
    expect(Math.abs(fit.objective - exactObjective(input, fit))).toBeLessThanOrEqual(fit.gap);
    expect(fit.objective - fit.gap).toBeLessThanOrEqual(exactObjective(input, rival));
    if (fit.status !== "converged") return;
    const lastDigit = Number.EPSILON * Math.hypot(...y[0]);
    expect(fit.gap).toBeLessThanOrEqual(1e-6 * fit.objective + 1e8 * lastDigit ** 2);
  },
  60,
);
