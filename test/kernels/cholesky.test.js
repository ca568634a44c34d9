import { expect, test } from "vitest";
import { expectClose } from "../support/expect.js";
import { AWKWARD, withKernels } from "../support/kernels.js";
import { cholesky, covariance, fill, inverse, logDet, solve, transpose } from "../support/plain.js";
import { sampler } from "../support/samples.js";

test.each([...AWKWARD, 261])("factor, log-det, solves and inverse at order %i", (n) =>
  withKernels((wasm, { matrix, vector, rows, values }) => {
    const random = sampler(n);
    const [a, b] = [covariance(random.matrix(2 * n + 3, n)), random.matrix(n, 3)];
    const [u, solved, first] = [matrix(a), matrix(b), vector(transpose(b)[0])];
    const [lower, x] = [cholesky(a), solve(a, b)];
    expect(wasm.cholesky(u)).toBe(1);
    expectClose(
      rows(u),
      fill(n, n, (i, j) => (j < i ? a[i][j] : lower[j][i])),
      1e-12,
    );
    expect(wasm.choleskyLogDet(u)).toBeCloseTo(logDet(a), 10);
    wasm.choleskySolve(u, solved);
    wasm.choleskySolveVector(u, first);
    expectClose(rows(solved), x, 1e-10);
    expectClose(values(first), transpose(x)[0], 1e-10);
    wasm.choleskyInvert(u);
    expectClose(rows(u), inverse(a), 1e-10);
    expect(rows(u)).toEqual(transpose(rows(u)));
  }),
);

test.each([0, 0.02, 0.1, 1].flatMap((density) => [1, 5, 64, 131].map((n) => [n, density])))(
  "the sparse inverse at order %i and density %f",
  (n, density) =>
    withKernels((wasm, { matrix, rows }) => {
      const random = sampler(n);
      const half = fill(n, n, () => (random.uniform() < density ? random.normal() : 0));
      const a = fill(n, n, (i, j) => (i === j ? 5 + 3 * Math.sqrt(n * density) : half[Math.min(i, j)][Math.max(i, j)]));
      const result = matrix(a);
      expect(wasm.invertSparse(result)).toBeCloseTo(logDet(a), 10);
      expectClose(rows(result), inverse(a), 1e-13);
      expect(rows(result)).toEqual(transpose(rows(result)));
    }),
);

test.each([3, 70])("an indefinite matrix of order %i is reported", (n) =>
  withKernels((wasm, { matrix }) => {
    const a = fill(n, n, (i, j) => (i === j ? 1 : i + j === 2 * n - 3 ? 1.01 : 0));
    expect(wasm.cholesky(matrix(a))).toBe(0);
    expect(wasm.invertSparse(matrix(a))).toBeNaN();
  }),
);
