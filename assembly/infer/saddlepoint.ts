// The tails of S = Σ wᵢeᵢ, where the w are fixed and the e are drawn with replacement from some residuals. When both
// have long tails, as a product of predictors and a skewed error do, S is far from normal at the small levels that a
// search of thousands of terms needs. Its cumulant generating function is
//
//     K(t) = Σᵢ log meanⱼ exp(t wᵢeⱼ),
//
// and at the saddlepoint K′(t) = s, P(S ≥ s) ≈ P(Z ≥ u + log(v/u)/u), with u² = 2(ts − K) and v² = t²K″
// (Daniels 1954; Barndorff-Nielsen 1986; for resampling, Davison and Hinkley 1988).
import { combine, dot, maxAbs, sum } from "../linalg/vector";
import { mark, release } from "../memory/arena";
import { newVector, scratchVector, Vector } from "../memory/vector";
import { normalTails } from "./tails";

/** Each sample is grouped into this many bins, so that K costs the same for any number of rows. */
const BINS = 33;
const MAX_STEPS = 60;

/** A sample, standardised, as the share and the mean of each bin that is not empty. */
class Histogram {
  readonly shares: Vector = newVector(BINS);
  readonly means: Vector = newVector(BINS);
  count: i32 = 0;
  /** The variance between the bins. */
  variance: f64 = 0;

  constructor(sample: Vector) {
    const n = sample.length;
    const values = scratchVector(n).fill(sum(sample.data, n) / n);
    combine(values.data, 1, sample.data, -1, values.data, n);
    const spread = sqrt(dot(values.data, values.data, n) / n);
    const density = (BINS >> 1) / maxAbs(values.data, n);
    for (let i = 0; i < n; i++) {
      const bin = (BINS >> 1) + i32(nearest(values[i] * density));
      this.shares[bin] += 1;
      this.means[bin] += values[i];
    }
    for (let bin = 0; bin < BINS; bin++) {
      const size = this.shares[bin];
      if (size === 0) continue;
      const mean = this.means[bin] / (size * spread);
      this.shares[this.count] = size / n;
      this.means[this.count++] = mean;
      this.variance += (size / n) * mean * mean;
    }
  }
}

/** K/n, with its first two derivatives. The variance within the bins is taken as normal. */
class Cumulants {
  value: f64 = 0;
  first: f64 = 0;
  second: f64 = 0;

  constructor(
    private readonly weights: Histogram,
    private readonly errors: Histogram,
  ) {}

  evaluate(t: f64): void {
    const weights = this.weights;
    const errors = this.errors;
    const within = max(1 - weights.variance * errors.variance, 0);
    this.value = 0.5 * within * t * t;
    this.first = within * t;
    this.second = within;
    for (let a = 0; a < weights.count; a++) {
      const w = weights.means[a];
      // About the error with the largest exponent, so that none overflows.
      const extreme = errors.means[t * w > 0 ? errors.count - 1 : 0];
      let mass: f64 = 0;
      let mean: f64 = 0;
      let square: f64 = 0;
      for (let b = 0; b < errors.count; b++) {
        const e = errors.means[b] - extreme;
        const tilted = errors.shares[b] * Math.exp(t * w * e);
        mass += tilted;
        mean += tilted * e;
        square += tilted * e * e;
      }
      mean /= mass;
      this.value += weights.shares[a] * (t * w * extreme + Math.log(mass));
      this.first += weights.shares[a] * w * (extreme + mean);
      this.second += weights.shares[a] * w * w * max(square / mass - mean * mean, 0);
    }
  }

  /** The tail of S/n beyond `s`, on the side of its sign. Newton's method is kept within a bracket. */
  tail(s: f64, n: f64): f64 {
    let near: f64 = 0;
    let far: f64 = Infinity;
    let size = abs(s);
    for (let step = 0; ; step++) {
      this.evaluate(copysign(size, s));
      const shortfall = abs(s) - abs(this.first);
      if (abs(shortfall) <= 1e-10 * abs(s) || step === MAX_STEPS) break;
      if (shortfall > 0) near = size;
      else far = size;
      const next = min(size + shortfall / this.second, 2 * size);
      size = next > near && next < far ? next : 0.5 * (near + far);
    }
    const u = sqrt(2 * n * max(size * abs(s) - this.value, 0));
    const z = u + Math.log((size * sqrt(n * this.second)) / u) / u;
    // At the edge of what S can reach the approximation fails, and Chernoff's bound still holds.
    const bound = Math.exp(-0.5 * u * u);
    return z > 0 ? min(0.5 * normalTails(z), bound) : min(0.5, bound);
  }
}

/** P(|S| ≥ z standard deviations), for z well above 0. `weights` and `residuals` must vary, and are taken about their means. */
export function resampledTails(z: f64, weights: Vector, residuals: Vector): f64 {
  const n = f64(weights.length);
  const start = mark();
  const cumulants = new Cumulants(new Histogram(weights), new Histogram(residuals));
  const tails = cumulants.tail(z / sqrt(n), n) + cumulants.tail(-z / sqrt(n), n);
  release(start);
  return tails;
}
