// Where a group has no data. Its curve runs on through such sites, so a region can appear there that rests on nothing.
import type { Problem } from "./problem.js";

/** For each group, the rows at which it has no data. */
export function missingRows({ y: { cols }, weights }: Problem): number[][] {
  const missing = Array.from({ length: cols }, (): number[] => []);
  for (let cell = 0; cell < weights.length; cell++) {
    if (weights[cell] === 0) missing[cell % cols].push(Math.floor(cell / cols));
  }
  return missing;
}
