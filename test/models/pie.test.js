import { describe, expect, test } from "vitest";
import { makeFolds } from "../../src/core/folds.ts";
import { pie, toMatrix } from "../../src/index.ts";
import { testCases } from "../support/cases.js";
import { expectClose, expectRefusal } from "../support/expect.js";
import { omegaOfTerms } from "../support/objectives.js";
import {
  column,
  covariance,
  dot,
  inverse,
  means,
  multiply,
  range,
  solve,
  subtract,
  sum,
  transpose,
} from "../support/plain.js";
import { interactions } from "../support/regressions.js";
import { logSpaced, sampler } from "../support/samples.js";

const data = interactions(1, 120, 12, 0.3);
const { x, y } = data;
const pairs = ({ terms }) => terms.map(({ i, j }) => `${i},${j}`);
const centered = (values) => values.map((v) => v - sum(values) / values.length);
const PLANTED = ["0,5", "5,5", "5,9"];

function responseMoment(x, y) {
  const [rows, weights] = [subtract(x, means(x)), centered(y)];
  const weighted = rows.map((row, r) => row.map((v) => (v * weights[r]) / y.length));
  return multiply(transpose(rows), weighted);
}

/** The largest violation of optimality over all pairs, relative to λ. G = XᵀBX is formed through the rows. */
function violation({ x, y }, { terms, lambda }) {
  const n = y.length;
  const columns = transpose(subtract(x, means(x)));
  const weights = centered(y);
  const quadratic = (r, s) =>
    sum(
      terms,
      ({ i, j, coefficient }) => coefficient * (columns[i][r] * columns[j][s] + columns[j][r] * columns[i][s]),
    );
  const b = range(n).map((r) => range(n).map((s) => (r === s ? weights[r] / n : 0) - quadratic(r, s) / n ** 2));
  const images = multiply(columns, b);
  const signs = new Map(terms.map(({ i, j, value }) => [i * columns.length + j, Math.sign(value)]));
  let worst = 0;
  for (let i = 0; i < columns.length; i++) {
    for (let j = i; j < columns.length; j++) {
      let slope = 0;
      for (let r = 0; r < n; r++) slope += images[i][r] * columns[j][r];
      const sign = signs.get(i * columns.length + j);
      worst = Math.max(worst, sign ? Math.abs(slope / lambda - sign) : Math.abs(slope / lambda) - 1);
    }
  }
  return worst;
}

/** The intercept, the coefficients and the residual sum of squares of y on some products. */
function regress({ x, y }, terms) {
  const design = subtract(x, means(x)).map((row) => [1, ...terms.map(({ i, j }) => row[i] * row[j])]);
  const columns = transpose(design);
  const fitted = solve(
    multiply(columns, design),
    columns.map((c) => [dot(c, y)]),
  ).flat();
  return { fitted, rss: sum(y, (v, r) => (v - dot(design[r], fitted)) ** 2) };
}

testCases("pie");

describe.each(["auto", "admm"])("fit by %s", (method) => {
  test("meets the optimality conditions", () => {
    const fit = pie.fit({ ...data, lambda: 0.3, method, tolerance: 1e-10 });
    expect(fit.status).toBe("converged");
    expect(pairs(fit)).toEqual(expect.arrayContaining(PLANTED));
    expect(violation(data, fit)).toBeLessThan(1e-7);
    for (const { i, j, value, coefficient } of fit.terms) expect(coefficient).toBe(i === j ? value : 2 * value);
  });

  test("converges on wide data with a duplicate, where a small penalty makes the support singular", () => {
    const { x: rows, y: response } = interactions(1, 9, 12, 0.5);
    const wide = { x: rows.map((row) => row.with(-1, row[0])), y: response };
    const fit = pie.fit({ ...wide, lambda: 1e-3, method, maxIterations: 5000 });
    expect(fit.status).toBe("converged");
    expect(violation(wide, fit)).toBeLessThan(1e-2);
  });

  test("without a penalty is S⁻¹ΛS⁻¹/2", () => {
    const fit = pie.fit({ ...data, lambda: 0, method, tolerance: 1e-11 });
    const precision = inverse(covariance(x));
    const twice = multiply(multiply(precision, responseMoment(x, y)), precision);
    expect(fit.status).toBe("converged");
    expectClose(
      omegaOfTerms(fit.terms, 12),
      twice.map((row) => row.map((v) => v / 2)),
      1e-4,
    );
  });

  test("without a penalty reaches −‖PDP‖²/4 on wide data, where P centres", () => {
    const wide = interactions(2, 8, 12);
    const d = centered(wide.y);
    const fit = pie.fit({ ...wide, lambda: 0, method });
    expect(fit.status).toBe("converged");
    expect(fit.objective / ((-dot(d, d) * (1 - 2 / 8)) / 4)).toBeCloseTo(1, 5);
  });

  test("gives a constant column no term, and a duplicate no gain", () => {
    const fit = pie.fit({ x: x.map((row) => [...row, 0.1, row[5]]), y, lambda: 0.5, method });
    expect(fit.status).toBe("converged");
    expect(fit.terms.some(({ i, j }) => i === 12 || j === 12)).toBe(false);
    expect(fit.objective / pie.fit({ ...data, lambda: 0.5 }).objective).toBeCloseTo(1, 5);
  });

  test("resumes from its own answer at once", () => {
    const start = pie.fit({ ...data, lambda: 0.3, method, tolerance: 1e-10 });
    expect(pie.fit({ ...data, lambda: 0.3, method, start })).toMatchObject({ status: "converged", iterations: 1 });
  });
});

