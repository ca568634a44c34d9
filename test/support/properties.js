// The properties that every model must have. PROPERTY_RUNS multiplies the number of cases, and
// PROPERTY_SEED draws other ones.
import fc from "fast-check";
import { expect, test } from "vitest";
import * as sparsefit from "../../src/index.ts";
import { objectives } from "./objectives.js";
import { fill, range } from "./plain.js";
import { sampler } from "./samples.js";

const factor = Number(process.env.PROPERTY_RUNS ?? 1);
const seed = Number(process.env.PROPERTY_SEED ?? 1);

/** Declares a test that `check`, synchronous or not, passes for values drawn from `arbitraries`. */
export function property(name, arbitraries, check, runs = 25) {
  const holds = fc.asyncProperty(...arbitraries, async (...values) => void (await check(...values)));
  test(
    name,
    () => fc.assert(holds, { seed, numRuns: Math.ceil(runs * factor), endOnFailure: true }),
    300_000 * Math.max(factor, 1),
  );
}

/** A seeded `sampler`. */
export const randomSource = fc.nat().map(sampler);

/** A number between two positive ones, uniform on a log scale. */
export const logUniform = (min, max) =>
  fc.noBias(fc.integer({ min: 0, max: 1000 })).map((k) => min * (max / min) ** (k / 1000));

export const shuffled = (random, n) =>
  range(n)
    .map((i) => [random.uniform(), i])
    .sort(([a], [b]) => a - b)
    .map(([, i]) => i);

export const awkwardPenalty = fc.constantFrom(0, 1e-300, 1e-12, 0.1, 1, 1e12, 1e300);

const spoilers = {
  none: (x) => x,
  constant: (x) => x.map((row) => row.map(() => 3)),
  zero: (x) => x.map((row) => row.map(() => 0)),
  constantColumn: (x) => x.map((row) => row.with(0, 0.1)),
  twinColumns: (x) => x.map((row) => row.with(-1, row[0])),
  twinRows: (x) => x.map((_, i) => x[i >> 1]),
  integers: (x) => x.map((row) => row.map(Math.round)),
  tiny: (x) => x.map((row) => row.map((v) => v * 1e-150)),
  huge: (x) => x.map((row) => row.map((v) => v * 1e150)),
  overflowing: (x) => x.map((row) => row.map((v) => v * 1e300)),
  mixedUnits: (x) => x.map((row) => row.map((v, j) => v * 1e8 ** ((j % 3) - 1))),
  farOffset: (x) => x.map((row) => row.map((v) => v + 1e12)),
  infinite: (x) => x.with(0, x[0].with(0, Infinity)),
  missing: (x) => x.with(-1, x[0].with(0, null)),
};

/** A matrix of the given shape with something wrong, or nearly wrong, about it. */
export const awkwardMatrix = (rows, cols) =>
  fc
    .tuple(randomSource, fc.constantFrom(...Object.values(spoilers)))
    .map(([{ normal }, spoil]) => spoil(fill(rows, cols, normal)));

export const awkwardVector = (length) => awkwardMatrix(length, 1).map((x) => x.flat());

const wrongValues = [null, Number.NaN, -1, Infinity, "1", true, {}, [], [[]], [[1], [1, 2]], [["a"]], [1], () => 1];

function hasNaN(value) {
  if (typeof value === "number") return Number.isNaN(value);
  return typeof value === "object" && value !== null && Object.values(value).some(hasNaN);
}

const STATUSES = ["converged", "stopped", "iteration-limit", "stalled", "unbounded"];

/** A call gives an InputError, or fits whose status is honest. */
export async function expectHonest(call) {
  let result;
  try {
    result = await call();
  } catch (error) {
    if (error.name === "InputError") return;
    throw error;
  }
  for (const fit of result.fits ?? [result.fit ?? result]) {
    expect(STATUSES).toContain(fit.status);
    if (fit.status !== "converged") continue;
    expect(hasNaN(fit)).toBe(false);
    expect(Number.isFinite(fit.objective) && Number.isFinite(fit.gap ?? fit.residual)).toBe(true);
    expect(fit.gap ?? fit.residual).toBeGreaterThanOrEqual(0);
  }
}

