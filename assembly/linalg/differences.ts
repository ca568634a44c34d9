// Differences on sorted distinct positions t. With Δ the first difference,
//
//     D₁ = Δ,   Dₖ₊₁ = Δ · diag(k / (tᵢ₊ₖ − tᵢ)) · Dₖ,
//
// and D is the one of index order + 1. It has n − order − 1 rows; each result is padded to n with zeros.
// D is applied level by level, never through its coefficients, so that a smooth curve loses few digits.
import { Vector } from "../memory/vector";
import { axpy, clear, combine, copy, entry, setEntry } from "./vector";

/** xᵢ ← k · xᵢ / (tᵢ₊ₖ − tᵢ). */
export function divideBySpans(x: usize, t: Vector, k: i32): void {
  for (let i = 0, end = t.length - k; i < end; i++) setEntry(x, i, (entry(x, i) * f64(k)) / (t[i + k] - t[i]));
}

/** xᵢ ← xᵢ₊₁ + sign · xᵢ, which leaves one entry fewer than `count`. */
function joinNeighbors(x: usize, sign: f64, count: i32): void {
  for (let i = 0; i < count - 1; i++) setEntry(x, i, entry(x, i + 1) + sign * entry(x, i));
  setEntry(x, count - 1, 0);
}

/** Takes first differences to those of index order + 1, or with sign = 1 does so by absolute coefficients. */
export function raiseDifferences(x: usize, t: Vector, order: i32, sign: f64): void {
  for (let k = 1; k <= order; k++) {
    divideBySpans(x, t, k);
    joinNeighbors(x, sign, t.length - k);
  }
}

/** out ← Dx. */
export function differences(out: usize, x: usize, t: Vector, order: i32): void {
  copy(out, x, t.length);
  joinNeighbors(out, -1, t.length);
  raiseDifferences(out, t, order, -1);
}

/** out ← |D||x|. */
export function absoluteDifferences(out: usize, x: usize, t: Vector, order: i32): void {
  for (let i = 0; i < t.length; i++) setEntry(out, i, abs(entry(x, i)));
  joinNeighbors(out, 1, t.length);
  raiseDifferences(out, t, order, 1);
}

/** out ← Dᵀu. */
export function adjointDifferences(out: usize, u: usize, t: Vector, order: i32): void {
  const n = t.length;
  clear(out, n);
  copy(out, u, n - order - 1);
  for (let k = order; k >= 0; k--) {
    for (let i = n - k - 1; i > 0; i--) setEntry(out, i, entry(out, i - 1) - entry(out, i));
    setEntry(out, 0, -entry(out, 0));
    if (k > 0) divideBySpans(out, t, k);
  }
}

/** Writes θⱼ − θₗ for each pair of the curves in `cells` to its block of `rows`. The layout is that of banded.ts. */
export function pairDifferences(rows: Vector, cells: Vector, n: i32): void {
  const size = cells.length;
  for (let j = 0, row = size; j < size; j += n) {
    for (let l = j + n; l < size; l += n, row += n) combine(rows.at(row), 1, cells.at(j), -1, cells.at(l), n);
  }
}

/** Adds the adjoint of `pairDifferences`, at `rows`, to `cells`. */
export function addPairAdjoint(cells: Vector, rows: Vector, n: i32): void {
  const size = cells.length;
  for (let j = 0, row = size; j < size; j += n) {
    for (let l = j + n; l < size; l += n, row += n) {
      axpy(cells.at(j), 1, rows.at(row), n);
      axpy(cells.at(l), -1, rows.at(row), n);
    }
  }
}
