// A permutation null that is pooled over all candidates and all relabellings (Korthauer et al. 2019).
//
// It is a histogram of scores on a χ² scale, so the nulls of separate parts of the data add up exactly.
import { Indices, newIndices, scratchVector, Vector } from "../memory/vector";

/** Over one bin a χ² tail falls by 3%, which is the most by which binning raises a p-value. */
const BINS_PER_UNIT = 16;
/** The last bin holds every score from 256 up. */
const BINS = 256 * BINS_PER_UNIT + 1;
/** The tail is continued from the upper half of the null scores, and from no more than this many. */
const MOST_IN_TAIL: f64 = 50;
/** The mean of fewer excesses has a standard error of over a fifth. */
const FEWEST_IN_TAIL = 25;

function binOf(score: f64): i32 {
  return i32(min(max(score, 0) * BINS_PER_UNIT, f64(BINS - 1)));
}

export function newPooledNull(): Indices {
  return newIndices(BINS);
}

export function addToNull(histogram: Indices, score: f64): void {
  histogram[binOf(score)] += 1;
}

/** Whether it holds the scores for a tail, and as many below them. */
export function isNullUsable(histogram: Indices): bool {
  let count = 0;
  for (let bin = 0; bin < BINS && count < 2 * FEWEST_IN_TAIL; bin++) count += histogram[bin];
  return count >= 2 * FEWEST_IN_TAIL;
}

/**
 * For each score, the number of null scores that one relabelling is expected to put at or above it.
 *
 * A count cannot resolve less than one, so the tail is continued past the m highest null scores. Their excesses are
 * taken to be exponential, as those of χ² are, and to total S. Another excess then passes x with probability
 * (1 + x/S)⁻ᵐ, whatever the rate. The larger of that and the count is used.
 */
export function expectedAbove(histogram: Indices, relabellings: f64, scores: Vector): Vector {
  const expected = scratchVector(scores.length);
  const above = scratchVector(BINS);
  let count: f64 = 0;
  for (let bin = BINS - 1; bin >= 0; bin--) {
    count += histogram[bin];
    above[bin] = count;
  }
  let first = BINS - 1;
  while (first > 0 && above[first] < min(count / 2, MOST_IN_TAIL)) first--;
  let excess: f64 = 0;
  for (let bin = first; bin < BINS; bin++) excess += (f64(histogram[bin]) * (bin - first + 0.5)) / BINS_PER_UNIT;

  for (let k = 0; k < scores.length; k++) {
    const beyond = max(scores[k] - f64(first) / BINS_PER_UNIT, 0);
    const continued = above[first] * Math.pow(1 + beyond / excess, -above[first]);
    expected[k] = max(above[binOf(scores[k])], continued) / relabellings;
  }
  return expected;
}
