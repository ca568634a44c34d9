import fc from "fast-check";
import { trend } from "../../src/index.ts";
import { doppler, unevenPositions } from "../support/curves.js";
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

testConvexModel("trend", {
  problems,
  awkward,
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
