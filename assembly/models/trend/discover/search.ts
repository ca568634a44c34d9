// The steps of the search for changes at one order: nominating knots, weighing one, and measuring the noise.

import { fisherTail } from "../../../infer/tails";
import { scale } from "../../../linalg/vector";
import { mark, release } from "../../../memory/arena";
import { Indices, newIndices, newVector, Vector } from "../../../memory/vector";
import { Series } from "../family/series";
import { Spline } from "../family/spline";
import { Roughness } from "./roughness";
import { Scan } from "./scan";

/** 95% points of twice the log-likelihood ratio: for a step's place (Siegmund 1988), and χ²₁ for a corner's. */
const STEP_CRITICAL = 7.35;
const CORNER_CRITICAL = 3.84;

/** The sites on each side of a knot that measure the noise around it, to about 15%. */
const LEAST_REACH = 12;

/** The five-point Gauss-Hermite rule for a standard normal. */
const NODES: StaticArray<f64> = [-2.85697, -1.355626, 0, 1.355626, 2.85697];
const MASSES: StaticArray<f64> = [0.011257, 0.222076, 0.533334, 0.222076, 0.011257];

/** What AR(1) noise multiplies the variance of a long sum by. */
function inflation(rho: f64): f64 {
  return (1 + rho) / (1 - rho);
}

/** The squared normal deviate that is as rare as a squared statistic of that skewness, by Wilson and Hilferty's cube root. */
function normalized(statistic: f64, skewness: f64): f64 {
  const root = Math.cbrt(1 + (skewness * sqrt(statistic)) / 2);
  return min(((3 * sqrt(statistic)) / (root * root + root + 1) + skewness / 6) ** 2, statistic);
}

export class Search {
  /** The best knot of the stretch last weighed, and what it takes from the deviance once the noise is whitened. */
  knot: i32 = 0;
  gain: f64 = 0;
  /** The dispersion that is left in that stretch. */
  private dispersion: f64 = 0;
  private readonly scan: Scan;

  constructor(
    private readonly series: Series,
    private readonly roughness: Roughness,
    private readonly order: i32,
    margin: i32,
  ) {
    this.scan = new Scan(series.t, order, margin);
  }

  /**
   * Marks in `taken` the best row of each stretch of `width` sites that has none yet, if it gains more than `threshold`
   * in the stabilised data. The stretches overlap by half. From narrow to wide, that is narrowest-over-threshold detection
   * (Baranowski, Chen and Fryzlewicz 2019) on seeded intervals (Kovács et al. 2023).
   */
  nominate(taken: Indices, width: i32, threshold: f64): void {
    const n = this.series.n;
    const count = min(width, n);
    for (let first = 0; first + count / 2 < n; first += count / 2) {
      const low = min(first, n - count);
      let open = true;
      for (let r = low; open && r < low + count - this.order - 1; r++) open = taken[r] === 0;
      if (!open) continue;
      this.scan.run(low, count, this.roughness.values.at(low), this.series.weights.at(low), 0);
      if (this.scan.gain > threshold) taken[low + this.scan.best] = 1;
    }
  }

  /** Finds the best knot for the sites from `low` to below `high`, against one polynomial through them. */
  weigh(low: i32, high: i32, rho: f64): void {
    const series = this.series;
    const scan = this.scan;
    if (series.family.quadratic) {
      scan.run(low, high - low, series.y.at(low), series.weights.at(low), rho);
      this.knot = low + scan.best;
      this.gain = scan.gain;
      this.dispersion = (scan.residualSquares - scan.gain) / f64(max(scan.rows - 1, 1));
      return;
    }
    // The score statistic places the knot, a Gauss-Newton step moves a corner, and the likelihood ratio is its gain.
    const start = mark();
    const without = new Spline(series, this.order, low, high, newIndices(0)).fit();
    let best = this.knottedNear(without, low, high);
    const first = this.knot;
    if (this.order > 0) {
      const moved = this.knottedNear(best, low, high);
      if (moved.loss < best.loss) best = moved;
      else this.knot = first;
    }
    this.gain = (2 * max(without.loss - best.loss, 0)) / inflation(rho);
    this.dispersion = (2 * best.loss) / f64(max(scan.rows - 1, 1));
    const toRatio = this.order === 0 && scan.gain > 0 ? this.gain / scan.gain : 1 / inflation(rho);
    scale(scan.gains.data, toRatio, scan.rows);
    release(start);
  }

