import { clear, norm, scale } from "../linalg/vector";

/** What the prox of t‖·‖ multiplies a vector of this norm by. */
export function shrinkage(length: f64, t: f64): f64 {
  return length > t ? 1 - t / length : 0;
}

/** x ← the prox of t‖·‖ at x. Returns the new norm, which is 0 exactly when x has become zero. */
export function groupShrink(x: usize, t: f64, n: i32): f64 {
  const length = norm(x, n);
  if (length <= t) {
    clear(x, n);
    return 0;
  }
  scale(x, shrinkage(length, t), n);
  return length - t;
}
