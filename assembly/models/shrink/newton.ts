// Proximal Newton on the dual (see gap.ts), with Ω = W⁻¹. A step costs one Cholesky factorisation and
// one inverse; the rest is products with the Hessian, which are cheap for a thin A or B.
//
// Y = 0 is feasible only if S ≻ 0. Otherwise S is raised by a `shift` times its diagonal, and the
// shift is withdrawn as Y takes over its work.
import { choleskyInvert } from "../../linalg/cholesky";
import { combine, maxAbs } from "../../linalg/vector";
import { mark, release } from "../../memory/arena";
import { scratchVector, Vector } from "../../memory/vector";
import { Solver, Status } from "../../solve/solver";
import { Curvature } from "./curvature";
import { Existence } from "./existence";
import { allowedSlack, Certificate, dualValue, recedes, rounding } from "./gap";
import { ShrinkProblem } from "./problem";
import { Quadratic } from "./quadratic";

const FIRST_SHIFT = 1.0 / 16;
/** A cut in the shift must be possible this many times over, which keeps W away from singularity. */
const MARGIN = 1.25;
/** A step that gains less than this began near the optimum for its shift. */
const CENTERED = 0.1;
/** The share of the model's gain that a step must realise. */
const ARMIJO = 0.01;
/** The steps without progress after which rounding is to blame. */
const PATIENCE = 8;

export class ShrinkNewton extends Solver {
  private readonly existence: Existence;
  private readonly certificate: Certificate;
  private readonly curvature: Curvature;
  private readonly model: Quadratic;
  private shift: f64 = 0;
  /** The dual objective, with the shift. */
  private value: f64 = 0;
  private bestValue: f64 = 0;
  private bestDistance: f64 = 0;
  private idleSteps: i32 = 0;

  constructor(private readonly problem: ShrinkProblem) {
    super();
    const curvature = new Curvature(problem);
    this.existence = new Existence(problem);
    this.certificate = new Certificate(problem);
    this.curvature = curvature;
    this.model = new Quadratic(problem, curvature);
  }

  /** Takes up the problem's penalty. Its λ is `ratio` times the one that Y was found at. */
  prepare(ratio: f64): void {
    const problem = this.problem;
    const largest = maxAbs(problem.y.data, problem.size);
    problem.rescaleDual(largest > problem.l1 ? min(1, max(ratio, problem.l1 / largest)) : 1);
    problem.resetOmega();
    this.model.restart();
    if (!this.existence.possible()) return;
    const margin = largest > 0 || problem.l1 + problem.l2 === 0 ? 0 : (1 - MARGIN) * FIRST_SHIFT;
    let shift: f64 = 0;
    if (!this.allows(margin)) for (shift = FIRST_SHIFT; shift < Infinity && !this.allows(shift / 2); ) shift *= 4;
    this.setShift(shift);
  }

  step(): bool {
    if (!this.existence.possible()) this.status = Status.Unbounded;
    else if (!isFinite(this.value)) this.status = Status.Stalled;
    if (this.status !== Status.Running) return true;

    this.model.minimize(0.25 / this.distance());
    this.searchLine();
    if (this.shift > 0) this.lowerShift();
    const distance = this.distance();
    this.watchProgress(distance);
    return this.shift > 0 ? recedes(this.problem, this.curvature.slope) : distance <= 1;
  }

  certify(): void {
    this.certificate.certify(this);
  }

  target(): f64 {
    return this.certificate.target(this);
  }

  /** Whether W ≻ 0 with this shift. Σ is free between certificates, and holds the factor. */
  private allows(shift: f64): bool {
    return dualValue(this.problem, this.problem.y, shift, this.problem.sigma) > -Infinity;
  }

  private setShift(shift: f64): void {
    this.shift = shift;
    this.bestValue = -Infinity;
    this.bestDistance = Infinity;
    this.idleSteps = 0;
    this.value = dualValue(this.problem, this.problem.y, shift, this.problem.sigma);
    if (isFinite(this.value)) this.invert();
  }

  /** Cuts that leave most of the shift wait for Y to catch up, or W would close in on singularity. */
  private lowerShift(): void {
    const least = this.model.gain < CENTERED ? 1e-6 : 0.75;
    for (let cut: f64 = 1; cut >= least; cut *= cut === 1 ? 0.75 : 0.5) {
      if (!this.allows(this.shift * (1 - MARGIN * cut))) continue;
      this.setShift(this.shift * (1 - cut));
      return;
    }
  }

  /** Ω ← W⁻¹, from the factor. */
  private invert(): void {
    choleskyInvert(this.problem.omega.copyFrom(this.problem.sigma));
    this.curvature.update();
  }

  private searchLine(): void {
    const problem = this.problem;
    const start = mark();
    const origin = scratchVector(problem.size).copyFrom(problem.y);
    const floor = this.value - rounding(problem, this.value);
    for (let length: f64 = 1; length > 1e-9; length *= 0.5) {
      this.moveToward(origin, length);
      const value = dualValue(problem, problem.y, this.shift, problem.sigma);
      if (!(value >= floor + ARMIJO * length * this.model.gain)) continue;
      this.value = value;
      this.invert();
      release(start);
      return;
    }
    problem.y.copyFrom(origin);
    release(start);
  }

  private moveToward(origin: Vector, length: f64): void {
    const problem = this.problem;
    combine(problem.y.data, 1 - length, origin.data, length, this.model.point.data, problem.size);
    problem.rescaleDual(1);
  }

  /**
   * The larger of the gap and the zeros' slack, each over what is allowed. At Ω = W⁻¹ the gap is
   * Σ h(R) + h*(Y) − YR.
   */
  private distance(): f64 {
    const problem = this.problem;
    let gap: f64 = 0;
    let slack: f64 = 0;
    for (let k = 0; k < problem.size; k++) {
      const r = this.curvature.slope[k];
      const y = problem.y[k];
      const squaredUnit = 2 * this.curvature.diagonal[k];
      gap += problem.penalty(r) + problem.conjugateChange(0, y) - y * r;
      if (abs(y + r / squaredUnit) < problem.l1) slack = max(slack, (r / squaredUnit) * r);
    }
    return max(gap / (max(this.tolerance, f64.EPSILON) * problem.p), sqrt(slack) / allowedSlack(this));
  }

  private watchProgress(distance: f64): void {
    const rose = this.value > this.bestValue + rounding(this.problem, this.value);
    const closer = distance > 0 && distance < 0.9 * this.bestDistance;
    if (rose) this.bestValue = this.value;
    if (rose || closer) this.bestDistance = distance;
    this.idleSteps = rose || closer ? 0 : this.idleSteps + 1;
    if (this.idleSteps >= PATIENCE) this.status = Status.Stalled;
  }
}