  /** The fit with the knot that is best by the quadratic model of the loss at `near`. */
  private knottedNear(near: Spline, low: i32, high: i32): Spline {
    this.scan.run(low, high - low, near.workingData().data, near.weights.data, 0);
    this.knot = low + this.scan.best;
    return new Spline(this.series, this.order, low, high, newIndices(1).fill(this.knot)).fit();
  }

  /**
   * The chance that any row of the last scan has a larger squared Student's t. It is at most that of the first row in
   * each half, plus the expected number of crossings along the arc (Hotelling 1939; Hunter 1976).
   */
  private tail(statistic: f64, df: f64): f64 {
    const single = fisherTail(statistic, 1, df);
    const crossings = (this.scan.arc / Math.PI) * Math.pow(1 + statistic / df, -df / 2);
    return min(min(2 * single + crossings, f64(this.scan.rows) * single), 1);
  }

  /**
   * Tests a stretch for a knot anywhere in it. Returns the p-value, the best row, and the ends of its 95% interval.
   *
   * `df` are the noise's degrees of freedom. ρ is an estimate, so the p-value is averaged over its sampling error, which
   * is about normal in Fisher's z and in the statistic's logarithm.
   * Whitening lets one wild innovation pass for a step, so the change must show without whitening too.
   */
  test(low: i32, high: i32, variance: f64, rho: f64, df: f64, skewness: f64): Vector {
    const scan = this.scan;
    const error = 1 / sqrt(df * (1 - rho * rho));
    const raised = Math.tanh(Math.atanh(rho) + min(error, 1));
    this.weigh(low, high, 0);
    const plain = this.gain;
    this.weigh(low, high, raised);
    const doubted = (min(this.gain, plain / inflation(raised)) * (1 - raised * raised)) / (1 - rho * rho);
    scan.measuresArc = true;
    this.weigh(low, high, rho);
    scan.measuresArc = false;
    const gain = min(this.gain, plain / inflation(rho));
    const logError = gain > 0 && doubted > 0 ? Math.log(gain / doubted) : 0;
    // Where the noise varies along the series, a change answers to the noise around it.
    const reach = max(min(this.knot - low, high - this.knot), LEAST_REACH);
    const dispersion = max(max(variance, this.dispersion), this.roughness.around(this.knot, reach) ** 2);
    // A difference of two means keeps this much of the noise's skewness: most where one piece is short.
    const before = f64(this.knot - low + 1);
    const after = f64(high - this.knot - 1 - this.order);
    const kept = abs(after - before) / sqrt(before * after * (before + after));
    const statistic = normalized(gain / dispersion, skewness * kept);
    let pValue: f64 = 0;
    for (let k = 0; k < NODES.length; k++)
      pValue += MASSES[k] * this.tail(statistic * Math.exp(NODES[k] * logError), df);

    const least = scan.gain - (this.order === 0 ? STEP_CRITICAL : CORNER_CRITICAL) * dispersion;
    let first = 0;
    let last = scan.rows - 1;
    while (low + first < this.knot && scan.gains[first] < least) first++;
    while (low + last > this.knot && scan.gains[last] < least) last--;
    const result = newVector(4);
    result[0] = min(pValue, 1);
    result[1] = this.knot;
    result[2] = low + first;
    result[3] = low + last;
    return result;
  }
}
