// P-values, each to about ten digits however small it is. A statistic that is NaN gives NaN.
import { incompleteBeta, upperGamma } from "./special";

/** P(χ² > x). */
export function chiSquareTail(x: f64, df: f64): f64 {
  return upperGamma(df / 2, x / 2);
}

/** P(|Z| > |z|). */
export function normalTails(z: f64): f64 {
  return chiSquareTail(z * z, 1);
}

/** P(F > f). `residualDf` may be infinite. */
export function fisherTail(f: f64, df: f64, residualDf: f64): f64 {
  if (residualDf === Infinity) return chiSquareTail(f * df, df);
  const odds = (f * df) / residualDf;
  return incompleteBeta(residualDf / 2, df / 2, 1 / (1 + odds), 1 / (1 + 1 / odds));
}

/** P(|T| > |t|). `df` may be infinite. */
export function studentTails(t: f64, df: f64): f64 {
  return fisherTail(t * t, 1, df);
}

/** The t ≥ 0 whose `studentTails` is `level`, by bisection. */
export function studentCritical(level: f64, df: f64): f64 {
  if (level >= 1) return 0;
  let low: f64 = 0;
  let high: f64 = 1;
  for (; studentTails(high, df) > level; high *= 2) low = high;
  for (let k = 0; k < 52; k++) {
    const middle = 0.5 * (low + high);
    if (studentTails(middle, df) > level) low = middle;
    else high = middle;
  }
  return high;
}

/** The z with P(Z < z) = `probability`, by Newton's method on the log of the tail, which is concave. */
export function normalQuantile(probability: f64): f64 {
  const tails = 2 * min(probability, 1 - probability);
  let z = sqrt(-2 * Math.log(tails));
  for (let k = 0, step: f64 = 1; k < 50 && abs(step) > 1e-9; k++) {
    const present = normalTails(z);
    step = (Math.log(present / tails) * present) / (sqrt(2 / Math.PI) * Math.exp(-0.5 * z * z));
    z += step;
  }
  return probability < 0.5 ? -z : z;
}
