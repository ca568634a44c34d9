import { expect, test } from "vitest";
import { expectClose } from "../support/expect.js";
import { AWKWARD, withKernels } from "../support/kernels.js";
import { dot, fill, identity, multiply, range, transpose } from "../support/plain.js";
import { sampler } from "../support/samples.js";

/** Q diag(spectrum) Qᵀ, with Q a product of random reflections. */
function withSpectrum(spectrum) {
  const n = spectrum.length;
  const random = sampler(n);
  let a = fill(n, n, (i, j) => (i === j ? spectrum[i] : 0));
  for (const v of random.matrix(4, n)) {
    const h = fill(n, n, (i, j) => Number(i === j) - (2 * v[i] * v[j]) / dot(v, v));
    a = multiply(h, multiply(a, h));
  }
  return a;
}

function expectDecomposition(a, spectrum) {
  const n = a.length;
  const [vectors, found] = withKernels((wasm, { matrix, rows, values }) => {
    const [q, d] = [matrix(a), wasm.newVector(n)];
    expect(wasm.symmetricEigen(q, d)).toBe(1);
    return [rows(q), values(d)];
  });
  const tolerance = 2e-15 * (n + 5) * Math.max(...found.map(Math.abs));
  expect(found).toEqual(found.toSorted((x, y) => x - y));
  if (spectrum)
    expectClose(
      found,
      spectrum.toSorted((x, y) => x - y),
      tolerance,
    );
  expectClose(multiply(vectors, transpose(vectors)), identity(n), 1e-15 * (n + 5));
  expectClose(
    multiply(vectors, a),
    vectors.map((row, k) => row.map((v) => v * found[k])),
    tolerance,
  );
}

test.each(AWKWARD)("a random spectrum of order %i", (n) => {
  const spectrum = sampler(n).vector(n);
  expectDecomposition(withSpectrum(spectrum), spectrum);
});

test.each([
  ["repeated", (i) => i % 3],
  ["clustered", (i) => 1 + (i % 2) + 1e-13 * i],
  ["graded", (i) => 10 ** (-i / 3)],
  ["rank one", (i) => Number(i === 0)],
  ["zero", () => 0],
  ["tiny", (i) => 1e-200 * i],
  ["huge", (i) => 1e200 * (i - 9)],
])("a %s spectrum", (_, value) => {
  const spectrum = range(70).map(value);
  expectDecomposition(withSpectrum(spectrum), spectrum);
});

test("Wilkinson's matrix, whose eigenvalues come in close pairs", () => {
  expectDecomposition(fill(41, 41, (i, j) => (i === j ? Math.abs(i - 20) : Number(Math.abs(i - j) === 1))));
});

test("NaN is reported", () =>
  withKernels((wasm, { matrix }) => {
    const a = fill(5, 5, (i, j) => (i + j === 3 ? Number.NaN : 1));
    expect(wasm.symmetricEigen(matrix(a), wasm.newVector(5))).toBe(0);
  }));
