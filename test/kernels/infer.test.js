import { expect, test } from "vitest";
import { inferenceWasm } from "../../src/generated/modules/inference.ts";
import { expectClose } from "../support/expect.js";
import { withKernels } from "../support/kernels.js";
import { range } from "../support/plain.js";
import { sampler } from "../support/samples.js";

const call = (name, ...values) => withKernels((wasm) => wasm[name](...values), inferenceWasm);

// The values are R's.
test.each([
  ["normalTails", [0.3], 0.764177155622],
  ["normalTails", [1.96], 0.0499957902964],
  ["normalTails", [8], 1.24419211485e-15],
  ["normalTails", [30], 9.8134278543e-198],
  ["studentTails", [0.1, 1], 0.936548965139],
  ["studentTails", [2.5, 3.5], 0.0756946438095],
  ["studentTails", [40, 20], 1.45746965543e-20],
  ["studentTails", [1.5, 100000.0], 0.133617559523],
  ["studentTails", [7, 100000.0], 2.57565566782e-12],
  ["chiSquareTail", [0.5, 3], 0.918891411655],
  ["chiSquareTail", [1100, 1000], 0.0146144081263],
  ["chiSquareTail", [300, 2], 7.17509597316e-66],
  ["fisherTail", [1, 5, 5], 0.5],
  ["fisherTail", [0.2, 40, 7], 0.999607723962],
  ["fisherTail", [9, 12, 300], 9.29384051953e-15],
  ["fisherTail", [3, 2, 1], 0.377964473009],
  ["studentCritical", [0.05, 4], 2.7764451052],
  ["studentCritical", [1e-9, 50], 7.4982490524],
  ["normalQuantile", [1e-12], -7.0344838253],
  ["normalQuantile", [0.4], -0.253347103136],
  ["normalQuantile", [0.975], 1.95996398454],
])("%s(%j) is %d", (name, values, expected) => {
  expect(Math.abs(call(name, ...values) / expected - 1)).toBeLessThan(1e-9);
});

test("the tails at their ends", () => {
  expect([0, Infinity, Number.NaN].map((t) => call("studentTails", t, 5))).toEqual([1, 0, Number.NaN]);
  expect([0, Infinity, Number.NaN].map((z) => call("normalTails", z))).toEqual([1, 0, Number.NaN]);
  expect(call("normalQuantile", 0.5)).toBeCloseTo(0, 12);
});

test("q-values are R's p.adjust, with the untested counted", () => {
  const adjusted = withKernels(
    (wasm, { vector, values }) => values(wasm.qValues(vector([0.04, 0.001, 0.03, 0.6, 0.03]), 10)),
    inferenceWasm,
  );
  expectClose(adjusted, [0.1, 0.01, 0.1, 1, 0.1], 1e-15);
});

test("least squares that adds and drops columns leaves a residual orthogonal to its members", () => {
  const random = sampler(1);
  const [columns, y] = [random.banded(8, 30), random.vector(30)];
  const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);
  withKernels((wasm, { matrix, vector, values }) => {
    const gram = matrix(columns.map((a) => columns.map((b) => dot(a, b))));
    const toggles = range(60).map(() => random.below(8));
    const members = range(8).filter((j) => toggles.filter((each) => each === j).length % 2);
    const beta = vector(range(8).map(() => 0));
    const squares = wasm.toggleColumns(beta, gram, vector(columns.map((a) => dot(a, y))), dot(y, y), vector(toggles));
    const residual = y.map(
      (value, i) =>
        value -
        dot(
          values(beta),
          columns.map((column) => column[i]),
        ),
    );
    expect(range(8).filter((j) => values(beta)[j] !== 0)).toEqual(members);
    for (const j of members) expect(dot(columns[j], residual)).toBeCloseTo(0, 10);
    expect(squares).toBeCloseTo(dot(residual, residual), 10);
  });
});
