// Differences on sorted distinct positions t. With Δ the first difference,
//
//     D₁ = Δ,   Dₖ₊₁ = Δ · diag(k / (tᵢ₊ₖ − tᵢ)) · Dₖ,
//
// and D is the one of index order + 1. It has n − order − 1 rows; each result is padded to n with zeros.
// D is applied level by level, never through its coefficients, so that a smooth curve loses few digits.
import { Vector } from "../memory/vector";
import { axpy, clear, combine, copy, entry, maxAbs, setEntry, sumAbs } from "./vector";

/** xᵢ ← k · xᵢ / (tᵢ₊ₖ − tᵢ). */
export function divideBySpans(x: usize, t: Vector, k: i32): void {
  const count = t.length - k;
  let i = 0;
  for (const degree = f64x2.splat(f64(k)); i + 1 < count; i += 2) {
    const at = x + (usize(i) << 3);
    const spans = f64x2.sub(v128.load(t.at(i + k)), v128.load(t.at(i)));
    v128.store(at, f64x2.div(f64x2.mul(v128.load(at), degree), spans));
  }
  if (i < count) setEntry(x, i, (entry(x, i) * f64(k)) / (t[i + k] - t[i]));
}

/** xᵢ ← xᵢ₊₁ + sign · xᵢ, which leaves one entry fewer than `count`. */
function joinNeighbors(x: usize, sign: f64, count: i32): void {
  combine(x, 1, x + 8, sign, x, count - 1);
  setEntry(x, count - 1, 0);
}

/** Takes first differences to those of index order + 1, by absolute coefficients. */
export function raiseAbsolutely(x: usize, t: Vector, order: i32): void {
  for (let k = 1; k <= order; k++) {
    divideBySpans(x, t, k);
    joinNeighbors(x, 1, t.length - k);
  }
}

/** out ← Dx. Entry k of `largest` is raised to the size of every divided difference of degree k on the way. */
export function differences(out: usize, x: usize, t: Vector, order: i32, largest: Vector | null = null): void {
  copy(out, x, t.length);
  for (let k = 0; k <= order; k++) {
    if (k > 0) divideBySpans(out, t, k);
    if (largest) largest[k] = max(largest[k], maxAbs(out, t.length - k));
    joinNeighbors(out, -1, t.length - k);
  }
}

/** out ← |D||x|. */
export function absoluteDifferences(out: usize, x: usize, t: Vector, order: i32): void {
  for (let i = 0; i < t.length; i++) setEntry(out, i, abs(entry(x, i)));
  joinNeighbors(out, 1, t.length);
  raiseAbsolutely(out, t, order);
}

/** out ← Dᵀu. Entry k of `totals` gains the 1-norm of what multiplies the divided differences of degree k in uᵀDx. */
export function adjointDifferences(out: usize, u: usize, t: Vector, order: i32, totals: Vector | null = null): void {
  const n = t.length;
  clear(out, n);
  copy(out, u, n - order - 1);
  for (let k = order; k >= 0; k--) {
    let i = n - k - 1;
    for (let at = out + (usize(i - 1) << 3); i > 1; i -= 2, at -= 16) {
      v128.store(at, f64x2.sub(v128.load(at - 8), v128.load(at)));
    }
    if (i === 1) setEntry(out, 1, entry(out, 0) - entry(out, 1));
    setEntry(out, 0, -entry(out, 0));
    if (totals) totals[k] += sumAbs(out, n - k);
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
