// Correlations of data with blanks, which are NaN, and of ranks. Each variable is a row here.
import { normalQuantile } from "../../infer/tails";
import { cholesky } from "../../linalg/cholesky";
import { multiplyAdd, TRANSPOSE_B, UPPER } from "../../linalg/product";
import { mirrorUpper } from "../../linalg/rearrange";
import { ascendingOrder } from "../../linalg/sort";
import { copy, entry, setEntry } from "../../linalg/vector";
import { mark, release } from "../../memory/arena";
import { Matrix, scratchMatrix } from "../../memory/matrix";
import { Indices, newSpan, scratchVector, Vector } from "../../memory/vector";

/** Two points always lie on a line. */
const FEWEST_SHARED = 3;
/** An eigenvalue of a correlation matrix may fall this far below zero when its entries are rounded to six digits. */
const ROUNDED_EIGENVALUE = 1e-4;

/** The positions of x's values from the smallest up, with the blanks last. */
function orderOf(x: usize, n: i32): Indices {
  const keys = scratchVector(n);
  for (let k = 0; k < n; k++) keys[k] = isNaN(entry(x, k)) ? Infinity : entry(x, k);
  return ascendingOrder(keys, n);
}

/** Ranks x among the positions at which `other` has a value too, and leaves the rest blank. Ties share their mean. */
function rankShared(ranks: usize, x: usize, order: Indices, other: usize): void {
  const n = order.length;
  for (let first = 0, below = 0, end = 0; first < n; first = end) {
    const value = entry(x, order[first]);
    let tied = 0;
    for (end = first; end < n && (end === first || entry(x, order[end]) === value); end++) {
      tied += i32(!isNaN(entry(other, order[end])));
    }
    for (let k = first; k < end; k++) setEntry(ranks, order[k], isNaN(value) ? NaN : below + 0.5 * (tied + 1));
    below += tied;
  }
}

/** Replaces each row's values by their ranks. */
export function rankRows(x: Matrix): void {
  for (let j = 0; j < x.rows; j++) {
    const start = mark();
    const ranks = scratchVector(x.cols);
    rankShared(ranks.data, x.row(j), orderOf(x.row(j), x.cols), x.row(j));
    copy(x.row(j), ranks.data, x.cols);
    release(start);
  }
}

/** Replaces each row's ranks by van der Waerden's scores: the Gaussian quantiles at rank / (n + 1). */
export function scoreRanks(x: Matrix): void {
  for (let j = 0; j < x.rows; j++) {
    let count: f64 = 0;
    for (let k = 0; k < x.cols; k++) if (!isNaN(x.get(j, k))) count++;
    for (let k = 0; k < x.cols; k++) if (!isNaN(x.get(j, k))) x.set(j, k, normalQuantile(x.get(j, k) / (count + 1)));
  }
}

/** Gives each row's values the mean 0 and the variance 1. A constant row becomes zeros, and has the deviation 0. */
export function standardizeRows(x: Matrix, means: Vector, deviations: Vector): void {
  for (let j = 0; j < x.rows; j++) {
    let origin: f64 = NaN;
    let count: f64 = 0;
    let sum: f64 = 0;
    for (let k = 0; k < x.cols; k++) {
      if (isNaN(x.get(j, k))) continue;
      if (count++ === 0) origin = x.get(j, k);
      sum += x.get(j, k) - origin;
    }
    let squares: f64 = 0;
    for (let k = 0; k < x.cols; k++) {
      const centered = x.get(j, k) - origin - sum / count;
      x.set(j, k, centered);
      if (!isNaN(centered)) squares += centered * centered;
    }
    means[j] = count > 0 ? origin + sum / count : 0;
    deviations[j] = count > 0 ? sqrt(squares / count) : 0;
    for (let k = 0; deviations[j] > 0 && k < x.cols; k++) x.set(j, k, x.get(j, k) / deviations[j]);
  }
}

