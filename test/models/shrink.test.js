import { describe, expect, test } from "vitest";
import { precision, shrink, toMatrix, toRows } from "../../src/index.ts";
import { testCases } from "../support/cases.js";
import { expectClose, expectRefusal } from "../support/expect.js";
import { objectives } from "../support/objectives.js";
import {
  covariance,
  dot,
  fill,
  identity,
  inverse,
  logDet,
  means,
  multiply,
  range,
  subtract,
  sum,
  transpose,
} from "../support/plain.js";
import { sampler } from "../support/samples.js";

const random = sampler(1);
const x = random.banded(60, 8);
const few = x.slice(0, 5);
const s = covariance(x);
const y = x.map((row) => [3 + 2 * row[0] - row[5] + 0.5 * random.normal(), row[3] + 0.5 * random.normal()]);
const [a, b, c] = [random.matrix(5, 8), random.matrix(8, 3), random.matrix(5, 3)];
const square = random.matrix(8, 8);
const differences = (p) => fill(p - 1, p, (i, j) => (j === i) - (j === i + 1));

const times = (m, k) => m.map((row) => row.map((v) => k * v));
const crossCovariance = (x, y) =>
  times(multiply(transpose(subtract(x, means(x))), subtract(y, means(y))), 1 / x.length);
const nonzeros = ({ data }) => sum(data, (v) => v !== 0);
const density = (fit) => nonzeros(fit.characteristic) / fit.characteristic.data.length;

testCases("shrink");

