// The entry-by-entry steps of descent under an ℓ₁ penalty. They treat every entry as penalised, and
// take whole pairs, so each matrix must come from `pairedMatrix`.
import { Matrix } from "../../memory/matrix";
import { newVector } from "../../memory/vector";
import { clampPair } from "../../prox/soft-threshold";

/** A square matrix of zeros, followed by one more. */
export function pairedMatrix(d: i32): Matrix {
  return Matrix.over(newVector(d * d + 1), d, d);
}

function isZero(x: v128): v128 {
  return f64x2.eq(x, f64x2.splat(0));
}

/** `subgradient` ← the least subgradient at V of f + λ‖·‖₁, where G is the gradient of f. */
export function leastSubgradient(subgradient: Matrix, g: Matrix, v: Matrix, lambda: f64): void {
  const bound = f64x2.splat(lambda);
  for (let k: usize = 0, end = usize(v.size) << 3; k < end; k += 16) {
    const gradient = v128.load(g.data + k);
    const value = v128.load(v.data + k);
    const signed = v128.or(bound, v128.and(value, f64x2.splat(-0)));
    const opposed = f64x2.neg(clampPair(gradient, bound));
    v128.store(subgradient.data + k, f64x2.add(gradient, v128.bitselect(opposed, signed, isZero(value))));
  }
}

/** X ← αX where V is free to move, and 0 where the penalty holds it at zero. */
export function keepFree(x: Matrix, alpha: f64, v: Matrix, subgradient: Matrix): void {
  const factor = f64x2.splat(alpha);
  for (let k: usize = 0, end = usize(v.size) << 3; k < end; k += 16) {
    const held = isZero(v128.or(v128.load(v.data + k), v128.load(subgradient.data + k)));
    v128.store(x.data + k, v128.andnot(f64x2.mul(factor, v128.load(x.data + k)), held));
  }
}

/** V ← from − t · direction, but 0 where that would change an entry's sign, or leave zero uphill. */
export function stepInOrthant(v: Matrix, from: Matrix, t: f64, direction: Matrix, subgradient: Matrix): void {
  const length = f64x2.splat(t);
  for (let k: usize = 0, end = usize(v.size) << 3; k < end; k += 16) {
    const before = v128.load(from.data + k);
    const after = f64x2.sub(before, f64x2.mul(length, v128.load(direction.data + k)));
    const side = v128.bitselect(f64x2.neg(v128.load(subgradient.data + k)), before, isZero(before));
    v128.store(v.data + k, v128.andnot(after, f64x2.lt(f64x2.mul(after, side), f64x2.splat(0))));
  }
}

/** Y ← G − Y where the step S moved, and 0 elsewhere. */
export function changeAlong(y: Matrix, g: Matrix, s: Matrix): void {
  for (let k: usize = 0, end = usize(y.size) << 3; k < end; k += 16) {
    const change = f64x2.sub(v128.load(g.data + k), v128.load(y.data + k));
    v128.store(y.data + k, v128.andnot(change, isZero(v128.load(s.data + k))));
  }
}
