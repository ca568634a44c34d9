// Whether the density falls between two groups on a line.
//
// The places are counted in three windows: one about each group's mean, and one between those. A density with one
// mode, of whatever skew or tails, is at least as high in the middle as at the lower side. Given the places in those
// two windows, the middle's count is then at least binomial, with the odds of their widths.
import { incompleteBeta } from "../../../infer/special";
import { studentTails } from "../../../infer/tails";
import { Indices, newVector, Vector } from "../../../memory/vector";

/** A normal density is above half its peak within this many standard deviations: √(2 log 2). */
const HALF_PEAK = 1.1774100225154747;
/** A place further out than this many standard deviations moves its group no more than one that is just so far. */
const REACH: f64 = 3;

/** P(X ≤ count) for X binomial, on count + others trials with these odds. */
function binomialTail(count: f64, others: f64, odds: f64): f64 {
  return others === 0 ? 1 : incompleteBeta(others, count + 1, 1 / (1 + odds), odds / (1 + odds));
}

/** The places between two ends, and the mean of their `spacings`. */
class Window {
  count: f64 = 0;
  readonly width: f64;
  spacing: f64 = 0;
  private squares: f64 = 0;

  constructor(low: f64, high: f64, places: Vector, spacings: Vector) {
    this.width = high - low;
    for (let k = 0; k < places.length; k++) {
      if (!(places[k] >= low && places[k] <= high)) continue;
      const deviation = spacings[k] - this.spacing;
      this.spacing += deviation / ++this.count;
      this.squares += deviation * (spacings[k] - this.spacing);
    }
  }

  get density(): f64 {
    return this.count / this.width;
  }

  /** The squared standard error of `spacing`. */
  get error(): f64 {
    return this.squares / (this.count * (this.count - 1));
  }
}

export class Line {
  /** The p-value of the counts, for any density with one mode. It does not allow for the search. */
  plain: f64 = 1;
  /**
   * The same where the density's reciprocal is convex, as it is for every Student's t and every log-concave density.
   * The middle is then at least the harmonic mean of the sides.
   */
  harmonic: f64 = 1;
  private readonly sizes: Vector = newVector(2);
  private readonly means: Vector = newVector(2);
  private readonly spreads: Vector = newVector(2).fill(Infinity);

  constructor(
    private readonly places: Vector,
    sides: Indices,
  ) {
    for (let k = 0; k < sides.length; k++) this.sizes[sides[k]] += 1;
    for (let pass = 0; pass < 3; pass++) this.measure(sides);
  }

  /** Finds the groups' means and spreads, with each place drawn in to `REACH` times the last spread. */
  private measure(sides: Indices): void {
    const near = newVector(sides.length);
    for (let k = 0; k < near.length; k++) {
      const mean = this.means[sides[k]];
      const limit = REACH * this.spreads[sides[k]];
      near[k] = min(max(this.places[k], mean - limit), mean + limit);
    }
    const means = this.means.fill(0);
    const spreads = this.spreads.fill(0);
    for (let k = 0; k < near.length; k++) means[sides[k]] += near[k] / this.sizes[sides[k]];
    for (let k = 0; k < near.length; k++) spreads[sides[k]] += (near[k] - means[sides[k]]) ** 2;
    // A few places can lie close by chance, so each group counts one more, a quarter of the way to the other.
    const extra = 0.25 * (means[1] - means[0]);
    for (let g = 0; g < 2; g++) spreads[g] = sqrt((spreads[g] + extra * extra) / this.sizes[g]);
  }

  /**
   * Sets the p-values. Without a valley, the line itself could thin the middle to `allowance` of the sides.
   * `spacings` are the logs of the rows' distances to their furthest neighbours, in `dimension` dimensions.
   */
  count(allowance: f64, spacings: Vector, dimension: f64): Line {
    const from = this.means[0] + this.reach(0);
    const to = this.means[1] - this.reach(1);
    if (!(from < to)) return this;
    // The groups' own tails lie at the ends of that stretch.
    const inset = (to - from) / 6;
    const middle = new Window(
      from + min(inset, 0.5 * this.spreads[0]),
      to - min(inset, 0.5 * this.spreads[1]),
      this.places,
      spacings,
    );
    const left = this.peak(0, spacings);
    const right = this.peak(1, spacings);
    const lower = left.density < right.density ? left : right;
    const odds = (middle.width / lower.width) * allowance * (isNeck(middle, lower, dimension) ? 0.5 : 1);
    const harmonic = (2 * max(left.density, right.density)) / (left.density + right.density);
    this.plain = binomialTail(middle.count, lower.count, odds);
    this.harmonic = binomialTail(middle.count, lower.count, harmonic * odds);
    return this;
  }

  /**
   * The p-value of the distance between the means over the sum of the spreads. Wherever a flat density is cut that is
   * √3, and a peaked one gives less. A flat stretch of n places and of share w of the whole has relative variances of
   * w²/3n for the distance and w²/5n for the sum.
   */
  separation(): f64 {
    const spreads = this.spreads;
    const total = spreads[0] + spreads[1];
    const excess = Math.log((this.means[1] - this.means[0]) / total / sqrt(3.0));
    const variance = (8.0 / 15) * (spreads[0] ** 2 / this.sizes[0] + spreads[1] ** 2 / this.sizes[1]);
    return excess > 0 ? 0.5 * studentTails((excess * total) / sqrt(variance), this.places.length - 2) : 1;
  }

  /** How far from its mean a group, if normal, would fall to half of the lower peak. */
  private reach(g: i32): f64 {
    const lowerPeak = min(this.sizes[0] / this.spreads[0], this.sizes[1] / this.spreads[1]);
    return this.spreads[g] * sqrt(2 * Math.log((2 * this.sizes[g]) / this.spreads[g] / lowerPeak));
  }

  private peak(g: i32, spacings: Vector): Window {
    const half = HALF_PEAK * this.spreads[g];
    return new Window(this.means[g] - half, this.means[g] + half, this.places, spacings);
  }
}

/**
 * Whether the middle holds fewer rows, though they are packed as closely: a bend or a narrowing, which must halve
 * the count to be a valley. A density goes as the spacing to the power of minus the dimension.
 */
function isNeck(middle: Window, side: Window, dimension: f64): bool {
  const depth = Math.log(side.density / middle.density);
  const thinning = dimension * (middle.spacing - side.spacing);
  return thinning < 0.5 * depth && depth - thinning > 2 * dimension * sqrt(middle.error + side.error);
}

/** The p-value of a valley in one column between two of its values, in windows half as wide as they are apart. */
export function testGap(column: Vector, low: f64, high: f64): f64 {
  const counts = newVector(3);
  for (let i = 0; i < column.length; i++) {
    const window = floor((2 * (column[i] - low)) / (high - low) + 0.5);
    if (window >= 0 && window < 3) counts[i32(window)] += 1;
  }
  return binomialTail(counts[1], min(counts[0], counts[2]), 1);
}
