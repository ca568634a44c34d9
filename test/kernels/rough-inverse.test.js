import { expect, test } from "vitest";
import { expectClose } from "../support/expect.js";
import { AWKWARD, withKernels } from "../support/kernels.js";
import { fill, inverse, logDet, multiply, transpose } from "../support/plain.js";
import { sampler } from "../support/samples.js";

test.each([...AWKWARD, 29, 130])("order %i has six digits, in units beyond a float's range", (n) =>
  withKernels((wasm, { matrix, rows }) => {
    const { normal } = sampler(n);
    const a = fill(n, n, (i, j) => (i === j ? 1 : (0.3 * normal()) / Math.sqrt(n)));
    const m = matrix(fill(n, n, (i, j) => 1e60 * a[i][j]));
    expect(wasm.invertRoughly(m) - n * Math.log(1e60)).toBeCloseTo(logDet(multiply(transpose(a), a)) / 2, 5);
    const found = rows(m).map((row) => row.map((value) => 1e60 * value));
    expectClose(found, inverse(a), 1e-6);
  }),
);

test.each([0, 1e-3])("it gives up on a matrix that needs pivoting, with %f on its diagonal", (diagonal) =>
  withKernels((wasm, { matrix }) => {
    const a = fill(60, 60, (i, j) => (i === j ? diagonal : Number(i + j === 59)));
    expect(Number.isFinite(wasm.invertRoughly(matrix(a)))).toBe(false);
  }),
);
