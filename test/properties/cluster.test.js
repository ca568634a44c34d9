import fc from "fast-check";
import { expect } from "vitest";
import { cluster, toRows } from "../../src/index.ts";
import { blobs } from "../support/clusters.js";
import { exactObjective } from "../support/exact/cluster.js";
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

const methods = ["auto", "ama", "admm"];
const between = (min, max) => fc.integer({ min, max });

const problems = fc
  .tuple(fc.nat(), between(4, 40), between(1, 11), between(1, 6), fc.boolean())
  .chain(([seed, n, p, k, connect]) => {
    const { x } = blobs(seed, n, p, 3, 2);
    return fc.record({
      x: fc.constant(x),
      edges: fc.constant(toRows(cluster.neighbors({ x, k, connect }))),
      gamma1: logUniform(0.02, 100),
      gamma2: fc.oneof(fc.constant(0), logUniform(0.1, 15)),
      featureWeights: fc.array(fc.constantFrom(1, 0, 0.3, 4), { minLength: p, maxLength: p }),
    });
  });

const awkward = fc.tuple(between(1, 12), between(1, 8)).chain(([n, p]) =>
  fc.record({
    x: awkwardMatrix(n, p),
    gamma1: awkwardPenalty,
    gamma2: awkwardPenalty,
    standardize: fc.boolean(),
    featureWeights: fc.constantFrom(undefined, "adaptive"),
    neighbors: fc.record({
      k: between(1, 6),
      phi: fc.option(awkwardPenalty, { nil: undefined }),
      connect: fc.boolean(),
    }),
  }),
);

testConvexModel("cluster", {
  problems,
  awkward,
  methods,
  neighborOf: (input) => ({ ...input, gamma1: 3 * input.gamma1 }),
  searchOf: ({ gamma1, gamma2, ...data }) => ({ ...data, gamma2s: [gamma2, 0.5], count: 4 }),
});

property("the order of rows, columns and edges does not matter", [problems, randomSource], (input, random) => {
  const [rows, columns, order] = [input.x, input.x[0], input.edges].map(({ length }) => shuffled(random, length));
  const permuted = {
    x: rows.map((i) => columns.map((j) => input.x[i][j])),
    edges: order.map((e) => input.edges[e]).map(([i, j, w]) => [rows.indexOf(j), rows.indexOf(i), w]),
    featureWeights: columns.map((j) => input.featureWeights[j]),
  };
  expectSameOptimum(cluster.fit({ ...input, ...permuted }), cluster.fit(input));
});

property(
  "units of k multiply the objective by k², wherever the origin is",
  [problems, logUniform(1e-40, 1e40), fc.constantFrom(...methods)],
  (input, k, method) => {
    const x = input.x.map((row) => row.map((v, j) => k * (v + 10 * j)));
    const scaled = cluster.fit({ ...input, x, gamma1: k * input.gamma1, gamma2: k * input.gamma2, method });
    expectSameOptimum(cluster.fit(input), scaled, { factor: 1 / (k * k) });
  },
);

const distortions = fc.constantFrom(
  (row) => row.map((v) => v + 1e12),
  (row) => row.map((v) => v + 1e15),
  (row) => row.map((v, j) => (j === 0 ? 1.7e12 + 1e3 * v : v)),
  (row) => row.map((v, j) => (j === 0 ? 1e15 : v)),
  (row) => row.map((v, j) => v * 1e8 ** ((j % 3) - 1)),
  (row) => row.map((v) => row[0] + 1e-9 * v),
  (row) => row.map((v) => Math.round(v / 3) + 1e-13 * v),
);

property(
  "on awkward data the gap holds in exact arithmetic, and is small if the fit has converged",
  [problems, distortions, fc.constantFrom(1, 1, 1e-9, 0), fc.constantFrom(...methods), fc.constantFrom(2, 2000)],
  ({ x, gamma1, gamma2, ...rest }, distort, strength, method, maxIterations) => {
    const input = { ...rest, x: x.map(distort), gamma1: strength * gamma1, gamma2: strength * gamma2 };
    const fit = cluster.fit({ ...input, method, maxIterations });
    const rival = cluster.fit({ ...input, tolerance: 1e-13, maxIterations: 2000 });
    expect(Math.abs(fit.objective - exactObjective(input, fit))).toBeLessThanOrEqual(fit.gap);
    expect(fit.objective - fit.gap).toBeLessThanOrEqual(exactObjective(input, rival));
    if (fit.status === "converged" && strength === 1) expect(fit.gap).toBeLessThanOrEqual(2e-6 * fit.objective);
  },
  80,
);

property(
  "a threshold far below its column's norm hides none of the gap",
  [problems],
  ({ x, gamma1, gamma2, ...rest }) => {
    const nearlyTied = x.map((row) => row.map((v) => Math.round(v / 3) + 1e-13 * v));
    const input = { ...rest, x: nearlyTied, gamma1: 1e-9 * gamma1, gamma2: 1e-9 * (gamma2 || 1) };
    const best = exactObjective(input, cluster.fit({ ...input, tolerance: 1e-13, maxIterations: 2000 }));
    for (const method of methods) {
      const { objective, gap } = cluster.fit({ ...input, method, maxIterations: 2000 });
      expect(objective - gap).toBeLessThanOrEqual(best);
    }
  },
  40,
);
