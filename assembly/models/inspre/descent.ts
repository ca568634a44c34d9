// The default solver: L-BFGS on V within an orthant (Andrew and Gao 2007), from the metric of
// metric.ts. An entry that would change sign stops at exactly zero, and one at zero stays there while
// its subgradient is zero. An iteration is one inverse and two products, or four with a coupled metric.
// Far from a minimum all of these are in 32 bits or 16. The inverse goes over to doubles
// first, and the products only for a tight tolerance or when progress ends.

import { ROUGH_LEAF } from "../../linalg/rough-inverse";
import { combine, dot, maxAbs, sum } from "../../linalg/vector";
import { mark, release } from "../../memory/arena";
import { Matrix, scratchMatrix } from "../../memory/matrix";
import { backtrack, Line } from "../../solve/backtracking";
import { Plateau } from "../../solve/plateau";
import { Secants } from "../../solve/secants";
import { Solver, Status } from "../../solve/solver";
import { Drift } from "./drift";
import { certify } from "./gap";
import { Growth } from "./growth";
import { Metric } from "./metric";
import { changeAlong, keepFree, pairedMatrix, stepInOrthant } from "./orthant";
import { InspreProblem } from "./problem";

// The constants of the search come from the benchmarks inspre-path-50 and inspre-path-200, where their optima are flat.
const DEPTH = 5;
const MEASURE_EVERY = 40;
/** Rescaling a coupled metric costs two products. */
const RESCALE_EVERY = 8;
/** The coupled metric pays for itself above this share of free entries, or once a fit has proved this slow. */
const COUPLED_SHARE = 0.15;
const COUPLED_ITERATIONS = 120;
const SUFFICIENT_DECREASE = 1e-4;
const BACK_OFF = 0.4;
const MAX_BACK_OFFS = 40;
/** The merit's relative rounding error. Changes below it are left to the gradient to judge. */
const NOISE = 1e-14;
const ROUGH_NOISE = 1e-8;
/** The inverse leaves single precision at this subgradient, as a share of max |W∘R|: about 64 of its roundings. */
const ROUGH_INVERSE_LIMIT = 4e-6;
/** The products, whose errors are relative to the gradient itself, leave it at this residual. */
const ROUGH_PRODUCT_LIMIT = 1e-5;
const PLATEAU_LOOKS = 30;
/** κ begins at this multiple of the mean weight, and may grow to the second. */
const FIRST_KAPPA = 10;
const MAX_KAPPA = 1e9;

export class InspreDescent extends Solver implements Line {
  /** Where a line search began: ⟨gradient, V⟩, and the highest merit that is no rise. */
  private origin: f64 = 0;
  private ceiling: f64 = 0;

  private readonly direction: Matrix;
  /** V before the step, and then the step. */
  private readonly before: Matrix;
  private readonly secants: Secants;
  private readonly metric: Metric;
  private readonly growth: Growth;
  private readonly drift: Drift;
  private readonly plateau: Plateau = new Plateau(PLATEAU_LOOKS);
  /** What the metric is multiplied by. */
  private length: f64 = 1;
  private sinceMeasured: i32 = MEASURE_EVERY;
  private lastViolation: f64 = Infinity;
  private roughInverse: bool = false;
  /** `certify` has replaced the rough U. */
  private traced: bool = false;

  /** It starts from the problem's V, which has been evaluated. */
  constructor(
    private readonly problem: InspreProblem,
    driftWindow: i32,
  ) {
    super();
    const d = problem.d;
    this.direction = pairedMatrix(d);
    this.before = pairedMatrix(d);
    this.secants = new Secants(d * d, DEPTH);
    this.metric = new Metric(problem);
    this.growth = new Growth(problem);
    this.drift = new Drift(driftWindow);
    this.roughInverse = d > ROUGH_LEAF && !problem.dag;
    if (problem.dag) {
      problem.kappa = FIRST_KAPPA * problem.meanWeight;
      problem.evaluate();
    }
    problem.beginRoughly();
  }

  step(): bool {
    const problem = this.problem;
    const target = this.allowedResidual();
    if (problem.merit === Infinity) this.status = Status.Stalled;
    if (problem.residual <= target || this.status !== Status.Running) return true;
    // A trace leaves an exact U behind, and the search must not depend on that.
    if (this.traced) problem.evaluate(true);
    this.traced = false;
    if (problem.violation > target && problem.stationarity <= problem.violation) this.tighten();
    else if (problem.rough && problem.residual < this.roughLimit()) this.sharpen();
    if (this.sinceMeasured++ >= MEASURE_EVERY) this.measure();
    if (!(this.move() || this.moveAfresh()) || this.plateau.reached(problem.merit, problem.residual)) {
      if (problem.rough) this.sharpen();
      else this.status = Status.Stalled;
    }
    if (this.drift.shownBy(problem.residual)) this.status = Status.IterationLimit;
    if (this.growth.diverged) this.status = Status.Unbounded;
    return problem.residual <= this.allowedResidual();
  }

  certify(): void {
    if (this.roughInverse) this.problem.evaluate();
    this.traced = this.roughInverse;
    certify(this.certificate, this.problem, this.growth);
  }

