import { describe, expect, test } from "vitest";
import { expectClose } from "../support/expect.js";
import { AWKWARD, withKernels } from "../support/kernels.js";
import { covariance, fill, multiply, sum, transpose } from "../support/plain.js";
import { sampler } from "../support/samples.js";

const [TRANSPOSE_A, TRANSPOSE_B, UPPER] = [1, 2, 4];
const shapes = [
  [1, 1, 1],
  [3, 5, 2],
  [4, 4, 4],
  [7, 1, 9],
  [33, 17, 6],
  [97, 259, 13],
  [5, 3, 1031],
  [101, 30, 101],
];

describe.each([0, TRANSPOSE_A, TRANSPOSE_B, TRANSPOSE_A | TRANSPOSE_B])("form %i", (form) => {
  function expectProduct(m, k, n, upper) {
    const random = sampler(m + k + n);
    const [a, b, c] = [random.matrix(m, k), random.matrix(k, n), random.matrix(m, n)];
    const product = multiply(a, b);
    withKernels((wasm, { matrix, rows }) => {
      const result = matrix(c);
      const [left, right] = [form & TRANSPOSE_A ? transpose(a) : a, form & TRANSPOSE_B ? transpose(b) : b];
      wasm.multiplyAdd(result, -2, matrix(left), matrix(right), form | upper);
      expectClose(
        rows(result),
        fill(m, n, (i, j) => c[i][j] - (upper && j < i ? 0 : 2 * product[i][j])),
        1e-12,
      );
    });
  }

  test.each(shapes)("%i × %i × %i", (m, k, n) => expectProduct(m, k, n, 0));
  test.each([1, 6, 99, 197])("the upper triangle alone, order %i", (n) => expectProduct(n, 5, n, UPPER));
});

test.each(AWKWARD)("transpose, trace of a square and covariance at order %i", (n) =>
  withKernels((wasm, { matrix, rows }) => {
    const random = sampler(n);
    const [x, a] = [random.matrix(n + 2, n), random.matrix(n, n)];
    const [px, flipped, s] = [matrix(x), wasm.newMatrix(n, n + 2), wasm.newMatrix(n, n)];
    wasm.transpose(flipped, px);
    expect(rows(flipped)).toEqual(transpose(x));
    expect(wasm.traceOfSquare(matrix(a))).toBeCloseTo(
      sum(multiply(a, a), (row, i) => row[i]),
      10,
    );
    wasm.centerColumns(px, wasm.columnMeans(px));
    wasm.crossMoments(s, px, px);
    expectClose(rows(s), covariance(x), 1e-13);
    expect(rows(s)).toEqual(transpose(rows(s)));
  }),
);
