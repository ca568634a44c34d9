import fc from "fast-check";
import { trend } from "../../src/index.ts";
import { coarse, doppler, unevenPositions } from "../support/curves.js";
import {
  awkwardPenalty,
  awkwardVector,
  expectSameOptimum,
  logUniform,
  property,
  randomSource,
  shuffled,
  testConvexModel,
} from "../support/properties.js";

const order = fc.integer({ min: 0, max: 3 });

const problems = fc
  .tuple(randomSource, fc.integer({ min: 16, max: 70 }), fc.boolean(), fc.boolean(), order, logUniform(0.01, 1000))
  .map(([random, n, holes, ties, order, lambda]) => ({
    y: doppler(random, n).map((value, i) => (holes && i % 2 && random.uniform() < 0.6 ? null : value)),
    positions: unevenPositions(random, n).map((at, i, all) => (ties && i % 7 === 1 ? all[i - 1] : at)),
    weights: random.vector(n).map((value) => Math.exp(value / 2)),
    order,
    lambda,
  }));

/** Some counts that are neither none nor all give every order a minimum. */
const countProblems = fc
  .tuple(problems, randomSource, fc.constantFrom("poisson", "binomial"))
  .map(([{ y, ...rest }, random, family]) => {
    const sizes = y.map((_, i) => 2 + (i % 9));
    const draw = (link, size) =>
      family === "poisson"
        ? random.poisson(size * Math.exp(link - 1))
        : random.binomial(size, 1 / (1 + Math.exp(-2 * link)));
    const counts = y.map((link, i) => (i % 4 === 0 ? 1 : link === null ? null : draw(link, sizes[i])));
    return { ...rest, family, y: counts, [family === "poisson" ? "exposure" : "trials"]: sizes };
  });

const awkward = fc.integer({ min: 1, max: 12 }).chain((n) =>
  fc.record(
    {
      y: awkwardVector(n),
      positions: awkwardVector(n),
      weights: awkwardVector(n).map((values) => values.map(Math.abs)),
      order,
      lambda: awkwardPenalty,
    },
    { requiredKeys: ["y", "order", "lambda"] },
  ),
);

const awkwardCounts = fc.tuple(awkward, fc.constantFrom("poisson", "binomial")).map(([input, family]) => {
  const y = input.y.map((value) => value && Math.abs(value));
  return { ...input, y, family, ...(family === "binomial" && { trials: y.map((value, i) => value * (1 + (i % 3))) }) };
});

testConvexModel("trend", {
  problems: fc.oneof(problems, countProblems),
  awkward: fc.oneof(awkward, awkwardCounts),
  neighborOf: (input) => ({ ...input, lambda: 3 * input.lambda }),
  searchOf: ({ lambda, ...data }) => ({ ...data, count: 4 }),
});

property("the order of the rows does not matter", [problems, randomSource], (input, random) => {
  const rows = shuffled(random, input.y.length);
  const [y, positions, weights] = [input.y, input.positions, input.weights].map((all) => rows.map((i) => all[i]));
  expectSameOptimum(trend.fit({ ...input, y, positions, weights }), trend.fit(input));
});

property(
  "units of y, weights and positions only scale the objective",
  [problems, logUniform(1e-30, 1e30), logUniform(1e-30, 1e30), logUniform(1e-9, 1e9), fc.constantFrom("auto", "admm")],
  (input, k, w, h, method) => {
    const scaled = {
      ...input,
      y: input.y.map((value) => value && k * value),
      weights: input.weights.map((value) => w * value),
      positions: input.positions.map((value) => h * value),
      lambda: input.lambda * k * w * h ** input.order,
      method,
    };
    expectSameOptimum(trend.fit(input), trend.fit(scaled), { factor: 1 / (k * k * w) });
  },
);

property(
  "shifts of y and of the positions, and reversing those, change nothing",
  [problems, fc.constantFrom(1e3, -1e9, 1e12), fc.constantFrom(-1e6, 1.7e12), fc.constantFrom("auto", "admm")],
  (given, dy, dt, method) => {
    const input = { ...given, y: given.y.map(coarse), positions: given.positions.map(coarse) };
    const y = input.y.map((value) => (value === null ? null : value + dy));
    expectSameOptimum(
      trend.fit(input),
      trend.fit({ ...input, y, positions: input.positions.map((at) => dt - at), method }),
    );
  },
);

property("a polynomial of the order passes through unchanged", [problems], (input) => {
  const y = input.y.map((value, i) => value && value + (input.positions[i] / 20 - 2) ** input.order);
  expectSameOptimum(trend.fit(input), trend.fit({ ...input, y }));
});