  missed(): void {
    this.sharpen();
  }

  private roughLimit(): f64 {
    return this.roughInverse ? (ROUGH_INVERSE_LIMIT * this.problem.signal) / this.problem.unit : ROUGH_PRODUCT_LIMIT;
  }

  /** Takes the inverse in double precision from now on; or the products, if it already is. */
  private sharpen(): void {
    if (this.roughInverse) this.problem.evaluate();
    else this.problem.rough = false;
    this.roughInverse = this.traced = false;
    this.problem.differentiate();
    this.plateau.restart();
  }

  private allowedResidual(): f64 {
    return this.tolerance / this.growth.factor;
  }

  /** One update of the multipliers on U's diagonal. κ grows when they alone are too slow. */
  private tighten(): void {
    const problem = this.problem;
    for (let i = 0; i < problem.d; i++) problem.multipliers[i] += problem.kappa * (problem.u.get(i, i) - 1);
    if (problem.violation > 0.5 * this.lastViolation && problem.kappa < MAX_KAPPA * problem.meanWeight) {
      problem.kappa *= 4;
      this.secants.restart();
      this.sinceMeasured = MEASURE_EVERY;
    }
    if (problem.violation < this.lastViolation) this.plateau.restart();
    this.lastViolation = problem.violation;
    problem.evaluate();
    problem.differentiate();
  }

  private measure(): void {
    const free = this.direction;
    for (let i = 0; i < free.rows; i++) for (let j = 0; j < free.cols; j++) free.set(i, j, 1);
    keepFree(free, 1, this.problem.v, this.problem.subgradient);
    const share = sum(free.data, free.size) / free.size;
    this.metric.measure();
    if (share > COUPLED_SHARE || this.iterations >= COUPLED_ITERATIONS) this.metric.couple(share);
    this.sinceMeasured = 1;
  }

  /** `move`, with nothing remembered and the diagonal metric. */
  private moveAfresh(): bool {
    this.secants.restart();
    this.metric.measure();
    this.length = 1;
    return this.move();
  }

  /** Takes one step. False, with V as it was, if no length of it lowers the merit. */
  private move(): bool {
    const problem = this.problem;
    const direction = this.direction.copyFrom(problem.subgradient);
    this.secants.unwind(direction.data);
    keepFree(direction, 1, problem.v, problem.subgradient);
    this.metric.apply(direction);
    keepFree(direction, this.length, problem.v, problem.subgradient);
    this.secants.rewind(direction.data);
    keepFree(direction, 1, problem.v, problem.subgradient);
    if (!this.search()) return false;

    const change = direction.copyFrom(problem.gradient);
    problem.differentiate();
    this.learn(this.before, change);
    return true;
  }

  /** Backs off along −direction until the merit falls enough. A singular V has an infinite merit. */
  private search(): bool {
    const problem = this.problem;
    const n = problem.v.size;
    const before = this.before.copyFrom(problem.v);
    this.origin = dot(problem.subgradient.data, before.data, n);
    this.ceiling = problem.merit + (this.roughInverse ? ROUGH_NOISE : NOISE) * abs(problem.merit);
    // A longer step could pass over the ridge beyond which γ sends V to infinity.
    const first = min(1, (0.25 * maxAbs(before.data, n)) / maxAbs(this.direction.data, n));
    if (backtrack(this, first, BACK_OFF, MAX_BACK_OFFS) > 0) {
      combine(before.data, 1, problem.v.data, -1, before.data, n);
      return true;
    }
    problem.v.copyFrom(before);
    problem.evaluate(this.roughInverse);
    return false;
  }

  tryLength(length: f64): bool {
    const problem = this.problem;
    this.stepBy(length);
    const predicted = dot(problem.subgradient.data, problem.v.data, problem.v.size) - this.origin;
    return (
      problem.evaluate(this.roughInverse) && problem.merit <= this.ceiling + SUFFICIENT_DECREASE * min(predicted, 0)
    );
  }

  /** V ← before − t · direction, with the penalised entries kept in their orthant. */
  private stepBy(t: f64): void {
    const v = this.problem.v;
    if (this.problem.lambda > 0) stepInOrthant(v, this.before, t, this.direction, this.problem.subgradient);
    else combine(v.data, 1, this.before.data, -t, this.direction.data, v.size);
    for (let i = 0; i < v.rows; i++) v.set(i, i, this.before.get(i, i) - t * this.direction.get(i, i));
  }

  /**
   * Records a step, and the gradient's change on the entries that moved. `y` arrives as the old gradient.
   * The metric is rescaled to that pair (Nocedal and Wright 2006, equation 7.20).
   */
  private learn(s: Matrix, y: Matrix): void {
    changeAlong(y, this.problem.gradient, s);
    const curvature = this.secants.record(s.data, y.data);
    if (!(curvature > 0)) this.length *= 2;
    else if (!this.metric.coupled || this.sinceMeasured % RESCALE_EVERY === 1) {
      const start = mark();
      const image = scratchMatrix(y.rows, y.cols).copyFrom(y);
      this.metric.apply(image);
      this.length = curvature / dot(y.data, image.data, y.size);
      release(start);
    }
  }
}