describe("beyond one tile", () => {
  test.each([0, 0.9])("no pair is missed among 1100 variables of correlation %s", async (rho) => {
    const wide = interactions(3, 30, 1100, rho);
    const { fits, warnings } = await pie.path({ ...wide, count: 3, minRatio: 0.35, tolerance: 1e-9 });
    expect(warnings).toEqual([]);
    expect(fits[0].terms).toEqual([]);
    expect(fits[2].terms.length).toBeGreaterThan(3);
    expect(violation(wide, fits[2])).toBeLessThan(1e-6);
  });

  test("more terms than the Hessian has room for are optimal too", () => {
    const dense = interactions(4, 90, 60);
    const fit = pie.fit({ ...dense, lambda: 0.05 });
    expect(fit.status).toBe("converged");
    expect(fit.terms.length).toBeGreaterThan(1024);
    expect(violation(dense, fit)).toBeLessThan(1e-4);
  });

  test("a start on more variables than a tile holds is corrected", () => {
    const wide = interactions(5, 20, 1100);
    const cold = pie.fit({ ...wide, lambda: 5 });
    const terms = range(1100).map((j) => ({ i: j, j, value: 1e-3, coefficient: 1e-3 }));
    const warm = pie.fit({ ...wide, lambda: 5, start: { ...cold, terms } });
    expect(warm.status).toBe("converged");
    expect(pairs(warm)).toEqual(pairs(cold));
  });
});

describe("path", () => {
  test("runs 50 values from max|Λ|, where there is no term, down to a tenth", async () => {
    const { fits, warnings } = await pie.path(data);
    const top = Math.max(...responseMoment(x, y).flat().map(Math.abs));
    expect(warnings).toEqual([]);
    expectClose([fits.length, fits[0].lambda, fits[49].lambda], [50, top, top / 10], 1e-12);
    expect([fits[0].terms.length, fits[1].terms.length > 0]).toEqual([0, true]);
  });

  test.each([[[2, 1.6, 1.2, 0.9, 0.6, 0.3]], [[0.3, 0.3, 2, 1.9, 0.1]]])(
    "along %j finds each cold fit",
    async (lambdas) => {
      for (const { lambda, objective, gap } of (await pie.path({ ...data, lambdas })).fits) {
        const cold = pie.fit({ ...data, lambda });
        expect(Math.abs(objective - cold.objective)).toBeLessThanOrEqual(gap + cold.gap);
      }
    },
  );

  test("the one-step estimator takes up new terms", async () => {
    const { fits } = await pie.path({ ...data, warmIterations: 1 });
    expect(fits.every((fit) => fit.iterations === 1)).toBe(true);
    expect(pairs(fits[49])).toEqual(expect.arrayContaining(PLANTED));
  });
});

