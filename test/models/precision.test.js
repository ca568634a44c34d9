import { describe, expect, test } from "vitest";
import { precision, toMatrix, toRows } from "../../src/index.ts";
import { testCases } from "../support/cases.js";
import { expectClose, expectRefusal } from "../support/expect.js";
import { objectives } from "../support/objectives.js";
import { covariance, dot, fill, identity, inverse, logDet, means, multiply, range, sum } from "../support/plain.js";
import { sampler } from "../support/samples.js";

const x = sampler(1).banded(60, 9);
const s = covariance(x);

testCases("precision");

describe.each(["auto", "admm"])("fit by %s", (method) => {
  const tight = { method, tolerance: 1e-13 };

  test("meets the optimality conditions, with weights and forced zeros", () => {
    const penaltyWeights = fill(9, 9, (i, j) => (i + j === 1 ? Infinity : i + j === 8 ? 0 : 1 + ((i * j) % 3)));
    const [lambda, alpha] = [0.08, 0.7];
    const fit = precision.fit({ x, lambda, alpha, penaltyWeights, penalizeDiagonal: true, ...tight });
    const omega = toRows(fit.precision);
    const w = inverse(omega);
    expect(fit.status).toBe("converged");
    expect(omega[0][1]).toBe(0);
    expectClose(fit.covariance, w, 1e-12);
    const violations = fill(9, 9, (i, j) => {
      const [slack, weight, value] = [w[i][j] - s[i][j], lambda * penaltyWeights[i][j], omega[i][j]];
      if (value === 0) return Math.max(0, Math.abs(slack) - weight * alpha);
      return slack - weight * (alpha * Math.sign(value) + (1 - alpha) * value);
    });
    expectClose(
      violations,
      fill(9, 9, () => 0),
      1e-5,
    );
  });

  test("without a penalty inverts S", () => {
    expectClose(precision.fit({ x, lambda: 0, ...tight }).precision, inverse(s), 1e-5);
  });

  test.each([
    ["a singular S and no penalty", { x: x.slice(0, 5), lambda: 0 }],
    [
      "an indefinite S and a small penalty",
      {
        covariance: [
          [1, 0.9, -0.9],
          [0.9, 1, 0.9],
          [-0.9, 0.9, 1],
        ],
        lambda: 0.05,
      },
    ],
  ])("%s has no minimum", (_, input) => {
    expect(precision.fit({ ...input, method })).toMatchObject({ status: "unbounded", gap: Infinity });
  });

  test("solves an indefinite S whose cold start is not positive definite", () => {
    const noise = sampler(2).matrix(30, 30);
    const base = covariance(sampler(3).banded(12, 30));
    const indefinite = fill(30, 30, (i, j) => base[i][j] + (i === j ? 0 : 0.1 * (noise[i][j] + noise[j][i])));
    const input = { covariance: indefinite, lambda: 0.25 };
    const fit = precision.fit({ ...input, method });
    expect(logDet(indefinite)).toBeNaN();
    expect(fit.status).toBe("converged");
    expect(objectives.precision(input, fit).value).toBeCloseTo(fit.objective, 9);
    for (const lambda of [0.15, 0.18]) expect(precision.fit({ ...input, lambda, method }).status).toBe("unbounded");
  });

  test.each([1, 2, 3, 5])("stopped after %i iterations is positive definite and within its gap", (maxIterations) => {
    const input = { x: sampler(4).banded(8, 20, 0.95), lambda: 0.01 };
    const fit = precision.fit({ ...input, method, maxIterations });
    expect(fit.status).toBe("iteration-limit");
    expect(objectives.precision(input, fit).value).toBeCloseTo(fit.objective, 7);
    expect(fit.gap).toBeLessThan(Infinity);
    expect(fit.objective - precision.fit({ ...input, tolerance: 1e-10 }).objective).toBeLessThanOrEqual(fit.gap);
  });

  test("a trace leaves the fit as it was", () => {
    const trace = [];
    const fit = precision.fit({ x, lambda: 0.05, method, onIteration: (event) => trace.push(event) });
    expect(fit).toEqual(precision.fit({ x, lambda: 0.05, method }));
    expect(trace.map((event) => event.iteration)).toEqual(range(fit.iterations).map((k) => k + 1));
    expect(trace.at(-1)).toMatchObject({ objective: fit.objective, gap: fit.gap });
  });

  test("a start at the answer saves work, and one from other data does no harm", () => {
    const cold = precision.fit({ x, lambda: 0.05, method });
    expect(precision.fit({ x, lambda: 0.05, method, start: cold }).iterations).toBeLessThan(cold.iterations);
    const start = precision.fit({
      x: sampler(5)
        .matrix(7, 9)
        .map((row) => row.map((v) => 30 * v)),
      lambda: 9,
      method,
    });
    expect(precision.fit({ x, lambda: 0.05, method, start }).objective).toBeCloseTo(cold.objective, 4);
  });
});

