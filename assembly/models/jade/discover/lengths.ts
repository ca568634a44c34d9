// The intervals that are searched: 4, 6, 8, 12, … 256 sites long, each a quarter of its length on from the last.
// Every run of 4 to 256 sites shares most of itself with one, and there are only about three for each site.

export const LENGTHS = 13;
export const SHORTEST = 4;

export function lengthAt(scale: i32): i32 {
  return (scale & 1 ? 6 : SHORTEST) << (scale >> 1);
}

export function strideAt(scale: i32): i32 {
  return (lengthAt(scale) + 3) >> 2;
}

/** The intervals of one length in a window. The last one ends with the window. */
export function intervalsAt(scale: i32, sites: i32): i32 {
  const room = sites - lengthAt(scale);
  return room < 0 ? 0 : 1 + (room + strideAt(scale) - 1) / strideAt(scale);
}

/**
 * What is added to an interval's χ² to make its score. A window holds about 1/L as many intervals of length L, and a
 * χ² tail falls as exp(−χ²/2), so 2 log L gives every length the same share of the false findings.
 */
export function bonusAt(scale: i32): f64 {
  return 2 * Math.log(f64(lengthAt(scale)) / SHORTEST);
}