describe("tune", () => {
  test("finds the planted products among 100 variables, in at least 9 samples of 10", async () => {
    const found = [];
    for (const seed of range(10)) {
      const { fit, criterion } = await pie.tune(interactions(seed + 1, 200, 100));
      expect(criterion).toBe("bic");
      expect(fit.terms.length).toBeLessThan(200 / Math.log(200));
      found.push(PLANTED.every((pair) => pairs(fit).includes(pair)));
    }
    expect(sum(found, Number)).toBeGreaterThanOrEqual(9);
  });

  test("scores by the BIC of a least-squares refit, and stops well past n / log n terms", async () => {
    const options = { ...data, count: 20, minRatio: 0.005, tolerance: 1e-10 };
    const [{ fit, grid, best }, { fits }] = await Promise.all([pie.tune(options), pie.path(options)]);
    const bic = ({ terms }) =>
      120 * Math.log(regress(data, terms.length < 120 / Math.log(120) ? terms : []).rss / 120) +
      terms.length * Math.log(120);
    const searched = grid.findIndex(({ score }) => score === Infinity);
    expect(fits[searched - 1].terms.length).toBeGreaterThan(50);
    expectClose(
      grid.slice(0, searched).map(({ score }) => score),
      fits.slice(0, searched).map(bic),
      1e-8,
    );
    expect(grid[best - 1].score).toBeGreaterThan(grid[best].score);
    expectClose(
      [fit.refit.intercept, ...fit.refit.terms.map((term) => term.coefficient)],
      regress(data, fit.terms).fitted,
      1e-10,
    );
  });

  test("a collinear refit is finite, and predicts as the plain one does", async () => {
    const twins = { x: x.map((row) => [...row, row[5], 7]), y };
    const [plain, { fit }] = await Promise.all([
      pie.tune({ ...data, lambda: 1.5 }),
      pie.tune({ ...twins, lambda: 1.5, method: "admm" }),
    ]);
    expect(fit.terms.length).toBeGreaterThan(plain.fit.terms.length);
    expectClose(pie.predict(fit, { x: twins.x }), pie.predict(plain.fit, { x }), 1e-9);
  });

  test("cross-validation learns means, scales and main effects from the training rows alone", async () => {
    const folds = range(120).map((i) => i % 3);
    const options = { mainEffects: "lasso", standardize: true, tolerance: 1e-10 };
    const { grid } = await pie.tune({ ...data, ...options, lambdas: [1, 0.4], criterion: "mse", folds });
    const errors = range(3).map((fold) => {
      const part = (values, held) => values.filter((_, i) => (folds[i] === fold) === held);
      const fit = pie.fit({ x: part(x, false), y: part(y, false), lambda: 0.4, ...options });
      const predicted = pie.predict(fit, { x: part(x, true) });
      return sum(part(y, true), (v, i) => (v - predicted[i]) ** 2) / 40;
    });
    expectClose(grid[1].foldScores, errors, 1e-6);
  });

  test("fits with the same terms tie exactly, and the larger penalty wins", async () => {
    const [{ grid, best }, { fits }] = await Promise.all([pie.tune(data), pie.path(data)]);
    const same = range(50).filter((k) => pairs(fits[k]).join() === pairs(fits[best]).join());
    expect(same.length).toBeGreaterThan(1);
    expect([best, new Set(same.map((k) => grid[k].score)).size]).toEqual([same[0], 1]);
  });

  test("solving loosely what cannot win changes no choice", async () => {
    const input = { ...interactions(2, 80, 30), criterion: "mse", count: 12, minRatio: 0.03 };
    const [loose, tight] = [await pie.tune(input), await pie.tune({ ...input, tolerance: 1e-8 })];
    const ratios = loose.grid.map(({ score }, k) => score / tight.grid[k].score);
    expect([loose.best, loose.oneSE]).toEqual([tight.best, tight.oneSE]);
    expectClose([ratios[loose.best], ratios[loose.oneSE]], [1, 1], 1e-5);
    expectClose(ratios, Array(12).fill(1), 0.01);
  });

  test("too many terms for least squares keep their penalised coefficients", async () => {
    const { fit } = await pie.tune({ ...data, lambda: 0.02, criterion: "mse" });
    expect(fit.refit).toEqual({ terms: fit.terms, intercept: fit.intercept, validated: false });
  });
});

