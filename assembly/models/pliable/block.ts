// The step on one predictor: proximal gradient on its own m × m Gram matrix, shared by all responses.
// Where the modifiers make that matrix ill-conditioned, several accelerated steps cost less than one
// more look at the rows.
import { symmetricEigen } from "../../linalg/eigen";
import { combine, copy, dot } from "../../linalg/vector";
import { mark, release } from "../../memory/arena";
import { Matrix, newMatrix, scratchMatrix } from "../../memory/matrix";
import { Indices, newIndices, newVector, scratchVector, Vector } from "../../memory/vector";
import { AcceleratedGradient, ProximalGradient } from "../../solve/accelerated-gradient";
import { PliableProblem } from "./problem";

const MAX_STEPS = 100;
/** An eigenvalue below this share of the largest is that of an exact collinearity. */
const SINGULAR = 1e-13;

export class BlockStep implements ProximalGradient {
  /** By predictor and response, how many of the block's first entries may move: 0, 1 or m. */
  readonly widths: Indices;
  /** By predictor, once it has been visited: WⱼᵀWⱼ/n, the inverse of its step size, and the steps to take. */
  private readonly grams: Matrix;
  private readonly curvatures: Vector;
  private readonly stepCounts: Indices;

  private readonly accelerated: AcceleratedGradient = new AcceleratedGradient();
  private readonly correlations: Vector;
  private readonly point: Vector;
  private readonly last: Vector;
  private readonly change: Vector;
  /** The predictor that is being updated, and its step size. */
  private predictor: i32 = 0;
  private step: f64 = 0;

  constructor(private readonly problem: PliableProblem) {
    const size = problem.penalty.size;
    this.widths = newIndices(problem.p * problem.responses);
    this.grams = newMatrix(problem.p * problem.m, problem.m);
    this.curvatures = newVector(problem.p);
    this.stepCounts = newIndices(problem.p);
    this.correlations = newVector(size);
    this.point = newVector(size);
    this.last = newVector(size);
    this.change = newVector(size);
  }

  curvature(j: i32): f64 {
    if (this.stepCounts[j] === 0) this.measure(j);
    return this.curvatures[j];
  }

  /** Improves Bⱼ, and keeps the residual current. Returns the move's squared length, times the curvature. */
  update(j: i32, residual: Matrix): f64 {
    const problem = this.problem;
    const m = problem.m;
    const size = problem.penalty.size;
    const b = problem.coefficients.row(j);
    const correlations = this.correlations.fill(0);
    let widest = 0;
    for (let d = 0; d < problem.responses; d++) {
      const width = this.widths[j * problem.responses + d];
      if (width > 0) problem.findCorrelations(correlations.at(d * m), j, width, residual.row(d));
      widest = max(widest, width);
    }
    const whole = this.curvature(j);
    const curvature = widest > 1 ? whole : this.grams.get(j * m, 0);
    if (curvature > 0) this.descend(j, 1 / curvature, widest > 1 ? this.stepCounts[j] : 1);
    else this.point.fill(0);

    combine(this.change.data, 1, this.point.data, -1, b, size);
    copy(b, this.point.data, size);
    for (let d = 0; d < problem.responses; d++) {
      problem.subtract(residual.row(d), j, this.widths[j * problem.responses + d], this.change.at(d * m));
    }
    return curvature * dot(this.change.data, this.change.data, size);
  }

  /** Leaves the new Bⱼ in `point`. */
  private descend(j: i32, step: f64, count: i32): void {
    const penalty = this.problem.penalty;
    const b = this.problem.coefficients.row(j);
    const point = this.point.data;
    combine(point, 1, b, step, this.correlations.data, penalty.size);
    if (!penalty.prox(point, step) || count === 1) return;
    this.predictor = j;
    this.step = step;
    copy(this.last.data, b, penalty.size);
    this.accelerated.restart();
    for (let k = 1; k < count; k++) this.accelerated.step(this);
  }

  extrapolate(beta: f64): void {
    combine(this.change.data, 1 + beta, this.point.data, -beta, this.last.data, this.change.length);
    this.last.copyFrom(this.point);
  }

  stepFromExtrapolated(): bool {
    const change = this.change;
    combine(this.point.data, 1, change.data, this.step, this.correlations.data, change.length);
    combine(change.data, 1, change.data, -1, this.problem.coefficients.row(this.predictor), change.length);
    this.correctCorrelations(this.predictor, this.step);
    this.problem.penalty.prox(this.point.data, this.step);
    return true;
  }

  /** point ← point − step · Gram · change, on the entries that may move. */
  private correctCorrelations(j: i32, step: f64): void {
    const m = this.problem.m;
    const responses = this.problem.responses;
    for (let d = 0; d < responses; d++) {
      const width = this.widths[j * responses + d];
      for (let k = 0; k < width; k++) {
        this.point[d * m + k] -= step * dot(this.grams.row(j * m + k), this.change.at(d * m), width);
      }
    }
  }

  private measure(j: i32): void {
    const problem = this.problem;
    const m = problem.m;
    const start = mark();
    const gram = this.grams.block(j * m, 0, m, m);
    const values = scratchVector(m);
    for (let k = 0; k < m; k++) problem.findCorrelations(gram.row(k), j, m, problem.w.rows.row(j * m + k));
    symmetricEigen(scratchMatrix(m, m).copyFrom(gram), values);
    const largest = values[m - 1];
    let smallest = largest;
    for (let k = m - 1; k >= 0 && values[k] > SINGULAR * largest; k--) smallest = values[k];
    this.stepCounts[j] = largest > 0 ? max(1, i32(min(sqrt(largest / smallest) - 0.5, MAX_STEPS))) : 1;
    // A lone step contracts most at 2 / (L + μ). Accelerated ones may not pass 1 / L.
    this.curvatures[j] = this.stepCounts[j] === 1 ? 0.5 * (largest + smallest) : largest;
    release(start);
  }
}
