// The gaps of trend and jade, held to objectives in which no rounding can hide an error.
import { describe, expect, test } from "vitest";
import { jade, toRows, trend } from "../../src/index.ts";
import { exactJade } from "../support/exact/jade.js";
import { exactTrend } from "../support/exact/trend.js";
import { range } from "../support/plain.js";
import { sampler } from "../support/samples.js";

const N = 36;
const random = sampler(4);
const even = range(N);
const wave = (i) => Math.sin(i / 5) + 0.2 * random.normal();

/** Each has what `y` and the positions become, and a λ for order 0 in those units. */
const AWKWARD = {
  "near twins among the positions": { positions: even.map((i) => i - (i % 4 === 1) * (1 - 1e-5)) },
  timestamps: { positions: even.map((i) => 1.7e12 + 1000 * i + (i % 3)), spacing: 1000 },
  "a large offset": { value: (y) => y + 1e4 },
  "a steep line beneath": { value: (y, i) => y + 1e3 * i, least: 1 },
  "tiny units": { value: (y) => y * 1e-100, unit: 1e-100 },
  "huge units": { value: (y) => y * 1e100, unit: 1e100 },
  "a run of blanks": { value: (y, i) => (i < 2 || (i > 12 && i < 20) ? null : y) },
};
const cases = Object.entries(AWKWARD).flatMap(([name, awkward]) =>
  range(4).flatMap((order) => (order < (awkward.least ?? 0) ? [] : [[name, order, awkward]])),
);

/** `fit` is what it claims, and no worse than `best`, by more than its gap. */
function expectTrue(fit, value, best) {
  const slack = 1e-13 * value;
  expect(Math.abs(fit.objective - value)).toBeLessThanOrEqual(fit.gap + slack);
  expect(fit.objective - fit.gap).toBeLessThanOrEqual(best + slack);
  if (fit.status === "converged") expect(fit.gap).toBeLessThanOrEqual(1e-6 * fit.objective);
}

describe.each(cases)("with %s, at order %i", (_, order, awkward) => {
  const { positions = even, value = (y) => y, unit = 1, spacing = 1 } = awkward;
  const lambdas = [2, 1e15].map((lambda) => lambda * unit * spacing ** order);
  const y = even.map((i) => [value(wave(i), i), value(wave(i) + (i > 24), i)]);

  test("trend's gap is true", () => {
    for (const lambda of lambdas) {
      const input = { y: y.map(([first]) => first), positions, order, lambda };
      const fits = [{}, { method: "admm" }, { maxIterations: 2 }].map((options) => trend.fit({ ...input, ...options }));
      const values = fits.map((fit) => exactTrend(input, fit));
      expect(fits[0].status).toBe("converged");
      for (const [k, fit] of fits.entries()) expectTrue(fit, values[k], Math.min(...values));
    }
  });

  test("jade's gap is true", () => {
    for (const [lambda, gamma] of [
      [lambdas[0], 0.2],
      [lambdas[1], 0.2],
      [lambdas[1], 1e15],
    ]) {
      const input = { y, positions, sampleSizes: [1, 3], order, lambda, gamma: gamma * unit };
      const fit = jade.fit(input);
      const exactValue = exactJade(input, toRows(fit.fitted));
      expect(fit.status).toBe("converged");
      expectTrue(fit, exactValue, exactValue);
    }
  });
});

describe("at order 3 on thousands of random positions", () => {
  const positions = range(20_000).map(() => random.uniform());
  const y = positions.map((t) => Math.sin(12 * t) + 0.3 * random.normal());

  test("trend converges with a small gap, and not in three steps", () => {
    const input = { y, positions, order: 3, lambda: 0.003 };
    const [fit, early] = [trend.fit(input), trend.fit({ ...input, maxIterations: 3 })];
    expect([fit.status, early.status]).toEqual(["converged", "iteration-limit"]);
    expect(fit.gap).toBeLessThan(1e-6 * fit.objective);
    expect(fit.knots.length).toBeLessThan(12);
    expect(early.objective - early.gap).toBeLessThan(fit.objective);
  });

  test("fused groups have the objective of their pool", () => {
    const at = positions.slice(0, 3000);
    const pairs = at.map((_, i) => [y[i], y[i] + 0.1 * random.normal()]);
    const fit = jade.fit({ y: pairs, positions: at, order: 3, lambda: 0.001, gamma: 1e3 });
    const pool = trend.fit({ y: pairs.flat(), positions: at.flatMap((t) => [t, t]), order: 3, lambda: 0.002 });
    expect([fit.status, pool.status]).toEqual(["converged", "converged"]);
    expect(Math.abs(fit.objective - pool.objective)).toBeLessThanOrEqual(fit.gap + pool.gap);
    expect(fit.gap).toBeLessThan(1e-6 * fit.objective);
  });
});
