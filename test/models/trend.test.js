import { describe, expect, test } from "vitest";
import { trend } from "../../src/index.ts";
import { casesOf, testCases } from "../support/cases.js";
import { differences, doppler, polynomialFit, unevenPositions } from "../support/curves.js";
import { expectClose, expectRefusal } from "../support/expect.js";
import { range, sum } from "../support/plain.js";
import { sampler } from "../support/samples.js";
import { autoregression } from "../support/simulations/trend.js";

const ORDERS = [0, 1, 2, 3];
const y = doppler(sampler(1), 120);
const positions = unevenPositions(sampler(2), 120);
const support = (values, tiny) => values.flatMap((value, r) => (Math.abs(value) > tiny ? [r] : []));

testCases("trend");

describe.each(["auto", "admm"])("fit by %s", (method) => {
  test.each(casesOf("trend").slice(0, 4))("has the optimum's knots: $name", ({ input, solution }) => {
    const t = input.positions ?? range(input.y.length);
    const wanted = differences(solution.fitted, t, input.order);
    // ADMM stops as soon as the objective is met, and the default solver waits for the knots too.
    const fit = trend.fit({ ...input, method, ...(method === "admm" && { tolerance: 1e-12 }) });
    expect(fit.knots.length).toBeGreaterThan(0);
    expect(fit.knots).toEqual(support(wanted, 1e-4 * Math.max(...wanted.map(Math.abs))));
    expect(fit.df).toBe(fit.knots.length + input.order + 1);
  });

  test.each(ORDERS)("of order %i is polynomial between its knots, to rounding", (order) => {
    const fit = trend.fit({ y, positions, order, lambda: 2, method });
    expect(support(differences(fit.fitted, positions, order), order === 0 ? 0 : 1e-12)).toEqual(fit.knots);
    expect(fit.knotPositions).toEqual(fit.knots.map((row) => positions[row + order]));
  });

  test.each(ORDERS)("of order %i returns the data at no penalty, and fills a missing value", (order) => {
    const fit = trend.fit({ y: y.with(7, null), order, lambda: 0, method });
    expect(fit).toMatchObject({ status: "converged", objective: 0, gap: 0 });
    expect(Array.from(fit.fitted).with(7, y[7])).toEqual(y);
    expect(fit.fitted[7]).toBeCloseTo((y[6] + y[8]) / 2, 14);
  });

  test.each(ORDERS)("of order %i is the polynomial at any huge penalty, within a true gap", (order) => {
    const holed = y.map((value, i) => (i < 3 || (i > 40 && i < 70) ? null : value));
    const polynomial = polynomialFit(holed, positions, order);
    const optimum = sum(holed, (value, i) => (value === null ? 0 : (value - polynomial[i]) ** 2 / 2));
    for (const lambda of [1e9, 1e13, 1e18, 1e200]) {
      const fit = trend.fit({ y: holed, positions, order, lambda, method });
      expect(fit).toMatchObject({ status: "converged", knots: [] });
      expectClose(fit.fitted, polynomial, 1e-9);
      expect(fit.objective - optimum).toBeLessThanOrEqual(fit.gap + 1e-13 * optimum);
      expect(fit.gap).toBeLessThanOrEqual(1e-6 * fit.objective);
    }
  });

  test("from its own solution takes one step", () => {
    const input = { y, order: 2, lambda: 5, method };
    const start = trend.fit(input);
    expect(start.iterations).toBeGreaterThan(5);
    expect(trend.fit({ ...input, start })).toMatchObject({ status: "converged", iterations: 1 });
  });

  test("does not call a fit converged because its objective underflows", () => {
    const input = { y: y.map((value) => value * 1e-200), lambda: 1e-200, method, maxIterations: 2 };
    expect(trend.fit(input).status).toBe("iteration-limit");
  });

  test("moves with data that lie far from zero", () => {
    const input = { order: 1, lambda: 1, method };
    const fit = trend.fit({ ...input, y: y.map((value) => value + 1e8) });
    expect(fit.status).toBe("converged");
    expectClose(
      fit.fitted.map((value) => value - 1e8),
      trend.fit({ ...input, y }).fitted,
      1e-5,
    );
  });
});

