// Moving entries about. Whatever reads across rows goes in square tiles, to stay in cache.
import { Matrix } from "../memory/matrix";
import { Indices } from "../memory/vector";
import { entry, setEntry } from "./vector";

const TILE = 16;

/** Writes the transpose of A's rows [top, top + TILE), from `offset` places right of the diagonal, to B. */
function transposeBand(b: Matrix, a: Matrix, top: i32, offset: i32): void {
  const step = usize(a.stride) << 3;
  for (let j = max(0, top + offset); j < a.cols; j++) {
    const end = b.at(j, min(min(top + TILE, a.rows), j - offset + 1));
    for (let to = b.at(j, top), from = a.at(top, j); to < end; to += 8, from += step) store<f64>(to, load<f64>(from));
  }
}

/** B ← Aᵀ. */
export function transpose(b: Matrix, a: Matrix): void {
  for (let top = 0; top < a.rows; top += TILE) transposeBand(b, a, top, -a.rows);
}

/** Copies the upper triangle of a square matrix over the lower. */
export function mirrorUpper(a: Matrix): void {
  for (let top = 0; top < a.rows; top += TILE) transposeBand(a, a, top, 1);
}

/** Column j of A ← the doubles at x. */
export function setColumn(a: Matrix, j: i32, x: usize): void {
  const step = usize(a.stride) << 3;
  for (let to = a.at(0, j), end = x + (usize(a.rows) << 3); x < end; x += 8, to += step) store<f64>(to, load<f64>(x));
}

/** yₖ ← x[chosenₖ] for k < count. */
export function gather(y: usize, x: usize, chosen: Indices, count: i32): void {
  for (let k = 0; k < count; k++) setEntry(y, k, entry(x, chosen[k]));
}

/** B ← A[chosen, chosen], for as many of `chosen` as B has rows. */
export function gatherSquare(b: Matrix, a: Matrix, chosen: Indices): void {
  for (let i = 0; i < b.rows; i++) gather(b.row(i), a.row(chosen[i]), chosen, b.cols);
}

/** tr(A²) = Σ Aᵢⱼ Aⱼᵢ. */
export function traceOfSquare(a: Matrix): f64 {
  let total: f64 = 0;
  for (let top = 0; top < a.rows; top += TILE) total += bandTraceOfSquare(a, top);
  return total;
}

function bandTraceOfSquare(a: Matrix, top: i32): f64 {
  const step = usize(a.stride) << 3;
  let total: f64 = 0;
  for (let j = top; j < a.cols; j++) {
    let above = a.at(top, j);
    let part: f64 = j < top + TILE ? 0.5 * a.get(j, j) * a.get(j, j) : 0;
    for (let left = a.at(j, top), end = a.at(j, min(top + TILE, j)); left < end; left += 8, above += step) {
      part += load<f64>(left) * load<f64>(above);
    }
    total += part;
  }
  return 2 * total;
}
