// The noise that a set of knots leaves, as an AR(1) process in the order of the sites, and how well the two fit.
import { chiSquareTail } from "../../../infer/tails";
import { dot } from "../../../linalg/vector";
import { Indices, newVector, Vector } from "../../../memory/vector";
import { Series } from "../family/series";
import { Spline } from "../family/spline";

/** Two years of months, and three weeks of days. */
const MAX_LAG = 24;

export class Noise {
  /** Pearson's residuals. */
  private readonly residuals: Vector;
  private readonly deviance: f64;
  /** Burg's estimate. */
  private rho: f64 = 0;

  constructor(
    private readonly series: Series,
    private readonly order: i32,
    private readonly knots: Indices,
    private readonly leastVariance: f64,
  ) {
    const n = series.n;
    const fit = new Spline(series, order, 0, n, knots).fit();
    const residuals = newVector(n);
    for (let i = 0; i < n; i++) {
      residuals[i] = (series.weights[i] * series.family.residual(series.y[i], fit.theta[i])) / sqrt(fit.weights[i]);
    }
    this.residuals = residuals;
    this.deviance = 2 * fit.loss;
    const squares = dot(residuals.data, residuals.data, n);
    const ends = (residuals[0] * residuals[0] + residuals[n - 1] * residuals[n - 1]) / 2;
    // Residuals that all but vanish, as without noise or without events, say nothing of ρ.
    const least = series.family.quadratic ? f64(n) * leastVariance : f64(n) / 4;
    this.rho = this.admissible(dot(residuals.data, residuals.at(1), n - 1) / max(squares - ends, least));
  }

  /** A negative ρ is taken as none, which only makes the tests cautious. */
  private admissible(rho: f64): f64 {
    return max(0, min(rho, 1 - 1 / f64(this.series.n)));
  }

  /** What is left by the coefficients, and by the places of the knots. */
  get df(): f64 {
    return f64(max(this.series.n - this.order - 1 - 2 * this.knots.length, 1));
  }

  /** ρ, less its bias: to first order, each fitted parameter lowers it by (1 + ρ)/n, and the ratio by 2ρ/n. */
  get autocorrelation(): f64 {
    const n = f64(this.series.n);
    return this.admissible(this.rho + ((n - this.df) * (1 + this.rho) + 2 * this.rho) / n);
  }

  /** The marginal variance that goes with `autocorrelation`. */
  get variance(): f64 {
    const residuals = this.residuals;
    const rho = this.autocorrelation;
    let squares = residuals[0] * residuals[0];
    for (let i = 1; i < residuals.length; i++)
      squares += (residuals[i] - rho * residuals[i - 1]) ** 2 / (1 - rho * rho);
    return max(squares / this.df, this.leastVariance);
  }

  /** The size of the residuals' skewness. A family's is in its likelihood. */
  get skewness(): f64 {
    const residuals = this.residuals;
    const n = f64(residuals.length);
    let cubes: f64 = 0;
    for (let i = 0; i < residuals.length; i++) cubes += residuals[i] * residuals[i] * residuals[i];
    const variance = max(this.deviance / n, this.leastVariance);
    return this.series.family.quadratic ? abs(cubes) / (n * variance * sqrt(variance)) : 0;
  }

  /**
   * Schwarz's criterion, with the variance and ρ at their best. A knot has two parameters. Counts are never taken to
   * vary less than their family says, and up to there their deviance enters as it is. Autocorrelation may explain at
   * most half of that, or it would explain a run of zeros better than any knot.
   */
  get criterion(): f64 {
    const n = f64(this.series.n);
    const variance = this.deviance / max(n - f64(this.order + 1 + this.knots.length), 0);
    const whitening = 1 - this.rho * this.rho;
    const misfit = this.series.family.quadratic
      ? Math.log(max(variance * whitening, this.leastVariance))
      : max(Math.log(max(variance, 1) * whitening) + min(variance, 1), min(variance, 1) / 2);
    const value = n * misfit - Math.log(whitening) + Math.log(n) * f64(this.order + 2 * this.knots.length);
    return isNaN(value) ? Infinity : value;
  }

  /** The p-value of Ljung and Box's test that whitening leaves no autocorrelation. */
  whiteness(): f64 {
    const n = this.series.n - 1;
    const lags = min(MAX_LAG, n / 4);
    const white = newVector(n);
    for (let i = 0; i < n; i++) white[i] = this.residuals[i + 1] - this.rho * this.residuals[i];
    const squares = dot(white.data, white.data, n);
    if (lags < 2 || squares <= f64(n) * (this.series.family.quadratic ? this.leastVariance : 0.25)) return 1;
    let statistic: f64 = 0;
    // A negative autocorrelation makes no false finding, so only the positive ones count.
    for (let lag = 2; lag <= lags; lag++)
      statistic += max(dot(white.data, white.at(lag), n - lag) / squares, 0) ** 2 / f64(n - lag);
    return chiSquareTail(f64(n) * f64(n + 2) * statistic, f64(lags - 1));
  }
}
