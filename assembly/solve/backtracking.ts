// The backtracking line search (Boyd and Vandenberghe 2004, algorithm 9.2).

/** What a problem supplies. */
export interface Line {
  /** Moves `length` along the line. True if the point is kept, as by Armijo's condition. */
  tryLength(length: f64): bool;
}

/** Tries `first`, and then `factor` times the last length, up to `tries` in all. Returns the length kept, or 0. */
export function backtrack<Problem extends Line>(line: Problem, first: f64, factor: f64, tries: i32): f64 {
  for (let k = 0, length = first; k < tries; k++, length *= factor) if (line.tryLength(length)) return length;
  return 0;
}
