import fc from "fast-check";
import { precision } from "../../src/index.ts";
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