describe("fit", () => {
  test("of order 3 meets the optimality conditions on 30,000 points, a tenth of them missing in one run", () => {
    const n = 30_000;
    const holed = doppler(sampler(3), n).map((value, i) => (i >= 15_000 && i < 18_000 ? null : value));
    const lambda = 1e10;
    const fit = trend.fit({ y: holed, order: 3, lambda });
    expect(fit.status).toBe("converged");
    // Four running sums of the residuals invert Dᵀ.
    const multipliers = holed.map((value, i) => (value === null ? 0 : value - fit.fitted[i]));
    for (let k = 0; k < 4; k++) for (let i = 1; i < n; i++) multipliers[i] += multipliers[i - 1];
    expect(fit.knots.length).toBeGreaterThan(5);
    expectClose(
      fit.knots.map((row) => Math.abs(multipliers[row]) / lambda),
      fit.knots.map(() => 1),
      1e-4,
    );
    expect(multipliers.every((z) => Math.abs(z) <= 1.0001 * lambda)).toBe(true);
  });

  test.each([2, 3])("of order %i converges across long runs of blanks, by either default solver", async (order) => {
    const holed = doppler(sampler(3), 3000).map((value, i) => (i < 150 || (i > 1200 && i < 1700) ? null : value));
    const { fits, warnings } = await trend.path({ y: holed, order, count: 10, workers: 0 });
    expect(warnings).toEqual([]);
    for (const fit of fits) expect(fit.gap).toBeLessThanOrEqual(1e-6 * fit.objective);
  });

  test("turns to the interior-point method when it stalls, with one count and one trace", () => {
    const trace = [];
    const fit = trend.fit({ y, lambda: 3, tolerance: 0, onIteration: ({ iteration }) => trace.push(iteration) });
    expect(fit.method).toBe("interior-point");
    expect(trace).toEqual(range(fit.iterations).map((k) => k + 1));
  });

  test("at a tolerance of zero stalls with its best fit", () => {
    const fit = trend.fit({ y, positions, lambda: 3, tolerance: 0 });
    expect(fit.gap).toBeLessThan(1e-10 * fit.objective);
    expect(fit.iterations).toBeLessThan(40);
  });

  test("takes tied rows as their weighted mean", () => {
    const fit = trend.fit({ y: [1, 4, 9, 2], positions: [5, 5, 7, 6], weights: [2, 1, 1, 1], order: 1, lambda: 0 });
    expectClose(fit.fitted, [2, 2, 9, 2], 1e-15);
    expect(fit.objective).toBeCloseTo(3, 14);
  });

  test.each([
    [{ y: [1, null, 2], order: 2 }, "2 distinct positions", "order 2"],
    [{ y: [1, 2, 3], positions: [1, 1, 2] }, "2 distinct positions"],
    [{ y, weights: y.map((_, i) => (i === 4 ? -1 : 1)) }, "weights at row 4", "-1"],
    [{ y, weights: [1] }, "weights", "120"],
    [{ y, positions: [1] }, "positions", "120"],
    [{ y: [1, 2], positions: [-1e308, 1e308], order: 0 }, "positions", "overflows"],
    [{ y, order: 4 }, "order"],
    [{ y, start: { fitted: [1, 2] } }, "start.fitted"],
  ])("refuses bad input %#", (input, ...words) => expectRefusal(() => trend.fit({ lambda: 1, ...input }), ...words));
});

describe("predict", () => {
  test.each(ORDERS)("of order %i is the expansion in the falling factorial basis", (order) => {
    const t = positions.slice(0, 25);
    const fit = trend.fit({ y: y.slice(0, 25).reverse(), positions: t.toReversed(), order, lambda: 0.05 });
    const factorial = (at, from, count) => range(count).reduce((product, l) => product * (at - t[from + l]), 1);
    const basis = (j, at) => (j <= order ? factorial(at, 0, j) : (at > t[j - 1]) * factorial(at, j - order, order));
    const coefficients = [];
    for (const [j, value] of fit.fitted.toReversed().entries()) {
      coefficients.push((value - sum(coefficients, (each, l) => each * basis(l, t[j]))) / basis(j, t[j]));
    }
    const at = range(80).map((k) => t[0] - 1 + (k * (t[24] - t[0] + 2)) / 79);
    const wanted = at.map((x) => sum(coefficients, (each, j) => each * basis(j, x)));
    expectClose(trend.predict(structuredClone(fit), { positions: at }), wanted, 1e-8);
    expect(trend.predict(fit, { positions: fit.positions })).toEqual(fit.fitted);
  });

  test("refuses what is not a fit", () => expectRefusal(() => trend.predict({}, { positions: [1] }), "fit"));
});

describe("path", () => {
  test.each(ORDERS)("of order %i runs from the last knot to nearly the data", async (order) => {
    const { fits, warnings } = await trend.path({ y, positions, order });
    expect(warnings).toEqual([]);
    expect(fits).toHaveLength(30);
    expect(fits[0].knots).toEqual([]);
    expect(trend.fit({ y, positions, order, lambda: 0.999 * fits[0].lambda }).knots).not.toEqual([]);
    expect(fits[29].df).toBeGreaterThan(0.6 * y.length);
  });

  test.each([[() => 3], [(i) => 0.1 * i * i - i]])("of a polynomial has no knots %#", async (f) => {
    const { fits, warnings } = await trend.path({ y: range(40).map(f), count: 4 });
    expect(warnings).toEqual([]);
    expect(fits.map((fit) => fit.df)).toEqual([3, 3, 3, 3]);
  });
});

