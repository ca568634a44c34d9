import { symmetricEigen } from "../linalg/eigen";
import { multiply, TRANSPOSE_A, UPPER } from "../linalg/product";
import { mirrorUpper } from "../linalg/rearrange";
import { scale } from "../linalg/vector";
import { mark, release } from "../memory/arena";
import { Matrix, scratchMatrix } from "../memory/matrix";
import { scratchVector, Vector } from "../memory/vector";

/** The t > 0 that minimises c·t − log t + (ρ/2) t², without cancellation. Infinity if there is none. */
export function logProx(c: f64, rho: f64): f64 {
  if (rho === 0) return c > 0 ? 1 / c : Infinity;
  const root = Math.hypot(c, 2 * sqrt(rho));
  return c > 0 ? 2 / (c + root) : (root - c) / (2 * rho);
}

/** `logDetProx` for a C given as eigenvectors in rows and their eigenvalues. */
export function logDetProxOfSpectrum(omega: Matrix, vectors: Matrix, values: Vector, rho: f64): void {
  const n = omega.rows;
  const start = mark();
  const root = scratchMatrix(n, n).copyFrom(vectors);
  for (let i = 0; i < n; i++) scale(root.row(i), sqrt(logProx(values[i], rho)), n);
  multiply(omega, root, root, TRANSPOSE_A | UPPER);
  mirrorUpper(omega);
  release(start);
}

/** Overwrites the symmetric C with the Ω that minimises tr(CΩ) − log det Ω + (ρ/2) ‖Ω‖². False if C is not finite. */
export function logDetProx(c: Matrix, rho: f64): bool {
  const start = mark();
  const values = scratchVector(c.rows);
  const finite = symmetricEigen(c, values);
  if (finite) logDetProxOfSpectrum(c, c, values, rho);
  release(start);
  return finite;
}
