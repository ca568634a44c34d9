import fc from "fast-check";
import { jade } from "../../src/index.ts";
import { coarse, unevenPositions } from "../support/curves.js";
import { fill, range } from "../support/plain.js";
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

const order = fc.integer({ min: 0, max: 3 });

const problems = fc
  .tuple(randomSource, fc.integer({ min: 18, max: 40 }), fc.integer({ min: 2, max: 4 }), fc.boolean(), fc.boolean())
  .chain(([random, n, groups, holes, weighted]) => {
    const { uniform, normal } = random;
    const cell = (i, k) => Math.sin(i / 4) + (k % 2) * (i > n / 2) + 0.3 * normal();
    const data = {
      y: fill(n, groups, (i, k) => (holes && (i + k) % 3 === 0 && uniform() < 0.7 ? null : cell(i, k))),
      positions: unevenPositions(random, n),
      sds: fill(n, groups, () => 0.5 + uniform()),
      sampleSizes: range(groups).map((k) => k + 1),
      ...(weighted && { pairWeights: fill(n, (groups * (groups - 1)) / 2, () => Math.max(0, 1 + normal())) }),
    };
    const lambda = fc.array(logUniform(0.05, 200), { minLength: groups, maxLength: groups });
    return fc.record({ order, lambda, gamma: logUniform(0.005, 10) }).map((rest) => ({ ...data, ...rest }));
  });

const awkward = fc.tuple(fc.integer({ min: 1, max: 16 }), fc.integer({ min: 1, max: 3 })).chain(([n, groups]) =>
  fc.record(
    {
      y: awkwardMatrix(n, groups),
      positions: awkwardVector(n),
      sds: awkwardMatrix(n, groups).map((rows) => rows.map((row) => row.map(Math.abs))),
      order,
      lambda: awkwardPenalty,
      gamma: awkwardPenalty,
    },
    { requiredKeys: ["y", "order", "gamma"] },
  ),
);

testConvexModel("jade", {
  problems,
  awkward,
  neighborOf: (input) => ({ ...input, gamma: 3 * input.gamma, lambda: 1 }),
  searchOf: ({ gamma, ...data }) => ({ ...data, count: 4 }),
});

property(
  "the order of rows and groups does not matter",
  [problems, randomSource],
  ({ pairWeights, ...input }, random) => {
    const [rows, groups] = [input.y.length, input.lambda.length].map((count) => shuffled(random, count));
    const [y, sds] = [input.y, input.sds].map((all) => rows.map((i) => groups.map((k) => all[i][k])));
    const [lambda, sampleSizes] = [input.lambda, input.sampleSizes].map((all) => groups.map((k) => all[k]));
    const positions = rows.map((i) => input.positions[i]);
    expectSameOptimum(jade.fit({ ...input, y, sds, lambda, sampleSizes, positions }), jade.fit(input));
  },
);

property(
  "units of k divide the penalties by k, when the sds are in them too",
  [problems, logUniform(1e-30, 1e30), fc.constantFrom("auto", "admm")],
  (input, k, method) => {
    const [y, sds] = [input.y, input.sds].map((rows) => rows.map((row) => row.map((value) => value && k * value)));
    const penalties = { lambda: input.lambda.map((each) => each / k), gamma: input.gamma / k };
    expectSameOptimum(jade.fit({ ...input, y, sds, ...penalties, method }), jade.fit(input));
  },
);

property(
  "shifts of y and of the positions, and reversing those, change nothing",
  [problems, fc.constantFrom(1e3, -1e9, 1e12), fc.constantFrom(-1e6, 1.7e12)],
  (given, dy, dt) => {
    const input = { ...given, y: given.y.map((row) => row.map(coarse)), positions: given.positions.map(coarse) };
    const y = input.y.map((row) => row.map((value) => (value === null ? null : value + dy)));
    expectSameOptimum(jade.fit(input), jade.fit({ ...input, y, positions: input.positions.map((at) => dt - at) }));
  },
);
