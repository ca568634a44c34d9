import { expect, test } from "vitest";
import { expectClose } from "../support/expect.js";
import { AWKWARD, withKernels } from "../support/kernels.js";
import { multiply, norm, transpose } from "../support/plain.js";
import { sampler } from "../support/samples.js";

const times = (m, factor) => m.map((row) => row.map((value) => value * factor));

test.each(AWKWARD.map((rows, k) => [rows, AWKWARD.at(k - 4), AWKWARD.at(k - 9)]))(
  "%i × %i × %i has six digits in each form, in units beyond a float's range; and four digits coarsely",
  (height, depth, width) =>
    withKernels((wasm, { matrix, rows }) => {
      const random = sampler(height);
      const [a, b] = [random.matrix(height, depth), random.matrix(depth, width)];
      for (const form of [0, 1, 2, 3]) {
        const c = matrix(times(multiply(a, b), 3e40));
        const [left, right] = [form & 1 ? transpose(a) : a, form & 2 ? transpose(b) : b];
        wasm.multiplyAddRoughly(c, -2, matrix(times(left, 1e100)), matrix(times(right, 1e-60)), form);
        expectClose(times(rows(c), 1e-40), multiply(a, b), 1e-6 * depth);
      }
      const c = matrix(random.matrix(height, width));
      const noise = wasm.multiplyCoarsely(c, 1, matrix(a), matrix(transpose(b)));
      const [longestA, longestB] = [a, transpose(b)].map((m) => Math.max(...m.map(norm)));
      expectClose(rows(c), multiply(a, b), 1e-4 * longestA * longestB);
      expectClose(rows(c), multiply(a, b), 5 * noise);
      expect(noise).toBeLessThan(2e-5 * longestA * longestB);
    }),
);