/** Two fits of one problem agree to within their gaps. `shift` and `factor` map b's objective to a's units. */
export function expectSameOptimum(a, b, { shift = 0, factor = 1 } = {}) {
  expect([a.status, b.status]).toEqual(["converged", "converged"]);
  const difference = a.objective - (factor * b.objective + shift);
  const rounding = 1e-10 * (Math.abs(a.objective) + Math.abs(shift)) + 1e-13;
  expect(difference).toBeLessThanOrEqual(a.gap + rounding);
  expect(-difference).toBeLessThanOrEqual(factor * b.gap + rounding);
}

/**
 * The properties that need no convexity.
 * - `problems`: well-posed inputs to `fit`. `awkward`: degenerate ones.
 * - `searchOf(input)`: a small `path` or `tune` on the same data.
 */
export function testRobustness(model, { problems, awkward, searchOf, methods = ["auto", "admm"] }) {
  const { fit, path, tune } = sparsefit[model];
  const method = fc.constantFrom(...methods);

  property(
    "any number of workers gives the same bits",
    [problems, fc.constantFrom(path, tune)],
    async (input, search) => {
      const [here, there] = await Promise.all([0, 2].map((workers) => search({ ...searchOf(input), workers })));
      expect(there).toEqual(here);
    },
    3,
  );

  property(
    "degenerate input to fit is answered honestly",
    [awkward, method],
    (input, method) => expectHonest(() => fit({ ...input, method, maxIterations: 2000 })),
    150,
  );

  property(
    "degenerate input to path and tune is answered honestly",
    [awkward, fc.constantFrom(path, tune)],
    (input, search) => expectHonest(() => search({ ...searchOf(input), maxIterations: 300, workers: 0 })),
    40,
  );

  property(
    "an option of the wrong type is answered honestly, and no input is changed",
    [problems, fc.nat(), fc.constantFrom(...wrongValues)],
    async (input, pick, wrong) => {
      const keys = [...Object.keys(input), "start", "admm", "tolerance"];
      const before = structuredClone(input);
      await expectHonest(() => fit({ ...input, [keys[pick % keys.length]]: wrong, maxIterations: 50 }));
      expect(input).toEqual(before);
    },
    100,
  );
}

/**
 * `testRobustness`, and what the gap implies. Every option that test/support/objectives.js reads is
 * in `problems`. `neighborOf(input)` is the same problem at another penalty.
 */
export function testConvexModel(model, spec) {
  const { problems, neighborOf, methods = ["auto", "admm"] } = spec;
  const { fit } = sparsefit[model];
  const method = fc.constantFrom(...methods);

  property(
    "the gap never lies",
    [problems, method, fc.integer({ min: 1, max: 12 })],
    (input, method, maxIterations) => {
      const early = fit({ ...input, method, maxIterations });
      const { value, scale } = objectives[model](input, early);
      const rounding = 1e-9 * (scale + Math.abs(value)) + 1e-13;
      expect(Math.abs(early.objective - value)).toBeLessThanOrEqual(rounding);
      expect(value - fit({ ...input, tolerance: 1e-10, maxIterations: 5000 }).objective).toBeLessThanOrEqual(
        early.gap + rounding,
      );
    },
    60,
  );

  property("every solver finds the same optimum", [problems], (input) => {
    const [first, ...others] = methods.map((method) => fit({ ...input, method }));
    for (const other of others) expectSameOptimum(first, other);
  });

  property("warm and cold starts agree", [problems, method, method], (input, method, earlier) => {
    const start = fit({ ...neighborOf(input), method: earlier });
    expectSameOptimum(fit({ ...input, method, start }), fit(input));
  });

  property(
    "a trace does not change the fit",
    [problems, method],
    (input, method) => {
      const options = { ...input, method, maxIterations: 200 };
      expect(fit({ ...options, onIteration: () => {} })).toEqual(fit(options));
    },
    10,
  );

  testRobustness(model, spec);
}
