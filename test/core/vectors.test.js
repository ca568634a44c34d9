// Other libraries' columns, as those libraries make them, in every kind of option that takes one.
import { Int64, tableFromArrays, Utf8, vectorFromArray } from "apache-arrow";
import { Matrix } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { toMatrix } from "../../src/core/convert.ts";
import { columns, labels, list, number, vector } from "../../src/core/rules.ts";
import { readTable } from "../../src/io/index.ts";
import { expectRefusal } from "../support/expect.js";

const values = [3, 1, 4];

describe.each([
  ["an Arrow vector", vectorFromArray(values)],
  ["an Arrow vector in chunks", vectorFromArray([3]).concat(vectorFromArray([1, 4]))],
  ["an Arrow vector of 64-bit integers", vectorFromArray(values.map(BigInt), new Int64())],
  ["an Arrow table", tableFromArrays({ y: values })],
  ["an ml-matrix column", Matrix.columnVector(values)],
  ["a table from a file", readTable("y\n3\n1\n4\n")],
])("%s", (_, input) => {
  test("is a vector", () => expect([...vector().check(input, "y")]).toEqual(values));
  test("is a list", () => expect(list(number()).check(input, "y")).toEqual(values));
  test("is one column", () =>
    expect(columns().check(input, "y")).toMatchObject({ cols: 1, data: Float64Array.from(values) }));
});

test("labels come from Arrow, with their nulls", () => {
  const words = ["a", null, "b"];
  expect(labels().check(vectorFromArray(words, new Utf8()), "targets")).toEqual(words);
  expect(labels().check(tableFromArrays({ gene: ["a", "b"] }), "targets")).toEqual(["a", "b"]);
});

test("two columns are no vector", async () => {
  await expectRefusal(() => vector().check(tableFromArrays({ a: values, b: values }), "y"), "one column, but has 2");
  await expectRefusal(() => vector().check(Matrix.ones(3, 2), "y"), "one column, but has 2");
});

test.each([{ data: [1, 2], shape: [1, 2] }, { a: [1], b: [2] }, new Map(), vectorFromArray(values)])(
  "an unknown kind of table gets the accepted forms",
  (input) => expectRefusal(() => toMatrix(input), "an array of rows or records", "an Arrow table"),
);