describe("tune", () => {
  test.each(ORDERS.flatMap((order) => [60, 1500].map((n) => [order, n])))(
    "of order %i on %i points chooses inside the grid, and removes noise",
    async (order, n) => {
      const { normal } = sampler(n + order);
      const truth = range(n).map((i) => Math.sin((12 * i) / n));
      const tuned = await trend.tune({ y: truth.map((value) => value + 0.3 * normal()), order, workers: 0 });
      expect(tuned).toMatchObject({ warnings: [], rule: "1se", criterion: "mse" });
      expect(tuned.fit.lambda).toBe(tuned.grid[tuned.oneSE].lambda);
      expect(sum(truth, (value, i) => (value - tuned.fit.fitted[i]) ** 2) / n).toBeLessThan(n > 100 ? 0.015 : 0.07);
    },
  );

  test.each([
    ["mse", (count, rate) => (count - rate) ** 2],
    ["abs", (count, rate) => Math.abs(count - rate)],
    ["poisson", (count, rate) => rate - count * Math.log(rate)],
  ])("scores %s on every third point, and never on the ends", async (criterion, loss) => {
    const counts = y.slice(0, 40).map((value) => Math.round(20 + 8 * value));
    const weights = counts.map((_, i) => 1 + (i % 2));
    const input = { weights, order: 2, lambda: 10 };
    const { grid } = await trend.tune({ ...input, y: counts, criterion, folds: 3 });
    const scores = range(3).map((fold) => {
      const held = range(40).filter((i) => i > 0 && i < 39 && (i + 1) % 3 === fold);
      const { fitted } = trend.fit({ ...input, y: counts.map((count, i) => (held.includes(i) ? null : count)) });
      return sum(held, (i) => weights[i] * loss(counts[i], fitted[i])) / sum(held, (i) => weights[i]);
    });
    expectClose(grid[0].foldScores, scores, 1e-9);
  });

  test.each([0, 2])("of order %i warns of autocorrelated noise, which blocks then leave flat", async (order) => {
    const input = { y: autoregression(sampler(1), 500, 0.6), order, workers: 0 };
    const [dealt, blocked] = [await trend.tune(input), await trend.tune({ ...input, blocks: true })];
    expect(dealt.fit.knots.length).toBeGreaterThan(50);
    expect(dealt.warnings).toEqual([expect.stringMatching(/autocorrelated.*blocks/)]);
    expect(blocked.fit.knots).toEqual([]);
    expect(blocked.warnings.join()).not.toContain("autocorrelated");
  });

  test.each([
    ["many steps", (i) => 6 * (Math.floor(i / 15) % 2), 1],
    ["a curve with little noise", (i) => Math.sin(i / 10), 0.01],
    ["a curve with none", (i) => Math.sin(i / 10), 0],
  ])("does not take %s for autocorrelation", async (_, curve, spread) => {
    const series = sampler(6)
      .vector(400)
      .map((error, i) => curve(i) + spread * error);
    expect((await trend.tune({ y: series, order: 0, count: 8, workers: 0 })).warnings.join()).not.toContain(
      "autocorrelated",
    );
  });

  test("deals blocks of neighbours to the folds in turn", async () => {
    const input = { y: y.slice(0, 36), order: 1, lambda: 1 };
    const { grid } = await trend.tune({ ...input, folds: 3, blocks: true });
    const scores = range(3).map((fold) => {
      const held = range(36).filter((i) => i > 0 && i < 35 && (Math.floor(i / 6) + 1) % 3 === fold);
      const { fitted } = trend.fit({ ...input, y: input.y.map((value, i) => (held.includes(i) ? null : value)) });
      return sum(held, (i) => (y[i] - fitted[i]) ** 2) / held.length;
    });
    expectClose(grid[0].foldScores, scores, 1e-9);
  });

  test.each([
    [{ y, blocks: true, folds: y.map((_, i) => i % 2) }, "blocks", "folds"],
    [{ y: y.slice(0, 6) }, "too few", "5 folds"],
    [{ y, criterion: "poisson" }, "poisson", "counts"],
    [{ y, folds: y.map((_, i) => Number(i > 1)) }, "outside fold 1"],
  ])("refuses bad input %#", (input, ...words) => expectRefusal(() => trend.tune(input), ...words));
});
