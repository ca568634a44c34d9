// Solves with an upper triangular U. Only its upper triangle is read. The recursion halves U, which
// leaves nearly all the work to the matrix product.
import { mark, release } from "../memory/arena";
import { Matrix } from "../memory/matrix";
import { scratchVector } from "../memory/vector";
import { addRows, dotRows } from "./matvec";
import { multiplyAdd, PLAIN, TRANSPOSE_A } from "./product";
import { entry, scale, setEntry } from "./vector";

/** The largest order that is solved row by row. */
export const LEAF = 24;

/** Where to split an order above LEAF: near the middle, on a whole tile of the product. */
export function splitPoint(n: i32): i32 {
  return ((n >> 1) + 3) & ~3;
}

/** B ← U⁻¹B. */
export function solveUpper(u: Matrix, b: Matrix): void {
  const n = u.rows;
  const start = mark();
  if (n <= LEAF) {
    for (let i = n - 1; i >= 0; i--) {
      addRows(b.row(i), -1, b.block(i + 1, 0, n - i - 1, b.cols), u.at(i, i + 1));
      scale(b.row(i), 1 / u.get(i, i), b.cols);
    }
  } else {
    const h = splitPoint(n);
    const top = b.block(0, 0, h, b.cols);
    const bottom = b.block(h, 0, n - h, b.cols);
    solveUpper(u.block(h, h, n - h, n - h), bottom);
    multiplyAdd(top, -1, u.block(0, h, h, n - h), bottom, PLAIN);
    solveUpper(u.block(0, 0, h, h), top);
  }
  release(start);
}

/** B ← U⁻ᵀB. */
export function solveUpperTransposed(u: Matrix, b: Matrix): void {
  const n = u.rows;
  const start = mark();
  if (n <= LEAF) {
    const column = scratchVector(n);
    for (let i = 0; i < n; i++) {
      for (let k = 0; k < i; k++) column[k] = u.get(k, i);
      addRows(b.row(i), -1, b.block(0, 0, i, b.cols), column.data);
      scale(b.row(i), 1 / u.get(i, i), b.cols);
    }
  } else {
    const h = splitPoint(n);
    const top = b.block(0, 0, h, b.cols);
    const bottom = b.block(h, 0, n - h, b.cols);
    solveUpperTransposed(u.block(0, 0, h, h), top);
    multiplyAdd(bottom, -1, u.block(0, h, h, n - h), top, TRANSPOSE_A);
    solveUpperTransposed(u.block(h, h, n - h, n - h), bottom);
  }
  release(start);
}

/** x ← U⁻¹x, four entries at a time. */
export function solveUpperVector(u: Matrix, x: usize): void {
  const n = u.rows;
  const start = mark();
  const known = scratchVector(4);
  for (let end = n; end > 0; end -= 4) {
    const top = max(end - 4, 0);
    dotRows(known.data, u.block(top, end, end - top, n - end), x + (usize(end) << 3));
    for (let i = end - 1; i >= top; i--) {
      let value = entry(x, i) - known[i - top];
      for (let k = end - 1; k > i; k--) value -= u.get(i, k) * entry(x, k);
      setEntry(x, i, value * (1 / u.get(i, i)));
    }
  }
  release(start);
}

/** x ← U⁻ᵀx, likewise. */
export function solveUpperTransposedVector(u: Matrix, x: usize): void {
  const n = u.rows;
  const start = mark();
  for (let top = 0; top < n; top += 4) {
    const end = min(top + 4, n);
    for (let i = top; i < end; i++) {
      let value = entry(x, i);
      for (let k = top; k < i; k++) value -= u.get(k, i) * entry(x, k);
      setEntry(x, i, value * (1 / u.get(i, i)));
    }
    addRows(x + (usize(end) << 3), -1, u.block(top, end, end - top, n - end), x + (usize(top) << 3));
  }
  release(start);
}