test("the ridge closed form solves Ω⁻¹ = S + λΩ along a path", async () => {
  const { fits } = await precision.path({ x: x.slice(0, 6), alpha: 0, penalizeDiagonal: true, lambdas: [0.01, 3] });
  const wide = covariance(x.slice(0, 6));
  for (const { precision: omega, lambda, method, status } of fits) {
    expect([method, status]).toEqual(["closed-form", "converged"]);
    expectClose(
      multiply(
        toRows(omega),
        fill(9, 9, (i, j) => wide[i][j] + lambda * omega.data[9 * i + j]),
      ),
      identity(9),
      1e-12,
    );
  }
});

test("components that interleave come back in the caller's order", async () => {
  const blocks = range(3).map((k) => sampler(k).banded(200, 5));
  const mixed = fill(200, 15, (i, j) => blocks[j % 3][i][Math.floor(j / 3)]);
  const options = {
    x: mixed,
    lambdas: [0.6, 0.3, 0.05],
    penaltyWeights: fill(15, 15, (i, j) => 1 + (i + j) / 50),
    tolerance: 1e-12,
  };
  const [split, whole] = await Promise.all([precision.path(options), precision.path({ ...options, method: "admm" })]);
  for (const [k, fit] of split.fits.entries()) {
    expectClose(fit.precision, whole.fits[k].precision, 1e-4);
    expectClose(fit.covariance, inverse(toRows(fit.precision)), 1e-12);
  }
});

test("standardize fits the correlations, from x or from a covariance", () => {
  const scales = s.map((row, j) => Math.sqrt(row[j]));
  const expected = precision.fit({ covariance: fill(9, 9, (i, j) => s[i][j] / scales[i] / scales[j]), lambda: 0.1 });
  for (const data of [{ x }, { covariance: s }]) {
    const fit = precision.fit({ ...data, lambda: 0.1, standardize: true });
    expectClose(fit.precision, expected.precision, 1e-9);
    expectClose(fit.scales, scales, 1e-14);
  }
});

test("log-likelihoods appear when n is known", () => {
  const fit = precision.fit({ covariance: s, sampleSize: 60, lambda: 0.1 });
  const omega = toRows(fit.precision);
  expect(fit.logLikelihood).toBeCloseTo(-30 * (dot(s.flat(), omega.flat()) - logDet(omega)), 9);
  expect(fit.penalizedLogLikelihood).toBeCloseTo(-30 * fit.objective, 9);
  expect(precision.fit({ covariance: s, lambda: 0.1 })).not.toHaveProperty("logLikelihood");
});

test("edges finds the planted chain, by name and strongest first", () => {
  const colNames = [..."abcdef"];
  const fit = precision.fit({ x: { ...toMatrix(sampler(6).banded(2000, 6, 0.5)), colNames }, lambda: 0.35 });
  const edges = precision.edges(fit);
  expect(edges.map(({ from, to }) => from + to).sort()).toEqual(["ab", "bc", "cd", "de", "ef"]);
  const omega = toRows(fit.precision);
  const expected = edges.map(({ i, j }) => -omega[i][j] / Math.sqrt(omega[i][i] * omega[j][j]));
  expectClose(
    edges.map((edge) => edge.partialCorrelation),
    expected.toSorted((a, b) => b - a),
    1e-15,
  );
});

test("the default grid runs from a diagonal fit down to a hundredth", async () => {
  const { fits } = await precision.path({ x, alphas: [1, 0.5, 0] });
  const largest = Math.max(...s.flatMap((row, i) => row.slice(0, i).map(Math.abs)));
  expectClose(
    [0, 9, 10, 20].map((k) => fits[k].lambda / largest),
    [1, 0.01, 2, 5],
    1e-12,
  );
  expect([0, 10].map((k) => precision.edges(fits[k]).length)).toEqual([0, 0]);
  expect(precision.edges(fits[1]).length).toBeGreaterThan(0);
});

