// The proximal Newton method (Lee, Sun and Saunders 2014). Near θ, a family's loss is a weighted squared error. The
// sample is overwritten with that model, any of the solvers minimises it with the penalty, and `step` searches the line
// from θ to their fit.
import { combine, dot, scale, sum } from "../../../linalg/vector";
import { mark, release } from "../../../memory/arena";
import { newVector, scratchVector, Vector } from "../../../memory/vector";
import { backtrack, Line } from "../../../solve/backtracking";
import { Solver, Status } from "../../../solve/solver";
import { Estimate } from "../estimate";
import { TrendGap } from "../gap";
import { SquaredError } from "../loss";
import { ANCHOR, TrendProblem } from "../problem";
import { Sample, unitOf } from "../sample";
import { Deviance } from "./deviance";
import { Series } from "./series";

/** The model's Hessian is raised where its data would otherwise lie further from θ than this many times θ's size. */
const MAX_RESIDUAL = 1e4;
/** The share of the tolerance that is left to the model's solver. */
const MODEL_SHARE = 1 / 16.0;
/** The gap is due after a step that promised less than this share of the tolerance. It leaves about the square of that. */
const SETTLED = 0.01;
/** Armijo's share of the promised decrease. */
const SUFFICIENT = 1e-4;
const HALVINGS = 50;
/** Where a mean tends to zero its θ falls by about 1 a step, and this many such steps take it below ε. */
const MAX_MISSES = 40;

/**
 * Sets the sample to the quadratic model of the loss at θ, and returns that model's value there. Where a mean is all but
 * zero the loss is flat, up to a wall |θ| away. The Hessian of a barrier for that wall, damping/θ², lets the model see it.
 */
export function linearize(sample: Sample, series: Series, theta: Vector, damping: f64 = ANCHOR): f64 {
  let value: f64 = 0;
  for (let i = 0; i < sample.n; i++) {
    if (series.weights[i] === 0) continue;
    const descent = series.weights[i] * series.family.residual(series.y[i], theta[i]);
    const size = 1 + abs(theta[i]);
    const least = max(abs(descent) / (MAX_RESIDUAL * size), damping / (size * size));
    const hessian = max(series.weights[i] * series.family.variance(theta[i]), least);
    sample.weights[i] = hessian;
    sample.y[i] = theta[i] + descent / hessian;
    value += (0.5 * descent * descent) / hessian;
  }
  sample.fillMissing(0);
  return value;
}

/** The constant θ that fits best. */
function levelOf(series: Series): f64 {
  return series.family.link(dot(series.weights.data, series.y.data, series.n) / sum(series.weights.data, series.n));
}

/**
 * Puts the sample on the link's scale, as the model at the best constant, and both in units where a typical Hessian is
 * near 1. `tieLoss` is the loss of tied rows about their means.
 */
export function moveToLink(sample: Sample, series: Series, tieLoss: f64): void {
  const level = levelOf(series);
  sample.weightUnit *= unitOf(series.family.variance(level));
  sample.yUnit = 1;
  sample.center = 0;
  sample.offset = tieLoss / sample.weightUnit;
  scale(series.weights.data, 1 / sample.weightUnit, series.n);
  const start = mark();
  linearize(sample, series, scratchVector(series.n).fill(level));
  release(start);
}

export class ProximalNewton extends Solver implements Line {
  private readonly prover: TrendGap;
  private misses: i32 = 0;
  /** The iterate, and its Dθ, which is kept apart so that no rounding of θ enters the penalty. */
  private readonly theta: Vector;
  private readonly jumps: Vector;
  private loss: f64 = 0;
  /** What the model promises for the whole step. */
  private decrease: f64 = 0;
  /** The barrier's weight: a site's share of the promise after a step that was cut short, and less after each whole one. */
  private damping: f64 = ANCHOR;

  /** `model` certifies the fits to the sample, which end in `estimate`. */
  constructor(
    private readonly problem: TrendProblem,
    private readonly estimate: Estimate,
    private readonly model: TrendGap,
    private readonly series: Series,
  ) {
    super();
    this.prover = new TrendGap(problem, estimate, new Deviance(problem, series));
    this.theta = scratchVector(problem.cells).fill(levelOf(series));
    this.jumps = newVector(problem.cells);
    this.loss = series.loss(this.theta, 0);
  }

  /** Starts from the estimate, unless its likelihood is zero in doubles. */
  adopt(): void {
    const loss = this.series.loss(this.estimate.theta, 0);
    if (loss < Infinity) {
      this.loss = loss;
      this.theta.copyFrom(this.estimate.theta);
      for (let r = 0; r < this.jumps.length; r++) this.jumps[r] = this.estimate.value[r];
    }
  }

  /** Sets the model at the iterate. Returns the tolerance to solve it to, given that of the whole. */
  prepare(tolerance: f64): f64 {
    const value = linearize(this.problem.sample, this.series, this.theta, this.damping);
    (this.model.loss as SquaredError).surveyed = false;
    return MODEL_SHARE * tolerance * (value > this.loss ? this.loss / value : 1);
  }

  step(): bool {
    const sample = this.problem.sample;
    const estimate = this.estimate;
    if (this.iterations === 0) this.misses = 0;
    for (let r = 0; r < sample.n; r++) estimate.value[r] = estimate.free[r] ? this.model.witness.rows[r] : 0;
    this.decrease = this.penaltyAt(0) - this.penaltyAt(1);
    for (let i = 0; i < sample.n; i++) {
      this.decrease += sample.weights[i] * (sample.y[i] - this.theta[i]) * (estimate.theta[i] - this.theta[i]);
    }
    const length = backtrack<ProximalNewton>(this, 1, 0.5, HALVINGS);
    this.damping = max(ANCHOR, min(length < 1 ? this.decrease / f64(sample.n) : this.damping / 10, 1));
    if (length === 0) this.status = Status.Stalled;
    estimate.theta.copyFrom(this.theta);
    for (let r = 0; r < sample.n; r++) {
      estimate.value[r] = this.jumps[r];
      estimate.free[r] = u8(this.jumps[r] !== 0);
    }
    const objective = this.loss + this.penaltyAt(0) + sample.offset;
    return this.decrease <= max(SETTLED * this.tolerance, f64.EPSILON) * objective + f64.EPSILON * f64.EPSILON;
  }

  private penaltyAt(length: f64): f64 {
    let total: f64 = 0;
    for (let r = 0; r < this.jumps.length; r++) {
      total += abs((1 - length) * this.jumps[r] + length * this.estimate.value[r]);
    }
    return total * this.problem.bounds[0];
  }

  /** Armijo's condition, relaxed by what the model's solver and the sums may be off by. */
  tryLength(length: f64): bool {
    const n = this.theta.length;
    const start = mark();
    const trial = scratchVector(n);
    combine(trial.data, 1 - length, this.theta.data, length, this.estimate.theta.data, n);
    const loss = this.series.loss(trial, 0);
    const before = this.loss + this.penaltyAt(0);
    const slack = max(MODEL_SHARE * this.tolerance, f64(n) * f64.EPSILON) * before;
    const kept = loss + this.penaltyAt(length) <= before - SUFFICIENT * length * this.decrease + slack;
    if (kept) {
      this.loss = loss;
      this.theta.copyFrom(trial);
      combine(this.jumps.data, 1 - length, this.jumps.data, length, this.estimate.value.data, n);
    }
    release(start);
    return kept;
  }

  certify(): void {
    this.prover.certify(this);
  }

  missed(): void {
    if (++this.misses >= MAX_MISSES) this.status = Status.Stalled;
  }
}