describe.each(["auto", "admm"])("fit by %s", (method) => {
  const tight = { method, tolerance: 1e-11 };

  test.each([
    ["rectangular A, B and C", { x, a, b, c: times(c, 3), lambda: 0.02, alpha: 0.7 }],
    ["a thin B", { x, b, lambda: 0.2 }],
    ["a thin A", { x, a, lambda: 0.2 }],
    ["a wide B and a singular S", { x: few, b: square.map((row, i) => [...row, ...b[i]]), lambda: 0.1 }],
    ["a zero column in B", { x, a, b: b.map((row) => row.with(1, 0)), c, lambda: 0.05, alpha: 0.5 }],
  ])("meets the optimality conditions with %s", (_, input) => {
    const { a = identity(8), b = identity(8), lambda, alpha = 1 } = input;
    const fit = shrink.fit({ ...input, ...tight });
    const [omega, r, multipliers] = [fit.precision, fit.characteristic, fit.multipliers].map(toRows);
    const pull = multiply(multiply(transpose(a), multipliers), transpose(b));
    const w = covariance(input.x).map((row, i) => row.map((v, j) => v + (pull[i][j] + pull[j][i]) / 2));
    const subgradient = (v, i, j) =>
      v === 0
        ? Math.max(-lambda * alpha, Math.min(lambda * alpha, multipliers[i][j]))
        : lambda * (alpha * Math.sign(v) + (1 - alpha) * v);
    expect(fit.status).toBe("converged");
    expect(density(fit)).toBeGreaterThan(0);
    expect(density(fit)).toBeLessThan(1);
    expectClose(fit.covariance, inverse(omega), 1e-10);
    expectClose(fit.covariance, w, 1e-4);
    expectClose(
      multipliers,
      r.map((row, i) => row.map((v, j) => subgradient(v, i, j))),
      1e-5,
    );
    expectClose(
      r,
      multiply(multiply(a, omega), b).map((row, i) => row.map((v, j) => v - (input.c?.[i][j] ?? 0))),
      1e-7,
    );
  });

  test.each([1, 0.4, 0])("identity A and B are precision with its diagonal penalised, at alpha %s", (alpha) => {
    const input = { x: few, lambda: 0.2, alpha, ...tight };
    const expected = precision.fit({ ...input, penalizeDiagonal: true });
    for (const given of [{}, { a: identity(8), b: identity(8), c: times(square, 0) }]) {
      expect(shrink.fit({ ...input, ...given })).toEqual({ ...expected, characteristic: expected.precision });
    }
    // −I has the same penalty, and goes to the general solvers.
    const general = shrink.fit({ ...input, a: times(identity(8), -1) });
    expect(general.objective).toBeCloseTo(expected.objective, 9);
    expect(general.characteristic.data.map((v) => v === 0)).toEqual(expected.precision.data.map((v) => v === 0));
  });

  test("without a penalty gives least squares", () => {
    const fit = shrink.fit({ x, y, b: "crossCovariance", lambda: 0, ...tight });
    expectClose(fit.precision, inverse(s), 1e-4);
    expectClose(fit.coefficients, multiply(inverse(s), crossCovariance(x, y)), 1e-4);
  });

  test("a strong penalty reaches a positive definite C", () => {
    const fit = shrink.fit({ x: few, c: identity(8), lambda: 1000, method });
    expect(fit.status).toBe("converged");
    expect(density(fit)).toBe(0);
    expectClose(fit.precision, identity(8), 1e-6);
  });

  test("a characteristic can be all zeros", () => {
    const fit = shrink.fit({ x, a: a.slice(0, 2), b, lambda: 5, method });
    expect(fit.status).toBe("converged");
    expect(density(fit)).toBe(0);
  });

  const twins = x.map((row) => row.with(7, row[0] - 2 * row[1]));
  const indefinite = fill(3, 3, (i, j) => (i === j ? 1 : i + j === 2 ? -0.9 : 0.9));

  test.each([
    ["few rows and a thin B", { x: few, b }],
    ["few rows, a thin A and ridge", { x: few, a: a.slice(0, 2), alpha: 0 }],
    ["few rows and as many responses as variables", { x: few, y: random.matrix(5, 9), b: "crossCovariance" }],
    ["few rows and a square B of low rank", { x: few, b: multiply(b, transpose(b)) }],
    ["few rows and no penalty", { x: few, b: square, lambda: 0 }],
    ["dependent columns", { x: twins, y, b: "crossCovariance" }],
    ["mixed units", { x: few.map((row) => row.map((v, j) => v * 1e5 ** ((j % 3) - 1))), b }],
    ["a constant variable that B ignores", { x: x.map((row) => row.with(2, 1)), b: b.with(2, [0, 0, 0]) }],
  ])("sees at once that there is no minimum with %s", (_, input) => {
    const fit = shrink.fit({ lambda: 0.1, ...input, method });
    expect(fit).toMatchObject({ status: "unbounded", gap: Infinity, iterations: 1 });
  });

  test.each([
    ["dependent columns that B tells apart", { x: twins, b }],
    ["a constant variable that B sees", { x: x.map((row) => row.with(2, 1)), b }],
    ["few rows and [Σxy, I]", { x: few, y: y.slice(0, 5), b: "crossCovarianceAndIdentity" }],
  ])("finds the minimum with %s", (_, input) => {
    expect(shrink.fit({ ...input, lambda: 0.5, method }).status).toBe("converged");
  });

  test("an indefinite S has a minimum only if the penalty is strong enough", () => {
    // The least eigenvalue is −0.8, along (1, −1, 1), and the box can add 3λ to it.
    const input = { covariance: indefinite, c: identity(3), method };
    expect(shrink.fit({ ...input, lambda: 0.28 }).status).toBe("converged");
    expect(shrink.fit({ ...input, lambda: 0.25 }).status).toBe("unbounded");
    expect(shrink.fit({ ...input, lambda: 0.05, alpha: 0.5 }).status).toBe("converged");
  });

  test("start resumes where a fit ended", () => {
    const input = { x, a, b, c, lambda: 0.05, method };
    const start = shrink.fit(input);
    const before = structuredClone(start);
    expect(start.iterations).toBeGreaterThan(2);
    expect(shrink.fit({ ...input, start })).toMatchObject({ status: "converged", iterations: 1 });
    expect(start).toEqual(before);
  });
});

