// The unpenalised fit with given knots: Dθ is free on their rows and zero on the rest. Newton's method finds it,
// at one banded solve a step.
import { RIGID, SLACK } from "../../../linalg/banded";
import { SingleBanded } from "../../../linalg/banded-single";
import { axpy, combine, copy, maxAbs, sum } from "../../../linalg/vector";
import { mark, release } from "../../../memory/arena";
import { Indices, newVector, scratchVector, Vector } from "../../../memory/vector";
import { backtrack, Line } from "../../../solve/backtracking";
import { Series } from "./series";

/** Towards a mean of zero, θ falls by about 1 a step. */
const MAX_STEPS = 100;
/** The squared Newton decrement, in units of log-likelihood, at which to stop. */
const SETTLED = 1e-9;
/** Keeps a site whose variance underflows in the system. */
const LEAST_VARIANCE = 1e-30;

/** It covers the sites from `low` to below `high`, and its vectors count from `low`. */
export class Spline implements Line {
  readonly theta: Vector;
  /** Dθ. */
  readonly jumps: Vector;
  /** The Hessian of the loss. */
  readonly weights: Vector;
  /** Half the deviance. */
  loss: f64 = 0;
  steps: i32 = 0;
  private readonly system: SingleBanded;
  private readonly rowWeights: Vector;
  /** The Newton step, in θ and in Dθ. */
  private readonly step: Vector;
  private readonly jumpStep: Vector;

  /** `knots` are rows of the whole series' D. */
  constructor(
    private readonly series: Series,
    order: i32,
    private readonly low: i32,
    high: i32,
    knots: Indices,
  ) {
    const n = high - low;
    const t = scratchVector(n);
    copy(t.data, series.t.at(low), n);
    this.system = new SingleBanded(t, order);
    const rowWeights = scratchVector(n).fill(RIGID);
    for (let k = 0; k < knots.length; k++) rowWeights[knots[k] - low] = SLACK;
    this.rowWeights = rowWeights;
    this.theta = scratchVector(n).fill(series.level(low, high));
    this.jumps = newVector(n);
    this.weights = scratchVector(n);
    this.step = scratchVector(n);
    this.jumpStep = scratchVector(n);
  }

  fit(): Spline {
    const quadratic = this.series.family.quadratic;
    this.loss = quadratic ? Infinity : this.series.loss(this.theta, this.low);
    while (this.steps < MAX_STEPS) {
      this.steps++;
      const decrement = this.findStep();
      if (backtrack<Spline>(this, 1, 0.5, 40) === 0 || quadratic || decrement < SETTLED) break;
    }
    return this;
  }

  tryLength(length: f64): bool {
    const n = this.theta.length;
    const start = mark();
    const trial = scratchVector(n);
    combine(trial.data, 1, this.theta.data, length, this.step.data, n);
    const loss = this.series.loss(trial, this.low);
    const better = loss <= this.loss;
    if (better) {
      this.loss = loss;
      this.theta.copyFrom(trial);
      axpy(this.jumps.data, length, this.jumpStep.data, n);
    }
    release(start);
    return better;
  }

  /** Returns the squared Newton decrement. */
  private findStep(): f64 {
    const series = this.series;
    const step = this.step;
    for (let i = 0, site = this.low; i < step.length; i++, site++) {
      this.weights[i] = series.weights[site] * max(series.family.variance(this.theta[i]), LEAST_VARIANCE);
      step[i] = -series.weights[site] * series.family.residual(series.y[site], this.theta[i]);
    }
    this.system.factor(this.weights, this.rowWeights);
    this.system.solve(step, this.jumpStep.fill(0));
    let decrement: f64 = 0;
    for (let i = 0; i < step.length; i++) decrement += this.weights[i] * step[i] * step[i];
    return decrement;
  }

  /** The data that least squares with `weights` sees near this fit. */
  workingData(): Vector {
    const series = this.series;
    const data = scratchVector(this.theta.length);
    for (let i = 0, site = this.low; i < data.length; i++, site++) {
      const residual = series.weights[site] * series.family.residual(series.y[site], this.theta[i]);
      data[i] = this.theta[i] + residual / this.weights[i];
    }
    return data;
  }

  /**
   * The duality gap, and the sum's rounding. The residuals that a Newton step predicts are orthogonal to every spline
   * on the knots, so its means m are a dual point, whose gap is Σ w · loss(m, θ). A mean that leaves its range is
   * clipped: that happens only where the fit has no minimum, and its own means are all but on the boundary.
   */
  gap(): f64 {
    const series = this.series;
    const family = series.family;
    this.findStep();
    let gap = f64(this.theta.length) * f64.EPSILON * this.loss;
    for (let i = 0, site = this.low; i < this.theta.length; i++, site++) {
      if (series.weights[site] === 0) continue;
      const theta = this.theta[i];
      const mean = family.variance(theta) * this.step[i] - family.residual(0, theta);
      gap += series.weights[site] * family.loss(max(family.lowest, min(mean, family.highest)), theta);
    }
    return min(gap, this.loss);
  }

  /**
   * The gap that no fit can be asked to pass. Each of the n steps along the sites may move θ by ε of its size.
   * Without a minimum, the loss only tends to its bound, and Newton's method stops short of it.
   */
  floor(): f64 {
    const n = this.theta.length;
    const drift = f64(n) * f64.EPSILON * maxAbs(this.theta.data, n);
    return this.series.family.quadratic ? drift * drift * sum(this.weights.data, n) : SETTLED;
  }

  /** The variance of the sum of Dθ over `rows` rows from a knot, for independent noise of unit dispersion. */
  jumpVariance(knot: i32, rows: i32): f64 {
    const first = knot - this.low;
    this.jumpStep.fill(0);
    for (let r = first; r < first + rows; r++) this.jumpStep[r] = -1;
    this.system.solve(this.step.fill(0), this.jumpStep);
    return sum(this.jumpStep.at(first), rows);
  }
}
