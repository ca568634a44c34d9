// What the gap needs from a loss, and the squared error.
import { CompensatedSum } from "../../linalg/compensated";
import { maxAbs, sum, sumAbs } from "../../linalg/vector";
import { mark, release } from "../../memory/arena";
import { scratchVector, Vector } from "../../memory/vector";
import { MissingCells } from "./missing";
import { TrendProblem } from "./problem";

export abstract class Loss {
  /** At the θ last evaluated. */
  readonly gradient: Vector;
  /** A cell whose Hessian is no larger is as good as missing. */
  faint: f64 = 0;
  /** Whether the missing cells were the lesser part of the last `bound`. */
  balanced: bool = true;
  protected readonly missing: MissingCells;

  /** `hessian` is the diagonal at the θ last evaluated, and zero at a missing cell. */
  constructor(
    protected readonly problem: TrendProblem,
    readonly hessian: Vector,
  ) {
    this.gradient = scratchVector(problem.cells);
    this.missing = new MissingCells(problem);
  }

  /** The loss, less the sample's offset. It is never negative. */
  abstract evaluate(theta: Vector): f64;

  /** A bound on the error in the last evaluation, beyond 3ε of its size, if θ is known to within `drift`. */
  abstract rounding(theta: Vector, drift: f64): f64;

  /** A bound on `objective` less the optimum, from the defects e and the complementarity C of gap.ts. */
  abstract bound(defects: Vector, complementarity: f64, theta: Vector, objective: f64): f64;
}

/** Here B(Δ) = wΔ²/2, so that an observed cell adds at most e²/2w, and a missing one |e||Δ|. */
export class SquaredError extends Loss {
  /** Whether `missing` has seen the present weights. */
  surveyed: bool = false;

  constructor(problem: TrendProblem) {
    super(problem, problem.sample.weights);
  }

  evaluate(theta: Vector): f64 {
    const y = this.problem.sample.y;
    const weights = this.hessian;
    const gradient = this.gradient;
    const start = mark();
    const total = new CompensatedSum();
    for (let k = 0; k < theta.length; k++) {
      const error = theta[k] - y[k];
      gradient[k] = weights[k] * error;
      total.add(0.5 * gradient[k] * error);
    }
    const value = total.value;
    release(start);
    return value;
  }

  /** Each tied row moves its cell's mean, which is below 2 in size, by at most 4ε. The offset is taken about those means. */
  rounding(theta: Vector, drift: f64): f64 {
    const sample = this.problem.sample;
    const weight = sum(this.hessian.data, theta.length);
    const meanError = 4 * f64.EPSILON * f64(sample.ties);
    const offsetError = meanError * (sqrt(2 * sample.offset * weight) + f64(theta.length) * sample.offset);
    const shift = drift + meanError;
    return shift * sumAbs(this.gradient.data, theta.length) + drift * shift * weight + offsetError;
  }

  bound(defects: Vector, complementarity: f64, theta: Vector, objective: f64): f64 {
    const weights = this.hessian;
    let gap = complementarity;
    let unbalanced: f64 = 0;
    for (let k = 0; k < defects.length; k++) {
      if (weights[k] > 0) gap += (0.5 * defects[k] * defects[k]) / weights[k];
      else unbalanced += abs(defects[k]);
    }
    const missing = unbalanced === 0 ? 0 : unbalanced * this.reach(theta, objective);
    this.balanced = missing <= gap / 8;
    return max(gap, 0) + missing;
  }

  /**
   * A bound on |Δ| at every missing cell. Strong convexity gives |Δ| ≤ √(2P/w) at the observed ones. Curves with λ = 0
   * can be clipped to the range of the data, which is within ±2, and of the other curves, at no cost.
   */
  private reach(theta: Vector, objective: f64): f64 {
    if (!this.surveyed) {
      const start = mark();
      const radii = scratchVector(theta.length);
      for (let k = 0; k < radii.length; k++) radii[k] = 1 / sqrt(this.hessian[k]);
      this.missing.survey(radii);
      this.surveyed = true;
      release(start);
    }
    const smoothed = this.missing.byData * sqrt(2 * objective) + this.missing.byPenalty(objective);
    return smoothed + 2 * maxAbs(theta.data, theta.length) + 2;
  }
}