describe("main effects", () => {
  /** The lasso on standardised columns at each of `lambdas`, by coordinate descent. */
  function plainLasso(rows, response, lambdas) {
    const [n, center] = [rows.length, means(rows)];
    const columns = transpose(subtract(rows, center));
    const variances = columns.map((c) => dot(c, c) / n);
    const [beta, residual] = [center.map(() => 0), centered(response)];
    const sweep = (lambda) =>
      sum(columns, (c, j) => {
        let slope = beta[j] * variances[j];
        for (let i = 0; i < n; i++) slope += (c[i] * residual[i]) / n;
        const excess = Math.max(0, Math.abs(slope) - lambda * Math.sqrt(variances[j]));
        const change = (Math.sign(slope) * excess) / variances[j] - beta[j];
        for (let i = 0; i < n && change !== 0; i++) residual[i] -= change * c[i];
        beta[j] += change;
        return Math.abs(change);
      });
    return lambdas.map((lambda) => {
      while (sweep(lambda) > 1e-7);
      return { beta: [...beta], intercept: sum(response) / n - dot(center, beta) };
    });
  }

  test.each([
    ["tall", 60, 10, 1e-3],
    ["wide", 15, 150, 1e-2],
  ])("are the cross-validated lasso on %s data, whose residual is what is fitted", (_, n, p, minRatio) => {
    const { banded, normal } = sampler(6);
    const rows = banded(n, p, 0.5).map((row) => row.map((v, j) => v * (1 + (j % 3))));
    const response = rows.map((row) => 5 * row[0] - 4 * row[3] + normal());
    const columns = transpose(subtract(rows, means(rows)));
    const top = Math.max(...columns.map((c) => Math.abs(dot(c, response)) / Math.sqrt(n * dot(c, c))));
    const lambdas = logSpaced(top, minRatio, 50);
    const errors = makeFolds(5, n, 7).map(({ train, test }) =>
      plainLasso(
        train.map((i) => rows[i]),
        train.map((i) => response[i]),
        lambdas,
      ).map(({ beta, intercept }) => sum(test, (i) => (response[i] - intercept - dot(rows[i], beta)) ** 2)),
    );
    const totals = transpose(errors).map((each) => sum(each));
    const [{ beta }] = plainLasso(rows, response, [lambdas[totals.indexOf(Math.min(...totals))]]);

    const fit = pie.fit({ x: rows, y: response, lambda: 1, mainEffects: "lasso", seed: 7 });
    const residual = response.map((v, i) => v - dot(rows[i], fit.beta));
    expect(beta[0]).toBeGreaterThan(0);
    expectClose(fit.beta, beta, 1e-4);
    expect(fit.objective).toBeCloseTo(pie.fit({ x: rows, y: residual, lambda: 1 }).objective, 6);
  });

  test("are zero unless asked for", () => {
    expect(pie.fit({ ...data, lambda: 1 }).beta).toEqual(new Float64Array(12));
  });
});

describe("predict", () => {
  const colNames = range(12).map((j) => `v${j}`);
  const named = { ...toMatrix(x), colNames };

  test("evaluates the refit or the penalised terms, whose mean is that of y", async () => {
    const { fit } = await pie.tune({ ...data, mainEffects: "lasso" });
    const evaluate = ({ terms, intercept }) =>
      subtract(x, fit.means).map(
        (row) => intercept + dot(row, fit.beta) + sum(terms, (t) => t.coefficient * row[t.i] * row[t.j]),
      );
    expectClose(pie.predict(structuredClone(fit), { x }), evaluate(fit.refit), 1e-12);
    expectClose(pie.predict(fit, { x, refit: false }), evaluate(fit), 1e-12);
    expect(sum(evaluate(fit))).toBeCloseTo(sum(y), 9);
  });

  test("takes the original units of a standardised fit", () => {
    const stretched = x.map((row) => row.map((v, j) => 10 ** (j - 6) * (v + j)));
    const [a, b] = [x, stretched].map((rows) => pie.fit({ x: rows, y, lambda: 0.5, standardize: true }));
    expectClose(
      a.scales,
      covariance(x).map((row, j) => Math.sqrt(row[j])),
      1e-12,
    );
    expectClose(pie.predict(b, { x: stretched }), pie.predict(a, { x }), 1e-6);
  });

  test("names reach the terms, and match new columns", () => {
    const fit = pie.fit({ x: named, y, lambda: 1 });
    expect(fit.terms.find(({ i, j }) => i === 0 && j === 5).names).toEqual(["v0", "v5"]);
    const reversed = { ...toMatrix(x.map((row) => row.toReversed())), colNames: colNames.toReversed() };
    expect(pie.predict(fit, { x: reversed })).toEqual(pie.predict(fit, { x }));
  });
});

test.each([
  [
    "a start of another size",
    () => pie.fit({ ...data, lambda: 1, start: pie.fit({ x: x.map((row) => row.slice(1)), y, lambda: 1 }) }),
    "11",
    "12",
  ],
  [
    "a term out of range",
    () => pie.predict({ ...pie.fit({ ...data, lambda: 1 }), terms: [{ i: 0, j: 12, coefficient: 1 }] }, { x }),
    "fit.terms[0].j",
  ],
  ["new rows of another width", () => pie.predict(pie.fit({ ...data, lambda: 1 }), { x: [[1, 2]] }), "2 columns", "12"],
  ["units that would overflow", () => pie.fit({ x, y: column(x, 0).map((v) => v * 1e200), lambda: 1 }), "y", "units"],
  [
    "ADMM on too many variables",
    () => pie.fit({ x: [range(9000), range(9000)], y: [0, 1], lambda: 1, method: "admm" }),
    "GiB",
  ],
  [
    "a term twice",
    () => pie.fit({ ...data, lambda: 1, start: { means: x[0], terms: Array(2).fill({ i: 0, j: 1, coefficient: 1 }) } }),
    "twice",
  ],
  ["more folds than rows", () => pie.tune({ ...data, criterion: "mse", folds: 121 }), "folds", "120"],
])("refuses %s", (_, call, ...words) => expectRefusal(call, ...words));
