import { clear, norm, scale } from "../linalg/vector";

/** x ← the prox of t‖·‖ at x. Returns the new norm, which is 0 exactly when x has become zero. */
export function groupShrink(x: usize, t: f64, n: i32): f64 {
  const length = norm(x, n);
  if (length <= t) {
    clear(x, n);
    return 0;
  }
  scale(x, 1 - t / length, n);
  return length - t;
}
