// PA = LU with partial pivoting, in place: U on and above the diagonal, and the unit lower L below it.
// The recursion halves the columns (Toledo 1997), which leaves nearly all the work to the matrix product.
import { mark, release } from "../memory/arena";
import { Matrix } from "../memory/matrix";
import { Indices, newIndices } from "../memory/vector";
import { addRows } from "./matvec";
import { multiplyAdd, PLAIN } from "./product";
import { LEAF, solveUpper, splitPoint } from "./triangular";

/** The most columns that are eliminated one by one. */
const PANEL = 8;

/** Exchanges `count` doubles that lie `step` bytes apart. */
function exchange(x: usize, y: usize, step: usize, count: i32): void {
  for (; x !== y && count > 0; count--, x += step, y += step) {
    const held = load<f64>(x);
    store<f64>(x, load<f64>(y));
    store<f64>(y, held);
  }
}

/** B ← L⁻¹B, for the unit lower triangle of `l`. */
function solveUnitLower(l: Matrix, b: Matrix): void {
  const n = l.rows;
  const start = mark();
  if (n <= LEAF) {
    for (let i = 1; i < n; i++) addRows(b.row(i), -1, b.block(0, 0, i, b.cols), l.row(i));
  } else {
    const h = splitPoint(n);
    const top = b.block(0, 0, h, b.cols);
    const bottom = b.block(h, 0, n - h, b.cols);
    solveUnitLower(l.block(0, 0, h, h), top);
    multiplyAdd(bottom, -1, l.block(h, 0, n - h, h), top, PLAIN);
    solveUnitLower(l.block(h, h, n - h, n - h), bottom);
  }
  release(start);
}

/** Clears column k below its pivot, in the columns before `end`. Returns the row that was exchanged with row k. */
function eliminate(a: Matrix, k: i32, end: i32): i32 {
  const n = a.rows;
  let pivot = k;
  for (let i = k, largest: f64 = 0; i < n; i++) {
    if (!(abs(a.get(i, k)) > largest)) continue;
    largest = abs(a.get(i, k));
    pivot = i;
  }
  exchange(a.row(k), a.row(pivot), 8, n);
  const top = a.at(k, k);
  const bytes = usize(end - k) << 3;
  for (let i = k + 1; i < n; i++) {
    const row = a.at(i, k);
    if (load<f64>(row) === 0) continue;
    const factor = load<f64>(row) / load<f64>(top);
    store<f64>(row, factor);
    for (let j: usize = 8; j < bytes; j += 8) store<f64>(row + j, load<f64>(row + j) - factor * load<f64>(top + j));
  }
  return pivot;
}

/** Factors the `width` columns from `first`, which already carry the updates from those before. */
function factorColumns(a: Matrix, pivots: Indices, first: i32, width: i32): void {
  if (width <= PANEL) {
    for (let k = first; k < first + width; k++) pivots[k] = eliminate(a, k, first + width);
    return;
  }
  const h = splitPoint(width);
  const middle = first + h;
  const below = a.rows - middle;
  factorColumns(a, pivots, first, h);
  const start = mark();
  const corner = a.block(first, middle, h, width - h);
  solveUnitLower(a.block(first, first, h, h), corner);
  multiplyAdd(a.block(middle, middle, below, width - h), -1, a.block(middle, first, below, h), corner, PLAIN);
  release(start);
  factorColumns(a, pivots, middle, width - h);
}

/** X ← L⁻¹, a band of columns at a time so that the zeros above the diagonal cost nothing. */
function invertUnitLower(x: Matrix, l: Matrix): void {
  const n = l.rows;
  const band = n > 128 ? 64 : LEAF;
  x.clear();
  for (let i = 0; i < n; i++) x.set(i, i, 1);
  for (let j = 0; j < n; j += band) solveUnitLower(l.block(j, j, n - j, n - j), x.block(j, j, n - j, min(band, n - j)));
}

/**
 * X ← A⁻¹ = U⁻¹L⁻¹P, and A ← its factors. Returns log |det A|, which is not finite if A is singular;
 * X then means nothing.
 */
export function luInvert(x: Matrix, a: Matrix): f64 {
  const n = a.rows;
  const start = mark();
  const pivots = newIndices(n);
  factorColumns(a, pivots, 0, n);
  invertUnitLower(x, a);
  solveUpper(a, x);
  let logDet: f64 = 0;
  for (let k = n - 1; k >= 0; k--) {
    exchange(x.at(0, k), x.at(0, pivots[k]), usize(x.stride) << 3, n);
    logDet += Math.log(abs(a.get(k, k)));
  }
  release(start);
  return logDet;
}
