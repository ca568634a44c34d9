import fc from "fast-check";
import { expect, test } from "vitest";
import { shrink, toRows } from "../../src/index.ts";
import { exactDual, exactObjective } from "../support/exact/shrink.js";
import { expectClose } from "../support/expect.js";
import { objectives } from "../support/objectives.js";
import { fill, identity, multiply, sum, transpose } from "../support/plain.js";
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

/** Offsets, units and collinearity at which rounding decides the gap. */
const delicate = fc
  .record({
    random: randomSource,
    p: count(5),
    n: fc.constantFrom(4, 12, 40),
    rho: fc.constantFrom(0, 0.9999, 1 - 1e-8, 1 - 1e-11),
    offset: fc.constantFrom(0, 1e6, 1.7e12, 1e15),
    unit: fc.constantFrom(1, 1e-20, 1e20),
    spread: fc.constantFrom(1, 1e4),
    kind: fc.constantFrom("thin", "general", "crossCovariance", "crossCovarianceAndIdentity"),
    strength: logUniform(1e-6, 30),
    standardize: fc.boolean(),
    alpha,
  })
  .map(({ random, p, n, rho, offset, unit, spread, kind, strength, ...options }) => {
    const rows = random.banded(n, p, rho);
    const variance = options.standardize ? 1 : unit * unit;
    const factors = {
      thin: { b: random.matrix(p, 2) },
      general: {
        a: random.matrix(p + 1, p),
        b: random.matrix(p, p + 2),
        c: fill(p + 1, p + 2, () => random.normal() / variance),
      },
    }[kind] ?? { b: kind, y: rows.map(([first]) => [offset + first + random.normal()]) };
    const x = rows.map((row) => row.map((v, j) => (v + offset) * unit * spread ** ((j % 3) - 1)));
    return { x, ...factors, lambda: strength * variance, ...options };
  });

property(
  "in exact arithmetic, the objective is right and the multipliers prove the gap",
  [delicate, method, fc.constantFrom(1e-6, 1e-16)],
  (input, method, tolerance) => {
    const fit = shrink.fit({ ...input, method, tolerance, maxIterations: method === "admm" ? 500 : 40 });
    fc.pre(fit.gap < Infinity);
    const [primal, dual] = [exactObjective(input, fit), exactDual(input, fit)];
    // Far from the optimum the gap is the difference itself, and is rounded like any other number.
    const gap = fit.gap * (1 + 4 * Number.EPSILON);
    expect(Math.abs(primal.minus(fit.objective).toNumber())).toBeLessThanOrEqual(gap);
    expect(-dual.minus(fit.objective).toNumber()).toBeLessThanOrEqual(gap);
    expect(primal.minus(dual).toNumber()).toBeLessThanOrEqual(gap);
  },
  120,
);

test("claims no gap from a W that only rounding makes positive definite", () => {
  const x = [13, -11, -2, -4, 3, 7].map((v) => [v / 3, v / 3]);
  for (let lambda = 1e-19; lambda < 1e-13; lambda *= 4) {
    const input = {
      x,
      a: [
        [1, 0],
        [0.3, 1],
      ],
      lambda,
      alpha: 0.3,
      method: "admm",
      maxIterations: 3,
    };
    const fit = shrink.fit(input);
    expect(fit.gap === Infinity || exactDual(input, fit) !== null).toBe(true);
  }
});

property(
  "shifts of x and y change only the intercept",
  [randomSource, fc.constantFrom("crossCovariance", "crossCovarianceAndIdentity"), logUniform(1, 1e15), fc.boolean()],
  (random, b, offset, standardize) => {
    // Quarters plus a whole offset are exact, so that the problem stays the same.
    const quarters = (matrix) => matrix.map((row) => row.map((v) => Math.round(4 * v) / 4));
    const x = quarters(random.banded(30, 4));
    const y = quarters(x.map((row) => [2 * row[0] - row[2] + random.normal()]));
    const shifted = (matrix, by) => matrix.map((row) => row.map((v) => v + Math.round(by)));
    const input = { b, standardize, lambda: 0.1, tolerance: 1e-12 };
    const fit = shrink.fit({ ...input, x, y });
    const moved = shrink.fit({ ...input, x: shifted(x, offset), y: shifted(y, -offset) });
    expectSameOptimum(moved, fit);
    expectClose(moved.coefficients, fit.coefficients, 1e-9);
  },
);

property(
  "a variable's units, made up for in A and B, move the objective by 2 log k",
  [problems, randomSource],
  (input, random) => {
    const p = input.x[0].length;
    const units = random.vector(p).map((v) => 1e6 ** v);
    const times = (matrix) => matrix.map((row) => row.map((v, j) => v * units[j]));
    const { a, b } = { a: identity(p), b: identity(p), ...input };
    const scaled = { ...input, x: times(input.x), a: times(a), b: transpose(times(transpose(b))) };
    expectSameOptimum(shrink.fit(scaled), shrink.fit(input), { shift: 2 * sum(units, Math.log) });
  },
);

/** Large enough for the quasi-Newton steps, and for sparse products. */
const large = fc
  .record({
    random: randomSource,
    p: fc.integer({ min: 22, max: 27 }),
    n: fc.constantFrom(12, 80),
    rho: fc.constantFrom(0, 0.7, 0.99),
    kind: fc.constantFrom("differences", "dense", "target", "regression"),
    lambda: logUniform(0.003, 1),
    alpha: fc.constantFrom(0, 0.5, 0.999, 1, 1),
  })
  .map(({ random, p, n, rho, kind, ...penalty }) => {
    const x = random.banded(n, p, rho);
    const factors = {
      differences: { a: fill(p - 1, p, (i, j) => (j === i) - (j === i + 1)) },
      dense: { a: random.matrix(p + 1, p), b: random.matrix(p, p + 2) },
      target: { c: identity(p) },
      regression: { b: identity(p).map((row) => [random.normal(), ...row]) },
    }[kind];
    return { x, ...factors, ...penalty };
  });

property(
  "with large A and B, early, warm and tight fits all bound one optimum",
  [large, count(3)],
  (input, maxIterations) => {
    const tight = shrink.fit({ ...input, tolerance: 1e-9 });
    const early = shrink.fit({ ...input, maxIterations });
    const warm = shrink.fit({ ...input, start: shrink.fit({ ...input, lambda: input.lambda / 3 }) });
    expectSameOptimum(warm, tight);
    expect(early.objective - early.gap).toBeLessThanOrEqual(tight.objective);
    expect(objectives.shrink(input, warm).value).toBeCloseTo(warm.objective, 7);
  },
  12,
);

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
