import { expect, test } from "vitest";
import { expectClose } from "../support/expect.js";
import { AWKWARD, withKernels } from "../support/kernels.js";
import { fill, inverse, logDet, multiply, transpose } from "../support/plain.js";
import { sampler } from "../support/samples.js";

test.each([...AWKWARD, 130])("the inverse and log-det at order %i, where most rows need exchanging", (n) =>
  withKernels((wasm, { matrix, rows }) => {
    const { normal } = sampler(n);
    const a = fill(n, n, (i, j) => (j === (i + 3) % n ? 3 * Math.sqrt(n) : i === j ? 0 : normal()));
    const x = wasm.newMatrix(n, n);
    expect(wasm.luInvert(x, matrix(a))).toBeCloseTo(logDet(multiply(transpose(a), a)) / 2, 9);
    expectClose(rows(x), inverse(a), 1e-13);
  }),
);

test.each([1, 2, 9, 30])("a singular matrix of order %i has no finite log-det", (n) =>
  withKernels((wasm, { matrix }) => {
    const { normal } = sampler(n);
    const a = fill(n, n, (_, j) => (j === n >> 1 ? 0 : normal()));
    expect(Number.isFinite(wasm.luInvert(wasm.newMatrix(n, n), matrix(a)))).toBe(false);
  }),
);
