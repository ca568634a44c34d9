// Half a family's deviance, as the loss of gap.ts.
//
// By conjugacy a cell's term, −eΔ − B(Δ), is at most w · loss(m, θ), where m = b′(θ) − e/w. If m is out of the family's
// range it is clipped, and what is left of e costs |e||Δ|, as at a missing cell. Call G the sum of C and those losses, and
// U the sum of what is left, at cells where |Δ| ≤ M. The gap is at most K = G + UM.
//
// To bound M, let h be a cell's Hessian. Since |b‴| ≤ b″, it falls no faster than h · exp(−|Δ|), so that
//
//     B(Δ) ≥ h (exp(−|Δ|) + |Δ| − 1).
//
// Where |e| ≤ h/2, the term is then at most e²/h, which spares a logarithm, and also at most h − h|Δ|/2. The gap is not
// negative, so |Δ| ≤ 2 + 2K/h there. From those cells missing.ts bounds M, linearly in K, and that is solved for K.
import { CompensatedSum } from "../../../linalg/compensated";
import { maxAbs } from "../../../linalg/vector";
import { mark, release } from "../../../memory/arena";
import { scratchVector, Vector } from "../../../memory/vector";
import { Loss } from "../loss";
import { TrendProblem } from "../problem";
import { Series } from "./series";

/** The share of the largest Hessian below which a cell is too faint to bound the others. */
const FAINT = 1e-8;
/** A term is y(exp(u) − 1 − u) with |u| < 750, and u is within ε|u|. */
const TERM_ERROR = 750 * f64.EPSILON;

export class Deviance extends Loss {
  private value: f64 = 0;

  constructor(
    problem: TrendProblem,
    private readonly series: Series,
  ) {
    super(problem, scratchVector(problem.cells));
  }

  evaluate(theta: Vector): f64 {
    const series = this.series;
    const start = mark();
    const total = new CompensatedSum();
    for (let i = 0; i < theta.length; i++) {
      const weight = series.weights[i];
      this.gradient[i] = this.hessian[i] = 0;
      if (weight === 0) continue;
      this.gradient[i] = -weight * series.family.residual(series.y[i], theta[i]);
      this.hessian[i] = weight * series.family.variance(theta[i]);
      total.add(weight * series.family.loss(series.y[i], theta[i]));
    }
    this.value = total.value;
    this.faint = FAINT * maxAbs(this.hessian.data, theta.length);
    release(start);
    return this.value;
  }

  /** The logarithms, and the means of tied rows, err as a shift of θ would. */
  rounding(theta: Vector, drift: f64): f64 {
    const sample = this.problem.sample;
    let total = TERM_ERROR * (this.value + sample.offset) + f64(sample.ties * sample.n) * f64.EPSILON * sample.offset;
    for (let i = 0; i < theta.length; i++) {
      const shift = drift + 4 * f64.EPSILON * (1 + f64(sample.ties) + abs(theta[i]));
      total += shift * (abs(this.gradient[i]) + shift * this.hessian[i]);
    }
    return total;
  }

  bound(defects: Vector, complementarity: f64, theta: Vector, objective: f64): f64 {
    const hessian = this.hessian;
    const family = this.series.family;
    const weights = this.series.weights;
    const start = mark();
    const radii = scratchVector(defects.length).fill(Infinity);
    let gap = max(complementarity, 0);
    let unbalanced: f64 = 0;
    for (let i = 0; i < defects.length; i++) {
      if (2 * abs(defects[i]) < hessian[i]) {
        gap += (defects[i] * defects[i]) / hessian[i];
        if (hessian[i] > this.faint) radii[i] = 1 / hessian[i];
      } else if (weights[i] > 0) {
        const shift = defects[i] / weights[i];
        const below = family.residual(family.lowest, theta[i]) + shift;
        const above = -family.residual(family.highest, theta[i]) - shift;
        const mean = max(family.lowest, min(family.lowest - below, family.highest));
        gap += weights[i] * (family.loss(mean, theta[i]) + 2 * f64.EPSILON * mean * (1 + abs(theta[i])));
        unbalanced += weights[i] * max(max(below, above), 0);
      } else unbalanced += abs(defects[i]);
    }
    if (unbalanced > 0) this.missing.survey(radii);
    release(start);
    this.balanced = true;
    if (unbalanced === 0) return gap;

    // M ≤ growth · (the largest h + K) + the penalty's term.
    const growth = 2 * this.missing.byData;
    const known = gap + unbalanced * ((growth * this.faint) / FAINT + this.missing.byPenalty(objective));
    const whole = unbalanced * growth < 1 ? known / (1 - unbalanced * growth) : Infinity;
    this.balanced = whole <= gap + gap / 8;
    return whole;
  }
}
