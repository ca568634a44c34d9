// A = UᵀU for a symmetric positive definite A. U is upper triangular, so that in row-major storage
// every inner loop runs along a row.
import { mark, release } from "../memory/arena";
import { Matrix, scratchMatrix } from "../memory/matrix";
import { scratchVector } from "../memory/vector";
import { addRows } from "./matvec";
import { multiplyAdd, PLAIN, TRANSPOSE_A, TRANSPOSE_B, UPPER } from "./product";
import { mirrorUpper, setColumn, transpose } from "./rearrange";
import {
  LEAF,
  solveUpper,
  solveUpperTransposed,
  solveUpperTransposedVector,
  solveUpperVector,
  splitPoint,
} from "./triangular";
import { clear, copy, dot, scale } from "./vector";

/** The rows of the inverse that one pair of matrix products finds. */
const INVERSE_BAND = 64;

function factorByRows(a: Matrix): bool {
  const n = a.rows;
  const column = scratchVector(n);
  for (let i = 0; i < n; i++) {
    for (let k = 0; k < i; k++) column[k] = a.get(k, i);
    addRows(a.at(i, i), -1, a.block(0, i, i, n - i), column.data);
    const pivot = a.get(i, i);
    if (!(pivot > 0 && pivot < Infinity)) return false;
    scale(a.at(i, i), 1 / sqrt(pivot), n - i);
  }
  return true;
}

function factorByHalves(a: Matrix): bool {
  const h = splitPoint(a.rows);
  const rest = a.rows - h;
  const first = a.block(0, 0, h, h);
  const corner = a.block(0, h, h, rest);
  const last = a.block(h, h, rest, rest);
  if (!cholesky(first)) return false;
  solveUpperTransposed(first, corner);
  multiplyAdd(last, -1, corner, corner, TRANSPOSE_A | UPPER);
  return cholesky(last);
}

/** Overwrites the upper triangle of A with U, and never touches the lower. False unless A is positive definite. */
export function cholesky(a: Matrix): bool {
  const start = mark();
  const definite = a.rows <= 2 * LEAF ? factorByRows(a) : factorByHalves(a);
  release(start);
  return definite;
}

/** log det A, from its factor. */
export function choleskyLogDet(u: Matrix): f64 {
  let total: f64 = 0;
  for (let i = 0; i < u.rows; i++) total += Math.log(u.get(i, i));
  return 2 * total;
}

/** B ← A⁻¹B, from A's factor. */
export function choleskySolve(u: Matrix, b: Matrix): void {
  solveUpperTransposed(u, b);
  solveUpper(u, b);
}

/** x ← A⁻¹x, from A's factor. */
export function choleskySolveVector(u: Matrix, x: usize): void {
  solveUpperTransposedVector(u, x);
  solveUpperVector(u, x);
}

function invertByRows(u: Matrix): void {
  const n = u.rows;
  const t = scratchVector(n);
  for (let i = n - 1; i >= 0; i--) {
    const rest = n - i - 1;
    const row = u.at(i, i + 1);
    const reciprocal = 1 / u.get(i, i);
    copy(t.data, row, rest);
    clear(row, rest);
    addRows(row, -reciprocal, u.block(i + 1, i + 1, rest, rest), t.data);
    u.set(i, i, reciprocal * (reciprocal - dot(t.data, row, rest)));
    setColumn(u.block(i + 1, i, rest, 1), 0, row);
  }
}

/**
 * Overwrites the factor with the whole of Σ = A⁻¹, exactly symmetric. From the last band of rows
 * upward, with T = U₁₁⁻¹U₁₂:  Σ₁₂ = −TΣ₂₂  and  Σ₁₁ = (U₁₁ᵀU₁₁)⁻¹ − Σ₁₂Tᵀ.
 */
export function choleskyInvert(u: Matrix): void {
  const n = u.rows;
  const band = n > 4 * INVERSE_BAND ? INVERSE_BAND : LEAF;
  for (let end = n; end > 0; end -= band) {
    const start = mark();
    const top = max(0, end - band);
    const first = u.block(top, top, end - top, end - top);
    const corner = u.block(top, end, end - top, n - end);
    const t = scratchMatrix(corner.rows, corner.cols).copyFrom(corner);
    solveUpper(first, t);
    multiplyAdd(corner.clear(), -1, t, u.block(end, end, n - end, n - end), PLAIN);
    invertByRows(first);
    multiplyAdd(first, -1, corner, t, TRANSPOSE_B | UPPER);
    mirrorUpper(first);
    transpose(u.block(end, top, n - end, end - top), corner);
    release(start);
  }
}
