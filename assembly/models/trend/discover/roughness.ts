// What neighbouring sites say of the noise, before anything is fitted: its size, and which sites are outliers.

import { maxAbs, sum } from "../../../linalg/vector";
import { Indices, newIndices, scratchVector, Vector } from "../../../memory/vector";
import { clamp } from "../../../prox/soft-threshold";
import { Series } from "../family/series";

/** The sites on each side of a running median. A run of more sites than this is a change, and not of outliers. */
const REACH = 3;
/** The median of |Z|. */
const NORMAL_MEDIAN = 0.6745;
/** The chance that Gaussian noise has any site called an outlier is below this. */
const FALSE_OUTLIER = 0.05;
/** Noise below this share of the data is lost in the rounding of the scans' normal equations. */
const FAINTEST = 1e-9;

/** Sorts the first `count` values by insertion, and returns their median. */
function medianOfFew(values: Vector, count: i32): f64 {
  for (let k = 1; k < count; k++) {
    const value = values[k];
    let place = k;
    for (; place > 0 && values[place - 1] > value; place--) values[place] = values[place - 1];
    values[place] = value;
  }
  return (values[(count - 1) / 2] + values[count / 2]) / 2;
}

export class Roughness {
  /** y, stabilised. */
  readonly values: Vector;
  /** A variance below which no fit is believed: that of rounding the data to their finest step. */
  leastVariance: f64 = 0;
  /** Each site's distance from the robust line through its neighbours, times √w. */
  readonly departures: Vector;
  private readonly few: Vector = scratchVector(2 * REACH + 1);
  private finestStep: f64 = Infinity;

  constructor(private readonly series: Series) {
    this.values = scratchVector(series.n);
    this.departures = scratchVector(series.n);
    for (let i = 0; i < series.n; i++) this.values[i] = series.family.stabilize(series.y[i]);
    for (let i = 0; i < series.n; i++) this.departures[i] = series.n > 1 ? this.departure(i, false) : 0;
    this.measureSteps();
  }

  /** Data without noise have few steps, so their mean square caps the variance of rounding. */
  private measureSteps(): void {
    const values = this.values;
    const weights = this.series.weights;
    const faintest = FAINTEST * max(maxAbs(values.data, values.length), 1);
    let squares: f64 = 0;
    let finest = Infinity;
    let lightest = Infinity;
    for (let i = 1; i < values.length; i++) {
      const root = sqrt(2 / (1 / weights[i] + 1 / weights[i - 1]));
      const step = abs(values[i] - values[i - 1]);
      const bend = i > 1 ? abs(values[i] - 2 * values[i - 1] + values[i - 2]) : 0;
      squares += root * step * root * step;
      lightest = min(lightest, root);
      if (step > faintest) finest = min(finest, root * step);
      if (bend > faintest) finest = min(finest, root * bend);
    }
    this.finestStep = finest;
    const rounding = min((finest * finest) / 12, squares / f64(2 * values.length));
    this.leastVariance = this.series.family.quadratic ? max(rounding, faintest * faintest * min(lightest, 1) ** 2) : 1;
  }

  /** The line has the median slope and level of the sites within reach, with site i or without. */
  private departure(i: i32, inclusive: bool): f64 {
    const t = this.series.t;
    const values = this.values;
    const few = this.few;
    const low = max(0, min(i - REACH, t.length - few.length));
    const high = min(low + few.length, t.length);
    // The slope between two sites that lie close together would be all noise.
    const spacing = (t[high - 1] - t[low]) / f64(high - low - 1);
    for (let j = low + 1; j < high; j++) few[j - low - 1] = (values[j] - values[j - 1]) / max(t[j] - t[j - 1], spacing);
    const slope = medianOfFew(few, high - low - 1);
    let count = 0;
    for (let j = low; j < high; j++) if (inclusive || j !== i) few[count++] = values[j] + slope * (t[i] - t[j]);
    return abs(values[i] - medianOfFew(few, count)) * sqrt(this.series.weights[i]);
  }

  /** The same distance from the line through two other sites. */
  private distanceFromLine(i: i32, near: i32, far: i32): f64 {
    const t = this.series.t;
    const values = this.values;
    if (far < 0 || far >= t.length) return Infinity;
    const line = values[near] + ((values[near] - values[far]) * (t[i] - t[near])) / (t[near] - t[far]);
    return abs(values[i] - line) * sqrt(this.series.weights[i]);
  }

  /** The mean departure of the sites within `reach` of one. For white noise it is about the standard deviation. */
  around(site: i32, reach: i32): f64 {
    const low = max(site - reach, 0);
    const count = min(site + reach + 1, this.series.n) - low;
    return sum(this.departures.at(low), count) / f64(count);
  }

  /** Steps cannot follow each value, since they have a least length, so they may be believed further. */
  leastVarianceAt(order: i32): f64 {
    return order === 0 && this.series.family.quadratic ? this.leastVariance / 4 : this.leastVariance;
  }

  /** A standard deviation that neither changes nor outliers inflate, given the median of `departures`. */
  spread(median: f64): f64 {
    return max(median / NORMAL_MEDIAN, sqrt(this.leastVariance));
  }

  /** The departure that makes an outlier. Where the data lie on a few levels, two levels are none. */
  private limit(deviation: f64): f64 {
    const levels = this.series.family.quadratic ? 2 * this.finestStep : 0;
    return max(sqrt(2 * Math.log(f64(this.series.n) / FALSE_OUTLIER)) * deviation, levels);
  }

  /**
   * 1 at each outlier, by Hampel's rule. A median that includes the site follows a step, and the tip of a corner is
   * spared because it continues the line on one side.
   */
  outliers(median: f64): Indices {
    const n = this.series.n;
    const flags = newIndices(n);
    const limit = this.limit(this.spread(median));
    for (let i = 0; n > 2 * REACH && i < n; i++) {
      if (this.departures[i] <= limit) continue;
      const departure = this.departure(i, true);
      const continuing = min(this.distanceFromLine(i, i - 1, i - 2), this.distanceFromLine(i, i + 1, i + 2));
      flags[i] = i32(departure > limit && continuing > departure / 4);
    }
    return flags;
  }

  /**
   * Clears the flags that a fit explains, and sets those of the sites that its noise does not, by their deviance
   * residuals. `doubts` are how far θ may be off at each site.
   */
  review(median: f64, flags: Indices, theta: Vector, doubts: Vector, variance: f64): void {
    const series = this.series;
    const family = series.family;
    const overall = this.limit(sqrt(variance));
    const local = min(this.limit(this.spread(median)), overall);
    for (let i = 0; i < series.n; i++) {
      const nearest = theta[i] + clamp(family.link(series.y[i]) - theta[i], doubts[i]);
      const residual = sqrt(2 * series.weights[i] * family.loss(series.y[i], nearest));
      flags[i] = i32(residual > (flags[i] ? local : overall));
    }
  }
}
