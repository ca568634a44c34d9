// Moving entries about. Whatever reads across rows goes in bands of TILE rows, to stay in cache, and
// in squares of 2 × 2, which two shuffles transpose.
import { Matrix } from "../memory/matrix";
import { Indices } from "../memory/vector";
import { addLanes, addProduct, entry, setEntry } from "./vector";

const TILE = 16;

/** Writes the transpose of A's rows [top, bottom), from column `left` on, to B. */
function transposeBand(b: Matrix, a: Matrix, top: i32, bottom: i32, left: i32): void {
  const down = usize(a.stride) << 3;
  const next = usize(b.stride) << 3;
  const bytes = usize((bottom - top) & ~1) << 3;
  const cols = a.cols;
  let source = a.at(top, left);
  let target = b.at(left, top);
  for (let j = left + 1; j < cols; j += 2, source += 16, target += 2 * next) {
    for (let to = target, from = source, end = target + bytes; to < end; to += 16, from += 2 * down) {
      const upper = v128.load(from);
      const lower = v128.load(from + down);
      v128.store(to, f64x2.shuffle(upper, lower, 0, 2));
      v128.store(to + next, f64x2.shuffle(upper, lower, 1, 3));
    }
  }
  if ((cols - left) & 1) for (let i = top; i < bottom; i++) b.set(cols - 1, i, a.get(i, cols - 1));
  if ((bottom - top) & 1) for (let j = left; j < cols; j++) b.set(j, bottom - 1, a.get(bottom - 1, j));
}

/** B ← Aᵀ. */
export function transpose(b: Matrix, a: Matrix): void {
  for (let top = 0; top < a.rows; top += TILE) transposeBand(b, a, top, min(top + TILE, a.rows), 0);
}

/** Copies the upper triangle of a square matrix over the lower. */
export function mirrorUpper(a: Matrix): void {
  const step = usize(a.stride) << 3;
  for (let top = 0; top < a.rows; top += TILE) {
    const bottom = min(top + TILE, a.rows);
    for (let j = top + 1; j < bottom; j++) {
      for (let to = a.at(j, top), from = a.at(top, j), end = a.at(j, j); to < end; to += 8, from += step) {
        store<f64>(to, load<f64>(from));
      }
    }
    transposeBand(a, a, top, bottom, bottom);
  }
}

/** Column j of A ← the doubles at x. */
export function setColumn(a: Matrix, j: i32, x: usize): void {
  const step = usize(a.stride) << 3;
  for (let to = a.at(0, j), end = x + (usize(a.rows) << 3); x < end; x += 8, to += step) store<f64>(to, load<f64>(x));
}

/** The entries of x whose indices are the two i32s at `indices`. */
function gatherPair(x: usize, indices: usize): v128 {
  const first = v128.load64_zero(x + (usize(load<i32>(indices)) << 3));
  return v128.load64_lane(x + (usize(load<i32>(indices, 4)) << 3), first, 1);
}

/** yₖ ← x[chosenₖ] for k < count. */
export function gather(y: usize, x: usize, chosen: Indices, count: i32): void {
  for (let to = y, at = chosen.data, end = chosen.at(count & ~3); at < end; to += 32, at += 16) {
    v128.store(to, inline.always(gatherPair(x, at)));
    v128.store(to, inline.always(gatherPair(x, at + 8)), 16);
  }
  for (let k = count & ~3; k < count; k++) setEntry(y, k, entry(x, chosen[k]));
}

/** B ← A[chosen, chosen], for as many of `chosen` as B has rows. */
export function gatherSquare(b: Matrix, a: Matrix, chosen: Indices): void {
  for (let i = 0; i < b.rows; i++) gather(b.row(i), a.row(chosen[i]), chosen, b.cols);
}

/** tr(A²) = Σ Aᵢⱼ Aⱼᵢ. */
export function traceOfSquare(a: Matrix): f64 {
  let total: f64 = 0;
  for (let top = 0; top < a.rows; top += TILE) total += bandTraceOfSquare(a, top, min(top + TILE, a.rows));
  return total;
}

/** The terms whose lesser index is in [top, bottom). Only the last band, which has nothing to its right, can be odd. */
function bandTraceOfSquare(a: Matrix, top: i32, bottom: i32): f64 {
  const step = usize(a.stride) << 3;
  let pairs = f64x2.splat(0);
  for (let j = bottom; j + 1 < a.cols; j += 2) {
    let above = a.at(top, j);
    for (let left = a.at(j, top), end = a.at(j, bottom); left < end; left += 16, above += 2 * step) {
      const upper = v128.load(above);
      const lower = v128.load(above + step);
      const first = f64x2.mul(f64x2.shuffle(upper, lower, 0, 2), v128.load(left));
      pairs = f64x2.add(pairs, addProduct(first, f64x2.shuffle(upper, lower, 1, 3), v128.load(left + step)));
    }
  }
  let total = 2 * addLanes(pairs);
  for (let i = top; i < bottom; i++) {
    for (let j = top; j < bottom; j++) total += a.get(i, j) * a.get(j, i);
    if ((a.cols - bottom) & 1) total += 2 * a.get(i, a.cols - 1) * a.get(a.cols - 1, i);
  }
  return total;
}