describe("the default solver", () => {
  const hard = sampler(2);
  const collinear = hard.banded(50, 30, 0.9999);
  const wide = hard.banded(15, 30);

  test.each([
    ["nearly collinear variables", { x: collinear, b: hard.matrix(30, 3), lambda: 0.01 }],
    ["nearly collinear columns of B", { x, b: hard.banded(8, 6, 0.9999), lambda: 0.3 }],
    ["few rows and a tiny penalty", { x: wide, b: hard.matrix(30, 33), lambda: 1e-5 }],
    ["a thin B that only just makes up the rank of S", { x: few, b: hard.matrix(8, 4), lambda: 0.5 }],
    ["a huge penalty", { x, b, lambda: 1e5 }],
    ["differences of rows", { x: hard.banded(60, 25), a: differences(25), lambda: 0.4 }],
    ["more entries than freedoms", { x, a: hard.matrix(14, 8), b: hard.matrix(8, 12), lambda: 1 }],
    ["a strong penalty toward a C that is out of reach", { x, c: square, lambda: 30 }],
  ])("takes few steps with %s", (_, input) => {
    const fit = shrink.fit({ ...input, maxIterations: 100 });
    expect(fit.status).toBe("converged");
    expect(Math.abs(objectives.shrink(input, fit).value - fit.objective)).toBeLessThan(1e-7);
  });

  test.each([
    ["second differences", { a: multiply(differences(29), differences(30)), lambda: 0.5 }],
    ["differences of rows and columns", { a: differences(30), b: transpose(differences(30)), lambda: 0.3 }],
    ["differences and the elastic net", { a: differences(30), lambda: 0.4, alpha: 0.9 }],
    ["a dense C that is far out of reach", { c: hard.matrix(30, 30), lambda: 2 }],
    ["differences and a trace of ridge", { a: differences(30), lambda: 0.4, alpha: 0.999 }],
  ])("needs no more than 50 iterations for %s of 30 variables", (_, given) => {
    const input = { x: sampler(5).banded(90, 30), ...given };
    const fit = shrink.fit({ ...input, maxIterations: 50 });
    expect(fit.status).toBe("converged");
    expect(Math.abs(objectives.shrink(input, fit).value - fit.objective)).toBeLessThan(1e-7);
  });

  test("finds where an indefinite S of many variables loses its minimum", () => {
    // S has the eigenvalue −1.9 along the vector of ones, and the box can add 30λ to it.
    const input = { covariance: fill(30, 30, (i, j) => (i === j ? 1 : -0.1)), c: identity(30) };
    expect(shrink.fit({ ...input, lambda: 1.05 * (1.9 / 30) }).status).toBe("converged");
    expect(shrink.fit({ ...input, lambda: 0.95 * (1.9 / 30) }).status).toBe("unbounded");
  });

  test("sparse factors give the optimum of dense ones", () => {
    // Turning the variables by an orthogonal Q, and A and B with them, leaves the problem as it was.
    const v = hard.vector(24);
    const q = fill(24, 24, (i, j) => (i === j) - (2 * v[i] * v[j]) / dot(v, v));
    const [rows, a] = [hard.banded(80, 24), differences(24)];
    const b = fill(24, 25, (i, j) => (j === 0 ? v[i] : Number(j === i + 1)));
    const input = { lambda: 0.2, tolerance: 1e-11 };
    const sparse = shrink.fit({ ...input, x: rows, a, b });
    const dense = shrink.fit({ ...input, x: multiply(rows, q), a: multiply(a, q), b: multiply(q, b) });
    expect([sparse.status, dense.status]).toEqual(["converged", "converged"]);
    expect(sparse.objective).toBeCloseTo(dense.objective, 8);
    expectClose(sparse.characteristic, dense.characteristic, 1e-6);
  });

  test("a strong penalty on Ω1 gives the long-only portfolio of least variance", () => {
    const rows = x.map((row) => row.map((v, j) => 0.3 * v + (1 + j / 4) * row[0]));
    const { data } = shrink.fit({ x: rows, b: range(8).map(() => 1), lambda: 10, tolerance: 1e-11 }).characteristic;
    const weights = Array.from(data, (v) => v / sum(data));
    const marginal = covariance(rows).map((row) => dot(row, weights));
    const variance = dot(marginal, weights);
    expect(Math.min(...weights)).toBe(0);
    expectClose(
      marginal,
      marginal.map((v, j) => (weights[j] > 0 ? variance : Math.max(v, variance))),
      1e-5,
    );
  });
});

