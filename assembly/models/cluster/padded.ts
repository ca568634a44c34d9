// Kernels on rows that are padded to a whole number of SIMD pairs. On the short rows that are usual, they are quicker
// than those of linalg/vector.ts.
import { addLanes, addProduct, pairBytes } from "../../linalg/vector";
import { Matrix } from "../../memory/matrix";
import { Vector } from "../../memory/vector";

/** ‖x‖². */
export function squaredNorm(x: usize, width: i32): f64 {
  let total = f64x2.splat(0);
  for (const end = x + pairBytes(width); x < end; x += 16) total = addProduct(total, v128.load(x), v128.load(x));
  return addLanes(total);
}

/** Writes the squared norm of each column. */
export function columnSquares(squares: Vector, x: Matrix): Vector {
  const bytes = usize(x.cols) << 3;
  let i = 0;
  squares.fill(0);
  for (; i + 4 <= x.rows; i += 4) {
    for (let to = squares.data, from = x.row(i), end = to + bytes; to < end; to += 16, from += 16) {
      const a = v128.load(from);
      const b = v128.load(from + bytes);
      const c = v128.load(from + 2 * bytes);
      const d = v128.load(from + 3 * bytes);
      const sum = f64x2.add(addProduct(f64x2.mul(a, a), b, b), addProduct(f64x2.mul(c, c), d, d));
      v128.store(to, f64x2.add(v128.load(to), sum));
    }
  }
  for (; i < x.rows; i++) addProducts(squares, 1, x.row(i), x.row(i));
  return squares;
}

/** totals ← totals + α (x ∘ y). */
export function addProducts(totals: Vector, alpha: f64, x: usize, y: usize): void {
  const factor = f64x2.splat(alpha);
  for (let to = totals.data, end = totals.at(totals.length); to < end; to += 16, x += 16, y += 16) {
    v128.store(to, addProduct(v128.load(to), f64x2.mul(factor, v128.load(x)), v128.load(y)));
  }
}

/** y ← a·y + b·x. */
export function mix(y: usize, a: f64, b: f64, x: usize, width: i32): void {
  for (const end = y + pairBytes(width); y < end; y += 16, x += 16) {
    v128.store(y, addProduct(f64x2.mul(f64x2.splat(a), v128.load(y)), f64x2.splat(b), v128.load(x)));
  }
}

/** In both lanes, the factor that moves a point into a ball. The lanes of `squares` add up to its squared norm. */
export function intoBall(squares: v128, radius: f64): v128 {
  const total = f64x2.add(squares, v128.shuffle<f64>(squares, squares, 1, 0));
  if (f64x2.extract_lane(total, 0) <= radius * radius) return f64x2.splat(1);
  return f64x2.div(f64x2.splat(radius), f64x2.sqrt(total));
}
