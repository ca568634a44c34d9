import fc from "fast-check";
import { expect } from "vitest";
import { precision } from "../../src/index.ts";
import { exactObjective } from "../support/exact/precision.js";
import { fill } from "../support/plain.js";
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

const penalty = { alpha: fc.constantFrom(0, 0.3, 1), penalizeDiagonal: fc.boolean() };

const problems = fc
  .tuple(randomSource, fc.integer({ min: 5, max: 40 }), fc.integer({ min: 1, max: 16 }), fc.constantFrom(0, 0.6, 0.9))
  .chain(([random, n, p, rho]) =>
    fc.record({ x: fc.constant(random.banded(n, p, rho)), lambda: logUniform(0.005, 2), ...penalty }),
  );

const awkward = fc
  .tuple(fc.integer({ min: 1, max: 8 }), fc.integer({ min: 1, max: 6 }))
  .chain(([n, p]) =>
    fc.record({ x: awkwardMatrix(n, p), lambda: awkwardPenalty, standardize: fc.boolean(), ...penalty }),
  );

testConvexModel("precision", {
  problems,
  awkward,
  neighborOf: (input) => ({ ...input, lambda: 3 * input.lambda }),
  searchOf: ({ lambda, alpha, ...data }) => ({ ...data, alphas: [alpha, 0.5], count: 3 }),
});

property("the order of rows and columns does not matter", [problems, randomSource], (input, random) => {
  const columns = shuffled(random, input.x[0].length);
  const x = shuffled(random, input.x.length).map((i) => columns.map((j) => input.x[i][j]));
  expectSameOptimum(precision.fit({ ...input, x }), precision.fit(input));
});

property(
  "units of k move the lasso's objective by 2p log k",
  [problems, logUniform(1e-30, 1e30), fc.constantFrom("auto", "admm")],
  (problem, k, method) => {
    const input = { ...problem, alpha: 1, method };
    const scaled = { ...input, x: input.x.map((row) => row.map((v) => k * v)), lambda: k * k * input.lambda };
    expectSameOptimum(precision.fit(scaled), precision.fit(input), { shift: 2 * input.x[0].length * Math.log(k) });
  },
);

property(
  "a shift of the columns changes nothing",
  [problems, logUniform(1, 1e15), fc.boolean()],
  (problem, offset, standardize) => {
    // Quarters plus a whole offset are exact, so that the problem stays the same.
    const quarters = problem.x.map((row, i) => row.map((v) => Math.round(4 * v) / 4 + (i === 0 ? 9 : 0)));
    const x = quarters.map((row) => row.map((v, j) => v + (j % 2 ? 1 : -1) * Math.round(offset)));
    const input = { ...problem, standardize, tolerance: 1e-11 };
    expectSameOptimum(precision.fit({ ...input, x }), precision.fit({ ...input, x: quarters }));
  },
);

const STRAINS = {
  none: (x) => x,
  offset: (x) => x.map((row) => row.map((v, j) => v + 1.7e12 * (j % 2))),
  units: (x) => x.map((row) => row.map((v, j) => v * 1e6 ** ((j % 3) - 1))),
  huge: (x) => x.map((row) => row.map((v) => v * 1e40)),
  collinear: (x) => x.map((row) => row.with(-1, row[0] + 1e-5 * row.at(-1))),
};

const delicate = fc
  .tuple(
    randomSource,
    fc.constantFrom(4, 15, 200),
    fc.integer({ min: 2, max: 5 }),
    fc.constantFrom(...Object.keys(STRAINS)),
  )
  .chain(([random, n, p, strain]) =>
    fc.record({
      x: fc.constant(STRAINS[strain](random.banded(n, p))),
      lambda: logUniform(1e-12, 1),
      standardize: fc.boolean(),
      ...penalty,
    }),
  );

property(
  "in exact arithmetic, the objective is within the gap, and no other point is below their difference",
  [delicate, fc.constantFrom("auto", "admm"), fc.constantFrom(1e-6, 1e-16)],
  (input, method, tolerance) => {
    const fit = precision.fit({ ...input, method, tolerance, maxIterations: 300 });
    fc.pre(fit.gap < Infinity);
    expect(Math.abs(exactObjective(input, fit).minus(fit.objective).toNumber())).toBeLessThanOrEqual(fit.gap);
    for (const method of ["auto", "admm"]) {
      const rival = exactObjective(input, precision.fit({ ...input, method, tolerance: 1e-16, maxIterations: 1000 }));
      if (rival) expect(-rival.minus(fit.objective).toNumber()).toBeLessThanOrEqual(fit.gap * (1 + 4 * Number.EPSILON));
    }
  },
  60,
);

property(
  "a path's predicted starts lead to the fits of cold ones",
  [problems, randomSource, fc.boolean()],
  async ({ lambda, ...data }, random, weighted) => {
    const p = data.x[0].length;
    const drawn = fill(p, p, () => [0.3, 1, 3, Infinity][random.below(4)]);
    const penaltyWeights = fill(p, p, (i, j) => (i === j ? 1 : drawn[Math.min(i, j)][Math.max(i, j)]));
    const input = { ...data, ...(weighted && { penaltyWeights }) };
    const lambdas = [30, 12, 11.9, 6, 2, 1.5, 1].map((factor) => factor * lambda);
    const { fits } = await precision.path({ ...input, lambdas, workers: 0 });
    for (const fit of fits) expectSameOptimum(fit, precision.fit({ ...input, lambda: fit.lambda }));
  },
);
