import { expect, test } from "vitest";
import { precision } from "../../src/index.ts";
import { fill } from "../support/plain.js";
import { wasmBytes } from "./instances.js";

test("a fit that needs more than 2 GiB is right, and its memory is let go", () => {
  // 2 × 2 blocks, whose solution is known: the inverse of the block with λ taken off its correlation.
  const p = 8600;
  const data = new Float64Array(p * p);
  for (let i = 0; i < p; i++) [data[i * p + i], data[i * p + (i ^ 1)]] = [1, 0.8];
  const fit = precision.fit({ covariance: { rows: p, cols: p, data }, lambda: 0.2, tolerance: 1e-12 });
  expect(4 * 8 * p * p).toBeGreaterThan(2 ** 31);
  expect(fit.status).toBe("converged");
  expect(fit.objective).toBeCloseTo(p + (p / 2) * Math.log(0.64), 7);
  const corner = (matrix) => fill(2, 3, (i, j) => matrix.data[(p - 1 - i) * p + p - 1 - j]).flat();
  expect(corner(fit.precision)).toEqual([1.5625, -0.9375, 0, -0.9375, 1.5625, 0].map((v) => expect.closeTo(v, 6)));
  expect(corner(fit.covariance)).toEqual([1, 0.6, 0, 0.6, 1, 0].map((v) => expect.closeTo(v, 6)));
  expect(Math.max(...wasmBytes())).toBeLessThan(2 ** 26);
});