describe("regression", () => {
  test("recovers sparse coefficients", async () => {
    const draw = sampler(3);
    const beta = fill(30, 2, (i, j) => (i % 10 === 3 + 4 * j ? 1.5 - 3 * j : 0));
    const rows = draw.banded(400, 30, 0.4);
    const responses = multiply(rows, beta).map((row) => row.map((v) => 5 + v + draw.normal()));
    const input = { x: rows, y: responses, b: "crossCovariance" };
    const truth = beta.flat();
    const sparse = shrink.fit({ ...input, lambda: 0.1 }).coefficients.data;
    expect(truth.filter((v, k) => v !== 0 && v * sparse[k] > 0.5)).toHaveLength(6);
    expect(truth.filter((v, k) => v === 0 && sparse[k] === 0).length).toBeGreaterThanOrEqual(0.9 * 54);

    const { fit, criterion } = await shrink.tune({ ...input, rule: "1se" });
    expect(criterion).toBe("mse");
    expect(density(fit)).toBeLessThan(0.5);
    expectClose(fit.coefficients, beta, 0.25);
    expectClose(fit.intercept, [5, 5], 0.15);
    expectClose(fit.coefficients, fit.characteristic, 1e-12);
  });

  test("the presets are Σxy and [Σxy, I]", () => {
    const cross = crossCovariance(x, y);
    const joined = cross.map((row, i) => [...row, ...identity(8)[i]]);
    for (const [b, matrix] of [
      ["crossCovariance", cross],
      ["crossCovarianceAndIdentity", joined],
    ]) {
      const fit = shrink.fit({ x, y, b, lambda: 0.2 });
      const given = shrink.fit({ x, y, b: matrix, lambda: 0.2 });
      expectClose(fit.characteristic, given.characteristic, 1e-5);
      expectClose(given.coefficients, multiply(toRows(given.precision), cross), 1e-12);
      expect(nonzeros(fit.coefficients)).toBeLessThan(16);
    }
  });

  test("coefficients shrunk toward C reach it exactly", () => {
    const target = fill(8, 2, (i, j) => (j === 0 ? [2, 0, 0, 0, 0, -1, 0, 0.01][i] : Number(i === 3)));
    const fit = shrink.fit({ x, y, b: "crossCovariance", c: target, lambda: 0.3 });
    expect(toRows(fit.coefficients)[7][0]).toBe(0.01);
  });

  test("with standardize, coefficients and predictions are in the original units", () => {
    const input = { y, b: "crossCovariance", lambda: 0.1, standardize: true, tolerance: 1e-11 };
    const moved = x.map((row) => row.map((v, j) => 7 + v * 10 ** (j - 3)));
    const [fit, other] = [x, moved].map((x) => shrink.fit({ ...input, x }));
    const predicted = shrink.predict(fit, { x });
    const expected = multiply(subtract(x, means(x)), toRows(fit.coefficients));
    expectClose(predicted, subtract(expected, times([means(y)], -1)[0]), 1e-12);
    expectClose(shrink.predict(other, { x: moved }), predicted, 1e-7);
  });

  test("names reach every result, and predict matches columns by them", () => {
    const names = [..."abcdefgh"];
    const named = { ...toMatrix(x), colNames: names };
    const responses = { ...toMatrix(y), colNames: ["u", "v"] };
    const fit = shrink.fit({ x: named, y: responses, b: "crossCovarianceAndIdentity", lambda: 0.1 });
    expect(fit.precision).toMatchObject({ rowNames: names, colNames: names });
    expect(fit.characteristic).toMatchObject({ rowNames: names, colNames: ["u", "v", ...names] });
    expect(fit.coefficients).toMatchObject({ rowNames: names, colNames: ["u", "v"] });
    const reversed = { ...toMatrix(x.map((row) => row.toReversed())), colNames: names.toReversed() };
    expect(shrink.predict(structuredClone(fit), { x: reversed })).toEqual(shrink.predict(fit, { x: named }));
  });
});

describe("the default grid", () => {
  const draw = sampler(4);
  const rows = draw.banded(120, 20, 0.5);
  const responses = rows.map((row) => [row[2] - row[9] + draw.normal(), row[15] + draw.normal()]);
  const stocks = draw.vector(120).map((market) => range(20).map((j) => (0.5 + j / 10) * market + 0.5 * draw.normal()));

  test.each([
    ["Ω", {}],
    ["coefficients", { y: responses, b: "crossCovariance" }],
    ["coefficients and Ω", { y: responses, b: "crossCovarianceAndIdentity" }],
    ["portfolio weights", { x: stocks, b: range(20).map(() => 1) }],
    ["contrasts", { a: draw.matrix(4, 20), b: draw.matrix(20, 3) }],
    ["a target", { c: identity(20) }],
  ])("runs from sparse to dense for %s", async (_, input) => {
    const { fits, warnings } = await shrink.path({ x: rows, ...input });
    expect(warnings).toEqual([]);
    expect(fits).toHaveLength(10);
    expect(fits[9].lambda / fits[0].lambda).toBeCloseTo(0.001, 12);
    expect(density(fits[0])).toBeLessThanOrEqual(0.25);
    expect(density(fits[9])).toBeGreaterThanOrEqual(0.75);
  });

  test("follows the scales of S, A and B", async () => {
    const { fits } = await shrink.path({ x, a, b });
    const scaled = await shrink.path({ x: times(x, 1e4), a: times(a, 1e-3), b: times(b, 50) });
    expect(scaled.fits[0].lambda / fits[0].lambda / (1e8 / 0.05)).toBeCloseTo(1, 12);
    expect(scaled.fits.map(density)).toEqual(fits.map(density));
  });
});

