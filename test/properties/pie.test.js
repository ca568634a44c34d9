import fc from "fast-check";
import { pie } from "../../src/index.ts";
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
