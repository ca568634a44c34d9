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

/** The three windows. */
export class Profile {
  constructor(
    private readonly left: Window,
    private readonly middle: Window,
    private readonly right: Window,
    private readonly dimension: f64,
  ) {}

  /**
   * The p-value of the counts, for any density with one mode. It does not allow for the search. Without a valley,
   * the line itself could thin the middle to `allowance` of the sides.
   */
  plain(allowance: f64): f64 {
    const middle = this.middle;
    const lower = this.left.density < this.right.density ? this.left : this.right;
    const odds = (middle.width / lower.width) * allowance * (isNeck(middle, lower, this.dimension) ? 0.5 : 1);
    return binomialTail(middle.count, lower.count, odds);
  }

  /**
   * The same where the density's reciprocal is convex, as it is for every Student's t and every log-concave density.
   * The middle is then at least the harmonic mean of the sides.
   */
  harmonic(allowance: f64): f64 {
    const left = this.left.density;
    const right = this.right.density;
    return this.plain((allowance * 2 * max(left, right)) / (left + right));
  }
}

/** Two groups of places, the first to the left. */
export class Line {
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
   * Null if the groups leave no room for a valley. `spacings` are the logs of the rows' distances to their furthest
   * neighbours, in `dimension` dimensions.
   */
  profile(spacings: Vector, dimension: f64): Profile | null {
    const from = this.means[0] + this.reach(0);
    const to = this.means[1] - this.reach(1);
    if (!(from < to)) return null;
    // The groups' own tails lie at the ends of that stretch.
    const inset = (to - from) / 6;
    const middle = new Window(
      from + min(inset, 0.5 * this.spreads[0]),
      to - min(inset, 0.5 * this.spreads[1]),
      this.places,
      spacings,
    );
    return new Profile(this.peak(0, spacings), middle, this.peak(1, spacings), dimension);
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
