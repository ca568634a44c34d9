import { expect, test } from "vitest";
import { makeFolds } from "../../src/core/folds.ts";
import { precision, toMatrix, toRows } from "../../src/index.ts";
import { expectRefusal } from "../support/expect.js";
import { range } from "../support/plain.js";

const rows = [
  [1, 2],
  [3, Number.NaN],
  [5, 6],
];
const arrow = {
  numRows: 3,
  schema: { fields: [{ name: "a" }, { name: "b" }] },
  getChildAt: (j) => ({
    get: (i) =>
      [
        [1n, 3n, 5n],
        [2, null, 6],
      ][j][i],
  }),
};

test.each([
  [
    "rows",
    [
      [1, 2],
      [3, null],
      [5, 6],
    ],
    undefined,
  ],
  ["typed rows", rows.map((row) => Float32Array.from(row)), undefined],
  ["records", [{ a: 1, b: 2 }, { a: 3 }, { b: 6, a: 5 }], ["a", "b"]],
  ["a Matrix", { rows: 3, cols: 2, data: rows.flat(), colNames: ["a", "b"] }, ["a", "b"]],
  ["an ml-matrix", { rows: 3, columns: 2, data: rows, get: (i, j) => rows[i][j] }, undefined],
  ["an Arrow table", arrow, ["a", "b"]],
])("toMatrix reads %s", (_, input, colNames) => {
  expect(toRows(toMatrix(input))).toEqual(rows);
  expect(toMatrix(input).colNames).toEqual(colNames);
});

const fit = (options) => () =>
  precision.fit({
    x: [
      [1, 2],
      [3, 5],
      [0, 9],
    ],
    lambda: 1,
    ...options,
  });

test.each([
  ["ragged rows", fit({ x: [[1, 2], [3]] }), "row 1", "length 2"],
  ["text", fit({ x: [{ dose: 1 }, { dose: "2" }] }), 'row 1, column "dose"', '"2"'],
  ["Infinity", fit({ x: [[1], [Infinity]] }), "row 1, column 0", "finite"],
  ["no rows", fit({ x: [] }), "x is 0 × 0", "at least one"],
  ["a flat array", fit({ x: [1, 2] }), "x must be a matrix", "1"],
  ["short data", fit({ x: { rows: 2, cols: 2, data: [1] } }), "x.data", "length 4"],
  ["a negative penalty", fit({ lambda: -1 }), "at least 0", "-1"],
  ["a penalty as text", fit({ lambda: "1" }), "lambda", '"1"'],
  ["no penalty", fit({ lambda: undefined }), "needs", "lambda"],
  ["an unknown method", fit({ method: "newton" }), '"auto" or "admm"', "newton"],
  ["a misspelt nested option", fit({ admm: { roh: 1 } }), "roh", '"rho"'],
  ["no options", () => precision.fit(), "precision.fit", "an object"],
  [
    "a singular and its plural",
    () => precision.path({ covariance: [[1]], lambda: 1, lambdas: [1] }),
    "lambdas",
    "not both",
  ],
])("%s is refused", (_, call, ...words) => expectRefusal(call, ...words));

test("inputs are not changed, and results share nothing with them", () => {
  const covariance = {
    ...toMatrix([
      [2, 1 + 1e-12],
      [1, 2],
    ]),
    colNames: ["a", "b"],
  };
  const before = structuredClone(covariance);
  const result = precision.fit({ covariance, lambda: 0.1, standardize: true });
  expect(structuredClone(result)).toEqual(result);
  expect(result.precision.data.buffer.byteLength).toBe(32);
  result.precision.colNames[0] = "z";
  expect(covariance).toEqual(before);
});

test("random folds are balanced, cover each row once, and follow the seed", () => {
  const folds = makeFolds(4, 10, 1);
  expect(folds.map((fold) => fold.test.length)).toEqual([3, 3, 2, 2]);
  expect(folds.flatMap((fold) => fold.test).sort()).toEqual(range(10));
  for (const { train, test } of folds) expect([...train, ...test].sort()).toEqual(range(10));
  expect(makeFolds(4, 10, 1)).toEqual(folds);
  expect(makeFolds(4, 10, 2)).not.toEqual(folds);
});
