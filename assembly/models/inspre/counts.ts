// A shift in counts: the logarithm of the total observed, over the total that the controls' rates predict.

/** What a total of zero counts as, so that its logarithm is finite (Haldane 1956). */
export const HALF_COUNT = 0.5;

/** `expected`, or where the controls have no count at all, what half of one among them would predict. */
export function usableExpectation(expected: f64, size: f64, controlSize: f64): f64 {
  return expected > 0 ? expected : (HALF_COUNT * size) / controlSize;
}

/** A total of zero is no rise, however little was expected. */
export function logRatio(observed: f64, expected: f64): f64 {
  return Math.log((observed > 0 ? observed : min(HALF_COUNT, expected)) / expected);
}
