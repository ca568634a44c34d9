// Where the default grid starts. Often no λ makes R zero: ΩB = 0 is impossible for Ω ≻ 0. But R is
// about as sparse as it gets once λ|Rᵢⱼ| passes 1 for the large entries, since the penalty then
// outweighs the log-determinant. With Ω = D² the inverse of S's diagonal, a large entry is about the
// norm of a row of AD times the largest entry in a row of BᵀD, or the reverse if that is less.
import { Vector } from "../../memory/vector";
import { ShrinkProblem } from "./problem";

const SATURATION = 2;

/** The mean of 1/x, which leans to the rows that need the strongest penalty. A zero row needs none. */
function meanReciprocal(sizes: Vector): f64 {
  let total: f64 = 0;
  let count = 0;
  for (let i = 0; i < sizes.length; i++) {
    if (sizes[i] === 0) continue;
    total += 1 / sizes[i];
    count++;
  }
  return total / max(count, 1);
}

export function shrinkLambdaMax(problem: ShrinkProblem): f64 {
  const left = problem.left;
  const right = problem.right;
  const d = problem.units;
  const first = meanReciprocal(left.rowNorms(d)) * meanReciprocal(right.rowMaxima(d));
  const second = meanReciprocal(left.rowMaxima(d)) * meanReciprocal(right.rowNorms(d));
  return min(SATURATION * max(first, second), f64.MAX_VALUE / 8);
}
