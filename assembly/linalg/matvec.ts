// Matrix-vector products. Each takes four rows at a time, so the vector is loaded once for the four.
import { Matrix } from "../memory/matrix";
import { Indices } from "../memory/vector";
import { addLanes, addProduct, axpy, dot, entry, pairBytes, setEntry } from "./vector";

/** Σₖ wₖxₖ over four pairs. */
function weighFour(w0: v128, x0: v128, w1: v128, x1: v128, w2: v128, x2: v128, w3: v128, x3: v128): v128 {
  return f64x2.add(addProduct(f64x2.mul(w0, x0), w1, x1), addProduct(f64x2.mul(w2, x2), w3, x3));
}

/** y ← y + α Σₖ wₖ xₖ over the four rows x₀ … x₃. */
function addFourRows(y: usize, alpha: f64, w: usize, x0: usize, x1: usize, x2: usize, x3: usize, n: i32): void {
  const w0 = f64x2.splat(alpha * entry(w, 0));
  const w1 = f64x2.splat(alpha * entry(w, 1));
  const w2 = f64x2.splat(alpha * entry(w, 2));
  const w3 = f64x2.splat(alpha * entry(w, 3));
  let k: usize = 0;
  for (const end = usize(n & ~7) << 3; k < end; k += 64) {
    const to = y + k;
    const r0 = x0 + k;
    const r1 = x1 + k;
    const r2 = x2 + k;
    const r3 = x3 + k;
    const a = inline.always(weighFour(w0, v128.load(r0), w1, v128.load(r1), w2, v128.load(r2), w3, v128.load(r3)));
    v128.store(to, f64x2.add(v128.load(to), a));
    const b = inline.always(
      weighFour(w0, v128.load(r0, 16), w1, v128.load(r1, 16), w2, v128.load(r2, 16), w3, v128.load(r3, 16)),
    );
    v128.store(to, f64x2.add(v128.load(to, 16), b), 16);
    const c = inline.always(
      weighFour(w0, v128.load(r0, 32), w1, v128.load(r1, 32), w2, v128.load(r2, 32), w3, v128.load(r3, 32)),
    );
    v128.store(to, f64x2.add(v128.load(to, 32), c), 32);
    const d = inline.always(
      weighFour(w0, v128.load(r0, 48), w1, v128.load(r1, 48), w2, v128.load(r2, 48), w3, v128.load(r3, 48)),
    );
    v128.store(to, f64x2.add(v128.load(to, 48), d), 48);
  }
  for (const end = pairBytes(n); k < end; k += 16) {
    const pair = inline.always(
      weighFour(w0, v128.load(x0 + k), w1, v128.load(x1 + k), w2, v128.load(x2 + k), w3, v128.load(x3 + k)),
    );
    v128.store(y + k, f64x2.add(v128.load(y + k), pair));
  }
  if (!(n & 1)) return;
  const last = inline.always(
    weighFour(
      w0,
      v128.load64_zero(x0 + k),
      w1,
      v128.load64_zero(x1 + k),
      w2,
      v128.load64_zero(x2 + k),
      w3,
      v128.load64_zero(x3 + k),
    ),
  );
  store<f64>(y + k, load<f64>(y + k) + f64x2.extract_lane(last, 0));
}

/** y ← y + a₀x₀ + a₁x₁. */
function addTwoRows(y: usize, a0: f64, x0: usize, a1: f64, x1: usize, n: i32): void {
  const w0 = f64x2.splat(a0);
  const w1 = f64x2.splat(a1);
  for (const end = y + (usize(n & ~3) << 3); y < end; y += 32, x0 += 32, x1 += 32) {
    v128.store(y, addProduct(addProduct(v128.load(y), w0, v128.load(x0)), w1, v128.load(x1)));
    v128.store(y, addProduct(addProduct(v128.load(y, 16), w0, v128.load(x0, 16)), w1, v128.load(x1, 16)), 16);
  }
  for (const end = y + (usize(n & 3) << 3); y < end; y += 8, x0 += 8, x1 += 8) {
    store<f64>(y, load<f64>(y) + a0 * load<f64>(x0) + a1 * load<f64>(x1));
  }
}

/** y ← y + α Aᵀw: the rows of A, weighted by w. */
export function addRows(y: usize, alpha: f64, a: Matrix, w: usize): void {
  let i = 0;
  for (; i + 4 <= a.rows; i += 4, w += 32) {
    addFourRows(y, alpha, w, a.row(i), a.row(i + 1), a.row(i + 2), a.row(i + 3), a.cols);
  }
  if (a.rows & 2) addTwoRows(y, alpha * entry(w, 0), a.row(i), alpha * entry(w, 1), a.row(i + 1), a.cols);
  if (a.rows & 1) axpy(y, alpha * entry(w, a.rows & 2), a.row(a.rows - 1), a.cols);
}

/** y ← y + α Σₖ wₖ A[chosenₖ, ·] over k < count: the product with a sparse vector. */
export function addChosenRows(y: usize, alpha: f64, a: Matrix, chosen: Indices, w: usize, count: i32): void {
  let k = 0;
  for (; k + 4 <= count; k += 4, w += 32) {
    addFourRows(
      y,
      alpha,
      w,
      a.row(chosen[k]),
      a.row(chosen[k + 1]),
      a.row(chosen[k + 2]),
      a.row(chosen[k + 3]),
      a.cols,
    );
  }
  if (count & 2)
    addTwoRows(y, alpha * entry(w, 0), a.row(chosen[k]), alpha * entry(w, 1), a.row(chosen[k + 1]), a.cols);
  if (count & 1) axpy(y, alpha * entry(w, count & 2), a.row(chosen[count - 1]), a.cols);
}

/** yᵢ ← A[i, ·] x for the four rows from `i`. */
function dotFourRows(y: usize, a: Matrix, i: i32, x: usize): void {
  const r0 = a.row(i);
  const r1 = a.row(i + 1);
  const r2 = a.row(i + 2);
  const r3 = a.row(i + 3);
  let s0 = f64x2.splat(0);
  let s1 = s0;
  let s2 = s0;
  let s3 = s0;
  const end = pairBytes(a.cols);
  for (let k: usize = 0; k < end; k += 16) {
    const pair = v128.load(x + k);
    s0 = addProduct(s0, pair, v128.load(r0 + k));
    s1 = addProduct(s1, pair, v128.load(r1 + k));
    s2 = addProduct(s2, pair, v128.load(r2 + k));
    s3 = addProduct(s3, pair, v128.load(r3 + k));
  }
  if (a.cols & 1) {
    const last = v128.load64_zero(x + end);
    s0 = addProduct(s0, last, v128.load64_zero(r0 + end));
    s1 = addProduct(s1, last, v128.load64_zero(r1 + end));
    s2 = addProduct(s2, last, v128.load64_zero(r2 + end));
    s3 = addProduct(s3, last, v128.load64_zero(r3 + end));
  }
  setEntry(y, i, addLanes(s0));
  setEntry(y, i + 1, addLanes(s1));
  setEntry(y, i + 2, addLanes(s2));
  setEntry(y, i + 3, addLanes(s3));
}

/** y ← A x. */
export function dotRows(y: usize, a: Matrix, x: usize): void {
  let i = 0;
  for (; i + 4 <= a.rows; i += 4) dotFourRows(y, a, i, x);
  for (; i < a.rows; i++) setEntry(y, i, dot(a.row(i), x, a.cols));
}
