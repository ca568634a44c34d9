import { describe, expect, test } from "vitest";
import { trendWasm } from "../../src/generated/modules/trend.ts";
import { differenceMatrix, polynomialFit, unevenPositions } from "../support/curves.js";
import { expectClose } from "../support/expect.js";
import { AWKWARD, withKernels } from "../support/kernels.js";
import { dot, fill, range, solve, sum } from "../support/plain.js";
import { sampler } from "../support/samples.js";

/** A, with the rows that pad each D. */
function penaltyMatrix(t, order, curves) {
  const n = t.length;
  const d = differenceMatrix(t, order);
  const block = (entry) => fill(n, curves * n, (r, k) => entry(r, Math.floor(k / n), k % n));
  const pairs = range(curves).flatMap((j) => range(curves - j - 1).map((step) => [j, j + 1 + step]));
  return [
    ...range(curves).flatMap((own) => block((r, g, i) => (g === own ? (d[r]?.[i] ?? 0) : 0))),
    ...pairs.flatMap(([j, l]) => block((r, g, i) => (r === i ? (g === j) - (g === l) : 0))),
  ];
}

const solveBanded = (t, order, curves, vectors) =>
  withKernels((wasm, { vector, values }) => {
    const [weights, hessian, cells, rows] = vectors.map(vector);
    wasm.solveBanded(wasm.newBanded(vector(t), order, curves), weights, hessian, cells, rows);
    return [values(cells), values(rows)];
  }, trendWasm);

describe.each([0, 1, 2, 3])("the banded system of order %i", (order) => {
  test.each([1, 2, 3])("matches a dense solve for %i curves", (curves) => {
    const random = sampler(order + 10 * curves);
    for (const n of [order + 1, order + 2, 9, 16]) {
      const t = n === 9 ? range(n) : unevenPositions(random, n);
      const a = penaltyMatrix(t, order, curves);
      const weights = range(curves * n).map((k) => (n > 8 && k % 4 === 1 ? 0 : 0.5 + random.uniform()));
      const hessian = a.map(() => 10 ** (2 * random.uniform() - 1));
      const cells = random.vector(curves * n);
      const rows = a.map((row) => (row.some(Boolean) ? random.normal() : 0));
      const size = weights.length;
      const system = fill(
        size,
        size,
        (i, j) => (i === j) * weights[i] + sum(a, (row, r) => hessian[r] * row[i] * row[j]),
      );
      const theta = solve(
        system,
        cells.map((gradient, k) => [-gradient - sum(a, (row, r) => row[k] * rows[r])]),
      ).flat();
      const [found, applied] = solveBanded(t, order, curves, [weights, hessian, cells, rows]);
      expectClose(found, theta, 1e-9);
      expectClose(
        applied,
        a.map((row) => dot(row, theta)),
        1e-9,
      );
    }
  });

  test("finds the polynomial on 20,000 sites when D is rigid", () => {
    const random = sampler(order);
    const t = unevenPositions(random, 20_000);
    const y = t.map((at) => Math.sin(at / 5000) + random.normal());
    const filled = (value) => t.map(() => value);
    const [found] = solveBanded(t, order, 1, [filled(1), filled(1e100), y.map((v) => -v), filled(0)]);
    expectClose(found, polynomialFit(y, t, order), 1e-10);
  });
});

test.each(AWKWARD)("the total-variation prox of %i points meets its optimality conditions", (n) => {
  const random = sampler(n);
  for (const lambda of [0, 0.05, 0.7, 1e300]) {
    const y = random.vector(n);
    const weights = y.map((_, i) => (i % 5 === 3 ? 0 : 0.2 + random.uniform()));
    const theta = withKernels((wasm, { vector, values }) => {
      const out = vector(y);
      wasm.totalVariationProx(out, vector(y), vector(weights), lambda, n);
      return values(out);
    });
    let multiplier = 0;
    for (let i = 0; i < n; i++) {
      multiplier += weights[i] * (theta[i] - y[i]);
      if (theta[i + 1] === theta[i]) expect(Math.abs(multiplier)).toBeLessThanOrEqual(lambda + 1e-12);
      else expect(multiplier).toBeCloseTo(i + 1 < n ? lambda * Math.sign(theta[i + 1] - theta[i]) : 0, 11);
    }
  }
});
