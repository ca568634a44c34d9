import { describe, expect, test } from "vitest";
import { pliable, toMatrix, toRows } from "../../src/index.ts";
import { testCases } from "../support/cases.js";
import { expectClose, expectRefusal } from "../support/expect.js";
import { objectives } from "../support/objectives.js";
import { column, covariance, dot, fill, multiply, range, solve, sum, transpose } from "../support/plain.js";
import { modifiedEffects } from "../support/regressions.js";
import { sampler } from "../support/samples.js";

const data = modifiedEffects(1, { n: 70, p: 11, responses: 4, modifiers: 2, rho: 0.3 });
const { x, z, y } = data;
const nonzeros = (fit) => [fit.beta, ...fit.theta].flatMap((m) => Array.from(m.data)).filter((v) => v !== 0).length;

/** A converged fit's objective is that of its own coefficients. */
function expectSolved(input, fit) {
  expect(fit.status).toBe("converged");
  expect(objectives.pliable({ ...fit, x: input.x, z: input.z, y: input.y }, fit).value / fit.objective).toBeCloseTo(
    1,
    9,
  );
}

testCases("pliable");

describe.each(["auto", "admm"])("fit by %s", (method) => {
  test("without a penalty is least squares", () => {
    const fit = pliable.fit({ ...data, lambda: 0, method, tolerance: 1e-11 });
    const design = x.map((row, i) => [1, ...row].flatMap((v) => [v, ...z[i].map((w) => v * w)]));
    const exact = solve(multiply(transpose(design), design), multiply(transpose(design), y));
    expectSolved(data, fit);
    expectClose(pliable.predict(fit, { x, z }), multiply(design, exact), 1e-4);
  });

  test("without a penalty interpolates wide data", () => {
    const wide = modifiedEffects(2, { n: 15, p: 20, responses: 2 });
    const fit = pliable.fit({ ...wide, lambda: 0, method });
    expect(fit.status).toBe("converged");
    expectClose(pliable.predict(fit, { x: wide.x, z: wide.z }), wide.y, 1e-8);
  });

  test.each([
    ["main effects that alpha = 1 leaves free", { lambda: 0.3, alpha: 1 }],
    ["one response with no penalty", { lambda: [0, 0.2, 0.3, 0.4] }],
    ["the tree penalty alone", { lambda: 0, treePenalty: 0.3, tree: [{ responses: [0, 1], weight: 1 }] }],
    ["a full set of dummy modifiers", { lambda: 0.1, z: fill(70, 3, (i, k) => Number(i % 3 === k)) }],
    ["modifiers far from zero", { lambda: 0.5, z: z.map((row) => row.map((v) => 50 + 10 * v)) }],
    ["a constant and a duplicate predictor", { lambda: 0.1, x: x.map((row) => [...row, 0.3, row[0]]) }],
  ])("solves %s", (_, options) => {
    const input = { ...data, ...options };
    const fit = pliable.fit({ ...input, method });
    expectSolved(input, fit);
    expect(nonzeros(fit)).toBeGreaterThan(10);
    expect(fit.objective - pliable.fit({ ...input, tolerance: 1e-11 }).objective).toBeLessThanOrEqual(fit.gap);
  });

  test("resumes from its own answer at once", () => {
    const start = pliable.fit({ ...data, lambda: 0.3, method, tolerance: 1e-11 });
    expect(pliable.fit({ ...data, lambda: 0.3, method, start })).toMatchObject({ status: "converged", iterations: 1 });
  });
});

test.each([1, 1.2, 1.4, 1.6, 1.8])("ADMM converges with the relaxation %s", (relaxation) => {
  for (const input of [data, modifiedEffects(3, { n: 30, p: 25, responses: 4 })]) {
    const fit = pliable.fit({ ...input, lambda: 0.2, admm: { relaxation }, maxIterations: 1000 });
    expectSolved(input, fit);
    expect(fit.objective / pliable.fit({ ...input, lambda: 0.2 }).objective).toBeCloseTo(1, 5);
  }
});

test("the tree and leaf penalties default to (1 − alpha)/4 of the smallest lambda", () => {
  const fit = pliable.fit({ ...data, lambda: [0.8, 0.4, 1, 2], alpha: 0.25 });
  expectClose([fit.treePenalty, fit.leafPenalty], [0.075, 0.075], 1e-15);
  expect(fit.tree).toEqual(pliable.tree({ y }));
});

