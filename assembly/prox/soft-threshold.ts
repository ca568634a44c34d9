import { pairBytes } from "../linalg/vector";

/** x moved into [−bound, bound]. */
export function clamp(x: f64, bound: f64): f64 {
  const upper = f64x2.splat(bound);
  return f64x2.extract_lane(clampPair(f64x2.splat(x), upper), 0);
}

/** `clamp` by lane. The pseudo-minimum is one instruction, where `min` and `max` branch on NaN. */
export function clampPair(x: v128, bound: v128): v128 {
  return f64x2.pmin(f64x2.pmax(x, f64x2.neg(bound)), bound);
}

/** The prox of t|·|. Inside the threshold it is +0, never −0. */
export function soft(x: f64, t: f64): f64 {
  return x - clamp(x, t);
}

/** y ← the prox of l1 ‖·‖₁ + (l2/2) ‖·‖² at x. y may be x. */
export function softThreshold(y: usize, x: usize, l1: f64, l2: f64, n: i32): void {
  const bound = f64x2.splat(l1);
  const shrink = 1 / (1 + l2);
  for (const end = x + pairBytes(n); x < end; x += 16, y += 16) {
    const pair = v128.load(x);
    v128.store(y, f64x2.mul(f64x2.sub(pair, clampPair(pair, bound)), f64x2.splat(shrink)));
  }
  if (n & 1) store<f64>(y, soft(load<f64>(x), l1) * shrink);
}