describe("tune", () => {
  const folds = range(60).map((i) => i % 3);
  const part = (m, held) => m.filter((_, i) => (folds[i] === 0) === held);
  const [lambda, alpha] = [0.1, 0.8];
  const shared = { b: "crossCovariance", alpha, tolerance: 1e-11 };
  const firstFold = async (input) =>
    (await shrink.tune({ x, y, ...shared, lambdas: [lambda], folds, ...input })).grid[0].foldScores[0];

  const fit = shrink.fit({ x: part(x, false), y: part(y, false), ...shared, lambda });
  const omega = toRows(fit.precision);
  const deviance = 10 * (dot(covariance(part(x, true), means(part(x, false))).flat(), omega.flat()) - logDet(omega));
  const penalty = lambda * sum(fit.characteristic.data, (v) => alpha * Math.abs(v) + ((1 - alpha) / 2) * v * v);
  const error = (fit, y) => sum(shrink.predict(fit, { x: part(x, true) }).data, (v, k) => (v - y.flat()[k]) ** 2) / 40;

  test.each([
    ["mse", error(fit, part(y, true))],
    ["loglik", deviance],
    ["penloglik", deviance + penalty],
    ["aic", deviance + nonzeros(fit.characteristic)],
    ["bic", deviance + (nonzeros(fit.characteristic) * Math.log(20)) / 2],
  ])("%s scores a fit to the training rows on the rest", async (criterion, expected) => {
    expect(await firstFold({ criterion })).toBeCloseTo(expected, 7);
  });

  test.each(["crossCovariance", "crossCovarianceAndIdentity", b])(
    "held-out responses never reach the fit (%#)",
    async (b) => {
      const spoilt = y.map((row, i) => (folds[i] === 0 ? [100 * x[i][7], 50 - row[1]] : row));
      const blind = shrink.fit({ x: part(x, false), y: part(y, false), ...shared, b, lambda, standardize: true });
      const input = { b, standardize: true };
      expect((await firstFold({ ...input, y: spoilt })) / error(blind, part(spoilt, true))).toBeCloseTo(1, 12);
      expect(await firstFold({ ...input, y: spoilt, criterion: "aic" })).toBe(
        await firstFold({ ...input, criterion: "aic" }),
      );
    },
  );

  test.each(["loglik", "bic"])("identity A and B score as precision does by %s", async (criterion) => {
    for (const rows of [x, sampler(6).banded(80, 32)]) {
      const input = { x: rows, lambdas: [0.6, 0.3, 0.1, 0.03], alpha: 1, criterion };
      const expected = await precision.tune({ ...input, penalizeDiagonal: true });
      expect((await shrink.tune(input)).grid).toEqual(expected.grid);
    }
  });

  test("says so when no fold has a minimum", async () => {
    const tune = () => shrink.tune({ x: few, y: y.slice(0, 5), b: "crossCovariance" });
    await expectRefusal(tune, "No setting has a finite score", "crossCovarianceAndIdentity");
  });
});

describe("bad input", () => {
  test.each([
    [{ x, a: b }, ["a must be 8 × 8", "60 × 8", "8 × 3"]],
    [{ x, b: a }, ["b must be 8 × 8", "60 × 8", "5 × 8"]],
    [{ x, a, b, c: b }, ["c must be 5 × 3", "8 × 3"]],
    [{ x, y, b: "crossCovarianceAndIdentity", c: square }, ["c must be 8 × 10", "8 × 8"]],
    [{ x, y: y.slice(1) }, ["y must be 60 × 2", "59 × 2"]],
    [{ x, b: "crossCovariance" }, ["needs the responses y"]],
    [{ x, y, b: "covariance" }, ["b must be", "crossCovariance"]],
    [{ covariance: s, y }, ["y needs the rows of x"]],
    [{ x, b, start: shrink.fit({ x, a, b, lambda: 1 }) }, ["start.multipliers", "8 × 3", "5 × 3"]],
    [{ x, a: fill(40000, 8, () => 1), b: fill(8, 40000, () => 1) }, ["40000 × 40000", "GiB"]],
  ])("fit refuses case %#", (input, words) => expectRefusal(() => shrink.fit({ ...input, lambda: 0.1 }), ...words));

  test("tune needs rows, and mse needs y", async () => {
    await expectRefusal(() => shrink.tune({ covariance: s, sampleSize: 60 }), "rows of x");
    await expectRefusal(() => shrink.tune({ x, criterion: "mse" }), "needs the responses y");
  });

  test("predict needs coefficients and their columns", async () => {
    await expectRefusal(() => shrink.predict(shrink.fit({ x, lambda: 1 }), { x }), "given y");
    await expectRefusal(() => shrink.predict(shrink.fit({ x, y, lambda: 1 }), { x: y }), "2 columns", "8");
  });
});
