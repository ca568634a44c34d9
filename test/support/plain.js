// Textbook linear algebra on arrays of rows: the twins that the SIMD kernels are held against.
export const range = (n) => Array.from({ length: n }, (_, i) => i);
export const sum = (values, term = (v) => v) => Array.from(values).reduce((total, v, i) => total + term(v, i), 0);
export const dot = (a, b) => sum(a, (v, i) => v * b[i]);
export const norm = (values) => Math.sqrt(dot(values, values));
export const column = (m, j) => m.map((row) => row[j]);
export const transpose = (m) => m[0].map((_, j) => column(m, j));
export const multiply = (a, b, columns = transpose(b)) => a.map((row) => columns.map((c) => dot(row, c)));
export const fill = (rows, cols, entry) => range(rows).map((i) => range(cols).map((j) => entry(i, j)));
export const identity = (n) => fill(n, n, (i, j) => Number(i === j));
export const means = (m) => transpose(m).map((c) => sum(c) / m.length);
export const subtract = (m, row) => m.map((r) => r.map((v, j) => v - row[j]));

/** Second moments about `center`, with denominator n. */
export function covariance(x, center = means(x)) {
  const centered = subtract(x, center);
  return multiply(transpose(centered), centered).map((row) => row.map((v) => v / x.length));
}

/** The lower factor, as rows of growing length. It has NaN unless the matrix is positive definite. */
export function cholesky(m) {
  const l = m.map(() => []);
  for (let i = 0; i < m.length; i++) {
    for (let j = 0; j <= i; j++) {
      const rest = m[i][j] - dot(l[i], l[j]);
      l[i][j] = i === j ? Math.sqrt(rest) : rest / l[j][j];
    }
  }
  return l;
}

export const logDet = (m) => 2 * sum(cholesky(m), (row, i) => Math.log(row[i]));

/** A⁻¹B, by Gauss-Jordan elimination with partial pivoting. */
export function solve(a, b) {
  const n = a.length;
  const m = a.map((row, i) => [...row, ...b[i]]);
  for (let k = 0; k < n; k++) {
    let pivot = k;
    for (let i = k; i < n; i++) if (Math.abs(m[i][k]) > Math.abs(m[pivot][k])) pivot = i;
    [m[k], m[pivot]] = [m[pivot], m[k]];
    const top = m[k].map((v) => v / m[k][k]);
    for (let i = 0; i < n; i++) m[i] = i === k ? top : m[i].map((v, j) => v - m[i][k] * top[j]);
  }
  return m.map((row) => row.slice(n));
}

export const inverse = (a) => solve(a, identity(a.length));