describe("path", () => {
  test.each([{}, { alpha: 0 }, { treePenalty: 0.5, leafPenalty: 0.1 }, { standardize: true }])(
    "starts at the least lambda that zeroes every block, given %j",
    async (options) => {
      const { fits, warnings } = await pliable.path({ ...data, ...options });
      expect(warnings).toEqual([]);
      expectClose([fits.length, fits[29].lambda / fits[0].lambda, nonzeros(fits[0])], [30, 0.01, 0], 1e-14);
      expect(nonzeros(pliable.fit({ ...data, ...options, lambda: fits[0].lambda * (1 - 1e-6) }))).toBeGreaterThan(0);
    },
  );

  test("at alpha = 1 starts at the least lambda that zeroes every interaction", async () => {
    const { fits } = await pliable.path({ ...data, alpha: 1, count: 2, minRatio: 0.999, tolerance: 1e-12 });
    const largest = ({ theta }) => Math.max(...theta.flatMap((m) => Array.from(m.data, Math.abs)));
    expect(largest(fits[0])).toBeLessThan(1e-5);
    expect(largest(fits[1])).toBeGreaterThan(1e-4);
  });

  test("moves the tree and leaf penalties with lambda, in the order given", async () => {
    const grid = { lambdas: [0.2, [1, 2, 1, 2], 0.5], treePenalties: [0.1, 0.2, 0.3], leafPenalties: [0, 0.05, 0.1] };
    const { fits } = await pliable.path({ ...data, ...grid });
    for (const [k, fit] of fits.entries()) {
      const setting = {
        lambda: grid.lambdas[k],
        treePenalty: grid.treePenalties[k],
        leafPenalty: grid.leafPenalties[k],
      };
      expect(fit).toMatchObject(setting);
      expect(fit.objective / pliable.fit({ ...data, ...setting }).objective).toBeCloseTo(1, 5);
    }
  });

  test("holds a single lambda fixed while the tree penalty moves", async () => {
    const { fits } = await pliable.path({ ...data, lambda: 0.3, treePenalties: [1, 0.1] });
    expect(fits).toMatchObject([1, 0.1].map((treePenalty) => ({ lambda: 0.3, treePenalty, status: "converged" })));
  });
});

describe("tune", () => {
  test("recovers planted main effects and interactions", async () => {
    const { fit, warnings } = await pliable.tune({
      ...modifiedEffects(4, { n: 150, p: 40, responses: 4 }),
      count: 12,
      minRatio: 0.005,
    });
    const planted = (j, d) => j - 5 * (d >> 1);
    expect(warnings).toEqual([]);
    expectClose(
      fit.beta,
      fill(40, 4, (j, d) => (planted(j, d) >= 0 && planted(j, d) < 5 ? 2 : 0)),
      0.5,
    );
    for (const [d, theta] of fit.theta.entries())
      expectClose(
        theta,
        fill(40, 4, (j, k) => (planted(j, d) === k ? 2 : 0)),
        0.7,
      );
  });

  test("learns the tree and the scales from the training rows alone", async () => {
    const folds = range(70).map((i) => i % 2);
    const options = { standardize: true, treePenalty: 0.5, tolerance: 1e-11 };
    const { grid } = await pliable.tune({ ...data, ...options, lambdas: [1, 0.2], folds });
    const errors = range(2).map((fold) => {
      const part = (rows, held) => rows.filter((_, i) => (folds[i] === fold) === held);
      const fit = pliable.fit({ x: part(x, false), z: part(z, false), y: part(y, false), lambda: 0.2, ...options });
      const { data: predicted } = pliable.predict(fit, { x: part(x, true), z: part(z, true) });
      return sum(part(y, true).flat(), (v, k) => (v - predicted[k]) ** 2) / 140;
    });
    expectClose(grid[1].foldScores, errors, 1e-6);
  });
});

