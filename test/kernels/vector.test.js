import { describe, expect, test } from "vitest";
import { expectClose } from "../support/expect.js";
import { AWKWARD, withKernels } from "../support/kernels.js";
import { dot, range, sum, transpose } from "../support/plain.js";
import { sampler } from "../support/samples.js";

describe.each([0, ...AWKWARD])("length %i", (n) => {
  const random = sampler(n);
  const [x, y] = [random.vector(n), random.vector(n)];

  test("reductions", () =>
    withKernels((wasm, { vector }) => {
      const [px, py] = [vector(x), vector(y)];
      expect(wasm.dot(px, py, n)).toBeCloseTo(dot(x, y), 12);
      expect(wasm.sum(px, n)).toBeCloseTo(sum(x), 12);
      expect(wasm.sumAbs(px, n)).toBeCloseTo(sum(x, Math.abs), 12);
      expect(wasm.squaredDistance(px, py, n)).toBeCloseTo(
        sum(x, (v, i) => (v - y[i]) ** 2),
        11,
      );
      expect(wasm.maxAbs(px, n)).toBe(Math.max(0, ...x.map(Math.abs)));
    }));

  const soft = (v) => (Math.abs(v) <= 0.5 ? 0 : (v - 0.5 * Math.sign(v)) / 2);
  test.each([
    ["scale", (wasm, py) => wasm.scale(py, 3, n), (i) => 3 * y[i]],
    ["axpy", (wasm, py, px) => wasm.axpy(py, 3, px, n), (i) => y[i] + 3 * x[i]],
    ["combine", (wasm, py, px) => wasm.combine(py, 3, px, -2, py, n), (i) => 3 * x[i] - 2 * y[i]],
    ["hadamard", (wasm, py, px) => wasm.hadamard(py, 2, px, py, n), (i) => 2 * x[i] * y[i]],
    ["softThreshold", (wasm, py, px) => wasm.softThreshold(py, px, 0.5, 1, n), (i) => soft(x[i])],
  ])("%s is exact, and stops at the end", (_, run, twin) =>
    withKernels((wasm, { vector, values }) => {
      const py = vector([...y, 7]);
      run(wasm, py, vector(x));
      expect(values(py)).toEqual([...range(n).map(twin), 7]);
    }),
  );

  test("findNonzeros", () =>
    withKernels((wasm, { vector, arena }) => {
      const sparse = x.map((v) => (v > 1 ? v : v > 0 ? 0 : -0));
      const positions = wasm.newIndices(n);
      const count = wasm.findNonzeros(positions, vector(sparse), n);
      expect(Array.from(arena.readIndices(positions).slice(0, count))).toEqual(range(n).filter((i) => x[i] > 1));
    }));
});

test.each(AWKWARD.map((n, k) => [n, AWKWARD.at(-1 - k)]))("matrix-vector products at %i × %i", (m, n) =>
  withKernels((wasm, { matrix, vector, values }) => {
    const random = sampler(m);
    const [a, x, w] = [random.matrix(m, n), random.vector(n), random.vector(m)];
    const [ax, sums] = [wasm.newVector(m), vector(x)];
    wasm.dotRows(ax, matrix(a), vector(x));
    wasm.addRows(sums, -2, matrix(a), vector(w));
    expectClose(
      values(ax),
      a.map((row) => dot(row, x)),
      1e-13,
    );
    expectClose(
      values(sums),
      transpose(a).map((c, j) => x[j] - 2 * dot(c, w)),
      1e-13,
    );
  }),
);
