import fc from "fast-check";
import { expect } from "vitest";
import { shrink, toRows } from "../../src/index.ts";
import { expectClose } from "../support/expect.js";
import { fill, identity, multiply, transpose } from "../support/plain.js";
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

const alpha = fc.constantFrom(0, 0.3, 1, 1);
const method = fc.constantFrom("auto", "admm");
const count = (max) => fc.integer({ min: 1, max });
const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });

/** S is singular only where A and B both have full rank, so that there is a minimum. */
function dataOf([random, p, height, width, shifted, few, rho]) {
  const [m, q] = [height ?? p, width ?? p];
  const full = [height, width].every((size) => size === undefined || size > p + 1);
  return {
    x: random.banded(few && full ? 5 : 3 * p + 10, p, rho),
    ...(height && { a: random.matrix(m, p) }),
    ...(width && { b: random.matrix(p, q) }),
    ...(shifted && { c: random.matrix(m, q) }),
  };
}

const problems = fc
  .tuple(
    randomSource,
    count(7),
    maybe(count(10)),
    maybe(count(10)),
    fc.boolean(),
    fc.boolean(),
    fc.constantFrom(0, 0.7),
  )
  .map(dataOf)
  .chain((data) => fc.record({ lambda: logUniform(0.01, 2), alpha }).map((penalty) => ({ ...data, ...penalty })));

const awkward = fc.tuple(count(8), count(5), count(6), count(6)).chain(([n, p, m, q]) => {
  const common = { x: awkwardMatrix(n, p), lambda: awkwardPenalty, alpha, standardize: fc.boolean() };
  return fc.oneof(
    fc.record({ ...common, a: awkwardMatrix(m, p), b: awkwardMatrix(p, q), c: maybe(awkwardMatrix(m, q)) }),
    fc.record({ ...common, c: maybe(awkwardMatrix(p, p)) }),
    fc.record({
      ...common,
      y: awkwardMatrix(n, q),
      b: fc.constantFrom("crossCovariance", "crossCovarianceAndIdentity"),
    }),
  );
});

testConvexModel("shrink", {
  problems,
  awkward,
  neighborOf: (input) => ({ ...input, lambda: 3 * input.lambda }),
  searchOf: ({ lambda, alpha, ...data }) => ({ ...data, alphas: [alpha, 0.5], count: 3 }),
});

property("the characteristic is AΩB − C to the tolerance", [problems, method], (input, method) => {
  const fit = shrink.fit({ ...input, method });
  const omega = toRows(fit.precision);
  const { a = identity(omega.length), b, c } = input;
  const bt = b ? transpose(b) : identity(omega.length);
  const [p, m, q] = [
    [a, a],
    [a, bt],
    [bt, bt],
  ].map(([f, g]) => multiply(multiply(f, omega), transpose(g)));
  const shares = toRows(fit.characteristic).map((row, i) =>
    row.map((value, j) => (value - m[i][j] + (c?.[i][j] ?? 0)) / Math.sqrt(p[i][i] * q[j][j])),
  );
  expect(fit.status).toBe("converged");
  expectClose(
    shares,
    fill(a.length, bt.length, () => 0),
    1e-6,
  );
});

property("the order of rows and variables does not matter", [problems, randomSource], (input, random) => {
  const p = input.x[0].length;
  const order = shuffled(random, p);
  const pick = (row) => order.map((j) => row[j]);
  const { a, b } = { a: identity(p), b: identity(p), ...input };
  const x = shuffled(random, input.x.length).map((i) => pick(input.x[i]));
  expectSameOptimum(shrink.fit({ ...input, x, a: a.map(pick), b: pick(b) }), shrink.fit(input));
});

property("transposing the characteristic changes nothing", [problems], (input) => {
  const [a, b, c] = [input.b, input.a, input.c].map((given) => given && transpose(given));
  expectSameOptimum(shrink.fit({ ...input, a, b, c }), shrink.fit(input));
});

property(
  "units of k move the lasso's objective by 2p log k",
  [problems, logUniform(1e-30, 1e30), method],
  (problem, k, method) => {
    const input = { ...problem, alpha: 1, method };
    const times = (matrix, factor) => matrix?.map((row) => row.map((v) => factor * v));
    const scaled = { ...input, x: times(input.x, k), c: times(input.c, 1 / k / k), lambda: k * k * input.lambda };
    expectSameOptimum(shrink.fit(scaled), shrink.fit(input), { shift: 2 * input.x[0].length * Math.log(k) });
  },
);
