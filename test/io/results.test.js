import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import * as sparsefit from "../../src/index.ts";
import { loadResult, readTable, resultTable, saveResult } from "../../src/io/index.ts";

const table = (name, ...columns) => readTable(readFileSync(`examples/${name}`), { columns });
const cells = readTable(readFileSync("examples/knockdowns.csv"), { text: ["gene"] });
const regression = { x: table("diabetes.csv", "age:bp"), y: table("diabetes.csv", "progression"), standardize: true };

/** For each model, its data and the penalty of a fit. */
const problems = {
  precision: [{ x: table("wine.csv", "alcohol:alcalinity"), standardize: true }, { lambda: 0.1 }],
  shrink: [{ ...regression, b: "crossCovariance" }, { lambda: 0.01 }],
  trend: [{ y: table("nile.csv", "flow"), order: 1 }, { lambda: 1000 }],
  jade: [{ y: table("sites.tsv", "normal", "tumour"), lambda: 1 }, { gamma: 0.03 }],
  cluster: [{ x: table("states.csv", "income:murder"), standardize: true }, { gamma1: 1 }],
  pie: [regression, { lambda: 3 }],
  pliable: [
    { x: table("drugs.csv", "gene1:gene4"), z: table("drugs.csv", "age"), y: table("drugs.csv", "drugB:drugC") },
    { lambda: [0.3, 0.2] },
  ],
  inspre: [
    await sparsefit.inspre.effects({ x: cells, targets: cells.text.gene, control: "non-targeting" }),
    { lambda: 0.1 },
  ],
};

describe.each(Object.entries(problems))("%s", (model, [data, penalty]) => {
  test.each([
    ["fit", penalty],
    ["fit", { ...penalty, method: "admm", maxIterations: 2 }],
    ["path", { count: 3, workers: 0 }],
    ["tune", { count: 3, folds: 2, workers: 0 }],
  ])("%s with %j comes back exactly", async (verb, options) => {
    const saved = { model, verb, result: await sparsefit[model][verb]({ ...data, ...options }) };
    expect(loadResult(saveResult(saved))).toStrictEqual(saved);
  });
});

describe("a natural table", () => {
  const outcome = { status: "converged", objective: 0, iterations: 1, method: "auto", gap: 0, residual: 0 };
  const penalties = { lambda: 1, alpha: 1, gamma: 0, gamma1: 1, gamma2: 0, treePenalty: 0, leafPenalty: 0 };
  const fitOf = (fields) => ({ ...outcome, ...penalties, ...fields });
  const matrix = (rows, rowNames, colNames) => ({ ...sparsefit.toMatrix(rows), rowNames, colNames });
  const ab = ["a", "b"];
  const omega = matrix(
    [
      [4, -1],
      [-1, 1],
    ],
    ab,
    ab,
  );
  const square = { precision: omega, covariance: omega };
  const lines = ({ columns, rows }) => [columns, ...rows].map((row) => row.join());

  test.each([
    ["precision", square, ["from,to,partialCorrelation,value", "a,b,0.5,-1"]],
    [
      "shrink",
      {
        ...square,
        characteristic: matrix(
          [
            [0, 2],
            [0, 0],
          ],
          ab,
        ),
      },
      ["row,column,value", "a,1,2"],
    ],
    [
      "shrink",
      { ...square, characteristic: omega, coefficients: matrix([[0], [2]], ab, ["out"]), intercept: [7] },
      ["term,out", "(intercept),7", "a,0", "b,2"],
    ],
    [
      "trend",
      { positions: [9, 5], fitted: [1, 2], order: 0, knots: [0], knotPositions: [5] },
      ["position,fitted", "9,1", "5,2"],
    ],
    [
      "jade",
      {
        fitted: matrix(
          [
            [1, 1],
            [1, 2],
            [1, 4],
          ],
          undefined,
          ab,
        ),
        separated: matrix([[0], [1], [1]]),
        positions: [10, 20, 30],
      },
      ["start,end,sites,partition,a - b", "20,30,2,a | b,-2"],
    ],
    ["cluster", { centroids: omega, labels: [0, 1], clusters: 2, features: [0] }, ["row,label", "a,0", "b,1"]],
    [
      "pie",
      {
        terms: [
          { i: 0, j: 0, value: 1, coefficient: 1 },
          { i: 0, j: 1, value: -1, coefficient: -2 },
        ],
        refit: { terms: [{ i: 0, j: 1, value: -2, coefficient: -4 }], intercept: 0 },
        ...{ intercept: 0, beta: [0, 0], means: [0, 0], colNames: ab },
      },
      ["first,second,coefficient,refit", "a,b,-2,-4", "a,a,1,0"],
    ],
    [
      "pliable",
      {
        beta: matrix(
          [
            [0, 3],
            [4, 0],
          ],
          ab,
          ["u", "v"],
        ),
        theta: [matrix([[0], [5]]), matrix([[0], [0]])],
        theta0: matrix([[0, 6]], ["z"]),
        intercept: [7, 0],
      },
      [
        "response,predictor,modifier,coefficient",
        "u,(intercept),,7",
        "u,b,,4",
        "u,b,z,5",
        "v,(intercept),z,6",
        "v,a,,3",
      ],
    ],
    [
      "inspre",
      {
        v: omega,
        u: omega,
        network: matrix(
          [
            [0, 0],
            [2, 0],
          ],
          ab,
          ab,
        ),
      },
      ["from,to,value", "b,a,2"],
    ],
  ])("of %s", (model, fields, expected) => {
    expect(lines(resultTable({ model, verb: "fit", result: fitOf(fields) }))).toEqual(expected);
  });

  test("of a path has each fit's penalties", () => {
    const fits = [0.5, 0.25].map((lambda) => fitOf({ ...square, lambda }));
    expect(lines(resultTable({ model: "precision", verb: "path", result: { fits, warnings: [] } }))).toEqual([
      "lambda,alpha,from,to,partialCorrelation,value",
      "0.5,1,a,b,0.5,-1",
      "0.25,1,a,b,0.5,-1",
    ]);
  });
});