/** Writes entry (i, j) of R and of `counts` from the positions that x and y share: 0 in both if they tell nothing. */
function correlateShared(r: Matrix, counts: Matrix, i: i32, j: i32, x: usize, y: usize, n: i32): void {
  // Sums about the first shared point make a constant's squares exactly zero.
  let first = 0;
  while (first < n - 1 && isNaN(entry(x, first) + entry(y, first))) first++;
  let count: f64 = 0;
  let sumX: f64 = 0;
  let sumY: f64 = 0;
  let xx: f64 = 0;
  let yy: f64 = 0;
  let xy: f64 = 0;
  for (let k = first; k < n; k++) {
    const a = entry(x, k) - entry(x, first);
    const b = entry(y, k) - entry(y, first);
    if (isNaN(a + b)) continue;
    count++;
    sumX += a;
    sumY += b;
    xx += a * a;
    yy += b * b;
    xy += a * b;
  }
  const spread = sqrt((xx - (sumX * sumX) / count) * (yy - (sumY * sumY) / count));
  const known = count >= FEWEST_SHARED && spread > 0;
  r.set(i, j, known ? max<f64>(-1, min((xy - (sumX * sumY) / count) / spread, 1)) : 0);
  counts.set(i, j, known ? count : 0);
}

function correlatePairwise(r: Matrix, counts: Matrix, x: Matrix, ranked: bool): void {
  const n = x.cols;
  const orders = newSpan<Indices>(x.rows);
  const ranks = scratchMatrix(2, n);
  for (let j = 0; ranked && j < x.rows; j++) orders[j] = orderOf(x.row(j), n);
  for (let i = 0; i < x.rows; i++) {
    for (let j = i; j < x.rows; j++) {
      if (ranked) {
        rankShared(ranks.row(0), x.row(i), orders[i], x.row(j));
        rankShared(ranks.row(1), x.row(j), orders[j], x.row(i));
      }
      correlateShared(r, counts, i, j, ranked ? ranks.row(0) : x.row(i), ranked ? ranks.row(1) : x.row(j), n);
    }
  }
  mirrorUpper(counts);
}

/**
 * R ← the correlations of standardised rows. With `counts` they may have blanks, and each pair uses the positions
 * that it shares. Rows of ranks give 2 sin(πρ/6) of Spearman's ρ (Liu et al. 2012).
 */
export function correlate(r: Matrix, counts: Matrix | null, x: Matrix, ranked: bool): void {
  const start = mark();
  if (counts) correlatePairwise(r, counts, x, ranked);
  else multiplyAdd(r.clear(), 1 / f64(x.cols), x, x, TRANSPOSE_B | UPPER);
  for (let i = 0; i < r.rows; i++) {
    r.set(i, i, nearest(r.get(i, i)));
    for (let j = i + 1; ranked && j < r.cols; j++) r.set(i, j, 2 * Math.sin((Math.PI / 6) * r.get(i, j)));
  }
  mirrorUpper(r);
  release(start);
}

/** The largest mean fourth power among the standardised rows that have more than two values. */
export function largestKurtosis(x: Matrix): f64 {
  let largest: f64 = 0;
  for (let j = 0; j < x.rows; j++) {
    let count: f64 = 0;
    let cubes: f64 = 0;
    let fourths: f64 = 0;
    for (let k = 0; k < x.cols; k++) {
      const value = x.get(j, k);
      if (isNaN(value)) continue;
      count++;
      cubes += value * value * value;
      fourths += value * value * value * value;
    }
    // Kurtosis is at least skewness² + 1, with equality only for two values, which ranks would not change.
    const kurtosis = fourths / count;
    if (kurtosis > (1 + 1e-9) * ((cubes / count) * (cubes / count) + 1)) largest = max(largest, kurtosis);
  }
  return largest;
}

/** Whether a symmetric S has an eigenvalue that is negative by more than rounding. Spoils S. */
export function isIndefinite(s: Matrix): bool {
  for (let j = 0; j < s.rows; j++) s.set(j, j, s.get(j, j) > 0 ? (1 + ROUNDED_EIGENVALUE) * s.get(j, j) : 1);
  return !cholesky(s);
}