describe("tune", () => {
  const folds = range(60).map((i) => (i < 25 ? 7 : i % 2));
  const grid = { lambdas: [0.03, 0.3, 0.1], alphas: [0.5, 1], tolerance: 1e-13 };

  function scoreByHand(criterion, { lambda, alpha }, fold, standardize) {
    const [train, test] = [x.filter((_, i) => folds[i] !== fold), x.filter((_, i) => folds[i] === fold)];
    const fit = precision.fit({ x: train, lambda, alpha, standardize, tolerance: 1e-13 });
    const omega = toRows(fit.precision);
    const unit = (j) => (standardize ? Math.sqrt(covariance(train)[j][j]) : 1);
    const held = covariance(test, means(train)).flatMap((row, i) => row.map((v, j) => v / unit(i) / unit(j)));
    const off = omega.flatMap((row, i) => row.filter((_, j) => i !== j));
    const df = 9 + off.filter((v) => v !== 0).length / 2;
    const penalty = lambda * sum(off, (v) => alpha * Math.abs(v) + ((1 - alpha) / 2) * v * v);
    const extra = { loglik: 0, penloglik: penalty, aic: df, bic: (df * Math.log(test.length)) / 2 }[criterion];
    return (test.length / 2) * (dot(held, omega.flat()) - logDet(omega)) + extra;
  }

  test.each([
    ["loglik", false],
    ["loglik", true],
    ["penloglik", false],
    ["aic", false],
    ["bic", false],
  ])("%s (standardize: %s) can be recomputed from fit", async (criterion, standardize) => {
    const tuned = await precision.tune({ x, folds, criterion, standardize, ...grid });
    expect(tuned.grid.map((row) => [row.lambda, row.alpha])).toEqual(
      grid.alphas.flatMap((a) => grid.lambdas.map((l) => [l, a])),
    );
    for (const row of tuned.grid) {
      const scores = [0, 1, 7].map((fold) => scoreByHand(criterion, row, fold, standardize));
      const mean = sum(scores) / 3;
      expectClose(
        [...row.foldScores, row.score, row.se],
        [...scores, mean, Math.sqrt(sum(scores, (v) => (v - mean) ** 2) / 6)],
        1e-3,
      );
    }
    const { lambda, alpha, score } = tuned.grid[tuned.best];
    expect(score).toBe(Math.min(...tuned.grid.map((row) => row.score)));
    expect(tuned.fit).toEqual(precision.fit({ x, lambda, alpha, standardize, tolerance: 1e-13 }));
  });

  test("scores a grid whose penalties repeat as it scores each alone", async () => {
    const options = { x, folds, alpha: 0.2, tolerance: 1e-12 };
    const { grid: rows } = await precision.tune({ ...options, lambdas: [0.1, 0.1, 0.02, 0.02] });
    for (const { lambda, score } of rows) {
      expect(score).toBeCloseTo((await precision.tune({ ...options, lambda })).grid[0].score, 3);
    }
  });

  describe.each([
    ["tall", sampler(7).banded(300, 32)],
    ["wide", sampler(8).banded(30, 40, 0.5)],
  ])("on %s data, with settings that cannot win solved loosely", (_, x) => {
    const input = { x, alphas: [0.2, 1], workers: 0 };

    test.each(["loglik", "penloglik", "aic"])("%s chooses as it does when none is", async (criterion) => {
      const loose = await precision.tune({ ...input, criterion });
      const tight = await precision.tune({ ...input, criterion, tolerance: 1e-8 });
      expect([loose.best, loose.oneSE, loose.fit.status]).toEqual([tight.best, tight.oneSE, "converged"]);
      const { score: least, se } = tight.grid[tight.best];
      for (const [k, { score }] of tight.grid.entries()) {
        expect(Math.abs(loose.grid[k].score - score)).toBeLessThan(score <= least + se ? se / 20 : 0.05 * score);
      }
    });

    test("workers give the same bits", async () => {
      expect(await precision.tune({ ...input, workers: 2 })).toEqual(await precision.tune(input));
    });
  });

  test("ebic needs only a covariance and its sample size", async () => {
    const tuned = await precision.tune({ covariance: s, sampleSize: 60, criterion: "ebic", ...grid });
    for (const { lambda, alpha, score, foldScores } of tuned.grid) {
      const fit = precision.fit({ x, lambda, alpha, tolerance: 1e-13 });
      expect(score).toBeCloseTo(
        -2 * fit.logLikelihood + precision.edges(fit).length * (Math.log(60) + 2 * Math.log(9)),
        2,
      );
      expect(foldScores).toEqual([]);
    }
  });
});

test.each([
  ["no data", () => precision.fit({ lambda: 1 }), "covariance"],
  ["both kinds of data", () => precision.fit({ x, covariance: s, lambda: 1 }), "not both"],
  ["weights of the wrong size", () => precision.fit({ x, lambda: 1, penaltyWeights: identity(3) }), "9 × 9"],
  [
    "a start of the wrong size",
    () => precision.fit({ x, lambda: 1, start: precision.fit({ covariance: [[1]], lambda: 1 }) }),
    "1 × 1",
  ],
  ["folds without rows", () => precision.tune({ covariance: s }), "ebic"],
  [
    "a column that one fold leaves constant",
    () => precision.tune({ x: x.map((row, i) => [...row, Number(i === 0)]) }),
    "fold",
  ],
  ["too many variables", () => precision.fit({ x: sampler(1).matrix(2, 20000), lambda: 1 }), "17.9 GiB"],
])("refuses %s", (_, call, word) => expectRefusal(call, word));
