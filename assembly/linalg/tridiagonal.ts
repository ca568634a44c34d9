// Householder reduction of a symmetric matrix: A = QTQᵀ with Q = H₀H₁⋯, Hₖ = I − vₖvₖᵀ.
import { mark, release } from "../memory/arena";
import { Matrix, newMatrix, scratchMatrix } from "../memory/matrix";
import { newVector, Vector } from "../memory/vector";
import { multiply, multiplyAdd, PLAIN, TRANSPOSE_B, UPPER } from "./product";
import { solveUpperTransposed } from "./triangular";
import { addLanes, addProduct, axpy, clear, combine, copy, dot, norm, pairBytes, scale } from "./vector";

/** The reflectors that are applied together, as one block. */
const BLOCK = 32;

/** Turns x into the v with (I − vvᵀ)x = βe₁, and returns β. */
function makeReflector(x: usize, n: i32): f64 {
  const first = load<f64>(x);
  const length = norm(x, n);
  // A has been scaled to entries of at most 1, so this much is far below its rounding error.
  if (n === 1 || length < 1e-100) {
    clear(x, n);
    return first;
  }
  const beta = -copysign(length, first);
  store<f64>(x, first - beta);
  scale(x, 1 / sqrt(length * (length + abs(first))), n);
  return beta;
}

/**
 * One pass over a row of the upper triangle, from its diagonal entry. Applies the pending update
 * A ← A − vwᵀ − wvᵀ, and adds the row's share of A·next to `product`.
 */
function updateAndMultiply(row: usize, v: usize, w: usize, next: usize, product: usize, n: i32): void {
  const vi = f64x2.splat(load<f64>(v));
  const wi = f64x2.splat(load<f64>(w));
  const xi = f64x2.splat(load<f64>(next));
  let total = f64x2.splat(0);
  const end = pairBytes(n);
  for (let k: usize = 0; k < end; k += 16) {
    const pair = f64x2.sub(v128.load(row + k), addProduct(f64x2.mul(vi, v128.load(w + k)), wi, v128.load(v + k)));
    v128.store(row + k, pair);
    total = addProduct(total, pair, v128.load(next + k));
    v128.store(product + k, addProduct(v128.load(product + k), pair, xi));
  }
  let rowTotal = addLanes(total);
  if (n & 1) {
    const value = load<f64>(row + end) - (load<f64>(v) * load<f64>(w + end) + load<f64>(w) * load<f64>(v + end));
    store<f64>(row + end, value);
    rowTotal += value * load<f64>(next + end);
    store<f64>(product + end, load<f64>(product + end) + value * load<f64>(next));
  }
  // The diagonal entry was counted both in its row and in its column.
  store<f64>(product, load<f64>(product) + rowTotal - load<f64>(row) * load<f64>(next));
}

/** Finds T from the upper triangle of A, and leaves vₖ in row k, right of the diagonal. */
export function tridiagonalize(a: Matrix, diagonal: Vector, offDiagonal: Vector): void {
  const n = a.rows;
  const start = mark();
  const v = newVector(n);
  const w = newVector(n);
  const product = newVector(n);
  for (let k = 0; k < n; k++) {
    axpy(a.at(k, k), -v[k], w.at(k), n - k);
    axpy(a.at(k, k), -w[k], v.at(k), n - k);
    diagonal[k] = a.get(k, k);
    const rest = n - k - 1;
    if (rest === 0) break;
    const next = a.at(k, k + 1);
    offDiagonal[k] = makeReflector(next, rest);
    clear(product.at(k + 1), rest);
    for (let i = k + 1; i < n; i++) updateAndMultiply(a.at(i, i), v.at(i), w.at(i), a.at(k, i), product.at(i), n - i);
    combine(w.at(k + 1), 1, product.at(k + 1), -0.5 * dot(next, product.at(k + 1), rest), next, rest);
    copy(v.at(k + 1), next, rest);
  }
  release(start);
}

/** Writes Qᵀ, from the reflectors that `tridiagonalize` left in A. */
export function formReflectors(qt: Matrix, a: Matrix): void {
  const n = a.rows;
  qt.clear();
  for (let i = 0; i < n; i++) qt.set(i, i, 1);
  for (let end = n - 1; end > 0; end -= BLOCK) {
    // With a block of reflectors as the rows of V, their product is I − VᵀR⁻¹V, where R is the upper
    // triangle of VVᵀ with a unit diagonal (Joffrain et al. 2006).
    const start = mark();
    const top = max(0, end - BLOCK);
    const count = end - top;
    const size = n - top - 1;
    const v = newMatrix(count, size);
    for (let k = 0; k < count; k++) copy(v.at(k, k), a.at(top + k, top + k + 1), size - k);
    const r = scratchMatrix(count, count);
    multiply(r, v, v, TRANSPOSE_B | UPPER);
    for (let k = 0; k < count; k++) r.set(k, k, 1);
    const trailing = qt.block(top + 1, top + 1, size, size);
    const projected = scratchMatrix(size, count);
    multiply(projected, trailing, v, TRANSPOSE_B);
    solveUpperTransposed(r, v);
    multiplyAdd(trailing, -1, projected, v, PLAIN);
    release(start);
  }
}
