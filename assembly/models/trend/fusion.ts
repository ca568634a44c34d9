// Makes fused cells exactly equal. A solve leaves them apart by rounding, and each step from one curve's values
// to another's costs λ times that much. So cells as close as the fused ones are joined too, which keeps a shared
// stretch in one piece, and the curve with the largest λ gives its value to the rest.
import { mark, release } from "../../memory/arena";
import { Indices, newIndices, newVector, Span, Vector } from "../../memory/vector";
import { TrendProblem } from "./problem";

/** Cells further apart than this are not so by rounding. */
const MAX_DRIFT = 1e-11;

/** `held` marks the rows of the pairs that are fused. */
export function equalizeFused(problem: TrendProblem, theta: Vector, held: Span<u8>): void {
  const n = problem.sample.n;
  const groups = problem.sample.groups;
  const start = mark();
  const drifts = newVector(problem.excess.length);
  const leaders = newIndices(groups);
  for (let j = 0, block = groups; j < groups; j++) {
    for (let l = j + 1; l < groups; l++, block++) {
      for (let i = 0; i < n; i++) {
        if (held[block * n + i]) drifts[block] = max(drifts[block], abs(theta[j * n + i] - theta[l * n + i]));
      }
      drifts[block] = min(2 * drifts[block], MAX_DRIFT);
    }
  }

  for (let i = 0; groups > 1 && i < n; i++) {
    for (let g = 0; g < groups; g++) leaders[g] = g;
    for (let j = 0, block = groups; j < groups; j++) {
      for (let l = j + 1; l < groups; l++, block++) {
        const close = abs(theta[j * n + i] - theta[l * n + i]) <= drifts[block];
        if (close || held[block * n + i]) join(problem, leaders, leaders[j], leaders[l]);
      }
    }
    for (let g = 0; g < groups; g++) theta[g * n + i] = theta[leaders[g] * n + i];
  }
  release(start);
}

function join(problem: TrendProblem, leaders: Indices, a: i32, b: i32): void {
  if (a === b) return;
  const n = problem.sample.n;
  const first = min(a, b);
  const second = max(a, b);
  const leader = problem.bounds[second * n] > problem.bounds[first * n] ? second : first;
  for (let g = 0; g < leaders.length; g++) if (leaders[g] === a || leaders[g] === b) leaders[g] = leader;
}