describe("tree", () => {
  /** Complete linkage by trying every pair of clusters. */
  function plainTree(rows, cut) {
    const s = covariance(rows);
    const between = (a, b) =>
      Math.max(...a.flatMap((i) => b.map((j) => 1 - Math.abs(s[i][j]) / Math.sqrt(s[i][i] * s[j][j]))));
    const merges = [];
    for (let clusters = s.map((_, d) => [d]); clusters.length > 1; ) {
      const candidates = clusters.flatMap((a, k) => clusters.slice(0, k).map((b) => ({ a, b, height: between(a, b) })));
      const { a, b, height } = candidates.sort((u, v) => u.height - v.height)[0];
      merges.push({ responses: [...a, ...b].sort((u, v) => u - v), height });
      clusters = [...clusters.filter((each) => each !== a && each !== b), merges.at(-1).responses];
    }
    const kept = merges.map((m) => ({ ...m, height: m.height / merges.at(-1).height })).filter((m) => m.height < cut);
    return kept.map(({ responses, height }, k) => ({
      responses,
      weight: kept
        .slice(k + 1)
        .reduce((w, up) => w * (up.responses.includes(responses[0]) ? up.height : 1), 1 - height),
    }));
  }

  test.each([0.5, 0.7, 1.1])("is complete linkage, cut at %s", (cut) => {
    const rows = sampler(5).banded(40, 14, -0.85);
    const [found, expected] = [pliable.tree({ y: rows, cut }), plainTree(rows, cut)];
    expect(found.length).toBeGreaterThan(5);
    expect(found.map((node) => node.responses)).toEqual(expected.map((node) => node.responses));
    expectClose(
      found.map((node) => node.weight),
      expected.map((node) => node.weight),
      1e-12,
    );
  });

  test("keeps the first merge if none is below the cut, and has none for one response", () => {
    expect(pliable.tree({ y, cut: 0 })).toHaveLength(1);
    expect(pliable.tree({ y: column(y, 0) })).toEqual([]);
    expect(pliable.tree({ y: y.map(([v]) => [v, -3 * v]) })).toEqual([{ responses: [0, 1], weight: 1 }]);
  });
});

describe("names and units", () => {
  const name = (rows, prefix) => ({ ...toMatrix(rows), colNames: rows[0].map((_, j) => `${prefix}${j}`) });
  const named = { x: name(x, "x"), z: name(z, "z"), y: name(y, "y") };

  test("names reach every result, and may stand for responses in a tree", () => {
    const fit = pliable.fit({ ...named, lambda: 0.5, tree: [{ responses: ["y3", 1] }] });
    expect(fit.tree).toEqual([{ responses: [3, 1], weight: 1 }]);
    expect(fit.beta).toMatchObject({ rowNames: named.x.colNames, colNames: named.y.colNames });
    expect(fit.theta[2]).toMatchObject({ rowNames: named.x.colNames, colNames: named.z.colNames });
    expect(fit.theta0).toMatchObject({ rowNames: named.z.colNames, colNames: named.y.colNames });
    const predicted = pliable.predict(fit, { x, z: z.map(([z0, z1]) => ({ z1, z0 })) });
    expect(predicted).toEqual(pliable.predict(fit, { x, z }));
    expect(predicted.colNames).toEqual(named.y.colNames);
  });

  test("predictions follow the model's formula", () => {
    const fit = pliable.fit({ ...data, lambda: 0.3 });
    const [beta, theta0, theta] = [toRows(fit.beta), toRows(fit.theta0), fit.theta.map(toRows)];
    const formula = (i, d) =>
      fit.intercept[d] + dot(z[i], column(theta0, d)) + sum(x[i], (v, j) => v * (beta[j][d] + dot(z[i], theta[d][j])));
    expectClose(pliable.predict(structuredClone(fit), { x, z }), fill(70, 4, formula), 1e-12);
  });

  test("a standardised fit predicts alike in any units", () => {
    const stretch = (rows) => rows.map((row) => row.map((v, j) => 10 ** (j - 3) * (v + 9)));
    const [a, b] = [
      { x, z },
      { x: stretch(x), z: stretch(z) },
    ].map((rows) =>
      pliable.predict(pliable.fit({ ...rows, y, lambda: 0.3, standardize: true, tolerance: 1e-11 }), rows),
    );
    expectClose(a, b, 1e-7);
  });
});

const nodes = (...groups) => groups.map((responses) => ({ responses, weight: 1 }));

test.each([
  ["nodes that overlap", { tree: nodes([0, 1, 2, 3], [0, 1], [1, 2]) }, "tree[2] and tree[1]", "nested"],
  ["a response twice in a node", { tree: nodes([0, 0]) }, "tree[0]", "twice"],
  ["a response out of range", { tree: nodes([0, 4]) }, "tree[0].responses[1]", "4"],
  ["a response of an unknown name", { tree: nodes(["a"]) }, '"a"'],
  ["a cut beside a tree", { tree: [], cut: 0.5 }, "tree or cut"],
  ["too few lambdas", { lambda: [1, 2] }, "2 entries", "4 responses"],
  ["modifiers of other rows", { z: z.slice(1) }, "69", "70"],
  ["a start of another size", { start: pliable.fit({ ...data, z: column(z, 0), lambda: 1 }) }, "start.theta0"],
])("fit refuses %s", (_, options, ...words) =>
  expectRefusal(() => pliable.fit({ ...data, lambda: 1, ...options }), ...words),
);

test("path refuses tree penalties that do not match the lambdas", () =>
  expectRefusal(
    () => pliable.path({ ...data, lambdas: [1, 0.5], treePenalties: [1, 2, 3] }),
    "treePenalties",
    "3",
    "2",
  ));
