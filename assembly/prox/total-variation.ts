// The exact minimiser of ½ Σ wᵢ (yᵢ − θᵢ)² + λ Σ |θᵢ₊₁ − θᵢ|, by dynamic programming in linear time.
//
// Let fᵢ(θ) be the least cost of the points up to i, given θᵢ = θ. Its derivative is piecewise linear and
// increasing, and passing to the next point clips it to [−λ, λ]. The two places where it is clipped bound
// θᵢ, which is otherwise equal to θᵢ₊₁. The breakpoints sit in a deque, and each enters and leaves it once.
import { entry, maxAbs, setEntry, sum } from "../linalg/vector";
import { mark, release } from "../memory/arena";
import { Matrix, scratchMatrix } from "../memory/matrix";
import { scratchVector } from "../memory/vector";

/** Records a breakpoint, and what the derivative's slope and intercept gain there from left to right. */
function setBreak(breaks: Matrix, k: i32, place: f64, slope: f64, intercept: f64): void {
  breaks.set(k, 0, place);
  breaks.set(k, 1, slope);
  breaks.set(k, 2, intercept);
}

/** θ ← the minimiser. Some weight must be positive; a point of weight zero takes its right neighbour's value. */
export function totalVariationProx(theta: usize, y: usize, weights: usize, lambda: f64, n: i32): void {
  const start = mark();
  const breaks = scratchMatrix(2 * n, 3);
  const uppers = scratchVector(n).fill(Infinity);
  // Beyond this bound the answer is constant, and a larger λ would only swamp the data in the sums.
  lambda = min(lambda, 2 * sum(weights, n) * maxAbs(y, n));
  let last = n - 1;
  while (entry(weights, last) === 0) last--;

  for (let i = 0, front = n, back = n - 1, clipped: f64 = 0; i <= last; i++) {
    const w = entry(weights, i);
    setEntry(theta, i, -Infinity);
    if (w === 0) continue;

    const level = i < last ? -lambda : 0;
    let slope = w;
    let intercept = -w * entry(y, i) - clipped;
    for (; front <= back && slope * breaks.get(front, 0) + intercept < level; front++) {
      slope += breaks.get(front, 1);
      intercept += breaks.get(front, 2);
    }
    setEntry(theta, i, (level - intercept) / slope);

    let rightSlope = w;
    let rightIntercept = -w * entry(y, i) + clipped;
    for (; front <= back && rightSlope * breaks.get(back, 0) + rightIntercept > lambda; back--) {
      rightSlope -= breaks.get(back, 1);
      rightIntercept -= breaks.get(back, 2);
    }
    uppers[i] = (lambda - rightIntercept) / rightSlope;

    setBreak(breaks, --front, entry(theta, i), slope, intercept + lambda);
    setBreak(breaks, ++back, uppers[i], -rightSlope, lambda - rightIntercept);
    clipped = lambda;
  }

  for (let i = n - 1, value = entry(theta, last); i >= 0; i--) {
    if (i < last && value > uppers[i]) value = uppers[i];
    else if (i < last && value < entry(theta, i)) value = entry(theta, i);
    setEntry(theta, i, value);
  }
  release(start);
}
