// The incomplete gamma and beta functions, by the continued fractions of DLMF 8.9.2 and 8.17.22 and Lentz's method.

/** Stands for a zero denominator in a continued fraction. */
const TINY = 1e-300;
/** The fractions need about √(their largest parameter) terms. */
const MAX_TERMS = 100_000;

/** log Γ(x) for x > 0, by Stirling's series, whose next term is under 1e-15 from 14 up. */
export function logGamma(x: f64): f64 {
  let product: f64 = 1;
  for (; x < 14; x += 1) product *= x;
  const s = 1 / (x * x);
  const series = (1.0 / 12 - s * (1.0 / 360 - s * (1.0 / 1260 - s * (1.0 / 1680 - s / 1188)))) / x;
  return (x - 0.5) * Math.log(x) - x + 0.5 * Math.log(2 * Math.PI) + series - Math.log(product);
}

function nonzero(x: f64): f64 {
  return abs(x) < TINY ? TINY : x;
}

/** Q(a, x) = Γ(a, x) / Γ(a). */
export function upperGamma(a: f64, x: f64): f64 {
  if (x <= 0) return 1;
  if (x === Infinity) return 0;
  const front = Math.exp(a * Math.log(x) - x - logGamma(a));
  if (x < a + 1) {
    let term = 1 / a;
    let sum = term;
    for (let k = 1; term > f64.EPSILON * sum; k++) {
      term *= x / (a + k);
      sum += term;
    }
    return 1 - front * sum;
  }
  let c = 1 / TINY;
  let d = 1 / (x + 1 - a);
  let fraction = d;
  for (let k = 1, change: f64 = 0; k < MAX_TERMS && abs(change - 1) > f64.EPSILON; k++) {
    const numerator = k * (a - k);
    const denominator = x + 2 * k + 1 - a;
    d = 1 / nonzero(denominator + numerator * d);
    c = nonzero(denominator + numerator / c);
    change = c * d;
    fraction *= change;
  }
  return front * fraction;
}

/** Iₓ(a, b). `y` is 1 − x, which a caller can often form without cancellation. */
export function incompleteBeta(a: f64, b: f64, x: f64, y: f64): f64 {
  if (x <= 0) return 0;
  if (y <= 0) return 1;
  // The fraction converges quickly only on this side of the mode.
  if (x > (a + 1) / (a + b + 2)) return 1 - betaFraction(b, a, y, x);
  return betaFraction(a, b, x, y);
}

function betaFraction(a: f64, b: f64, x: f64, y: f64): f64 {
  let c = 1 / TINY;
  let d: f64 = 1;
  let fraction: f64 = 1;
  for (let k = 1, change: f64 = 0; k < MAX_TERMS && abs(change - 1) > f64.EPSILON; k++) {
    const m = f64(k >> 1);
    const numerator = ((k & 1 ? -(a + m) * (a + b + m) : m * (b - m)) * x) / ((a + k - 1) * (a + k));
    d = 1 / nonzero(1 + numerator * d);
    c = nonzero(1 + numerator / c);
    change = c * d;
    fraction *= change;
    if (k === 1) change = 0;
  }
  const logBeta = logGamma(a) + logGamma(b) - logGamma(a + b);
  return (Math.exp(a * Math.log(x) + b * Math.log(y) - logBeta) * fraction) / a;
}
