// Proximal Newton on the dual (see gap.ts), with Ω = W⁻¹. A step costs one Cholesky factorisation and
// one inverse; the rest is products with the Hessian, which are cheap for a thin A or B.
//
// Newton's method crawls when W is close to singular, so a hard problem is approached by stages:
// - Y = 0 is feasible only if S ≻ 0. Otherwise S is raised by a `shift` times its diagonal, and the
//   shift is withdrawn as Y takes over its work.
// - A strong pull toward a C that is out of reach would drive W to singularity. The penalty then
//   starts at a `share` of its strength, and grows.

import { choleskyInvert } from "../../linalg/cholesky";
import { combine, maxAbs } from "../../linalg/vector";
import { mark, release } from "../../memory/arena";
import { scratchVector, Vector } from "../../memory/vector";
import { backtrack, Line } from "../../solve/backtracking";
import { Plateau } from "../../solve/plateau";
import { Solver, Status } from "../../solve/solver";
import { Curvature } from "./curvature";
import { Existence } from "./existence";
import { allowedSlack, dualValue, recedes, rounding, ShrinkGap } from "./gap";
import { Penalty } from "./penalty";
import { ShrinkProblem } from "./problem";
import { Quadratic } from "./quadratic";

const FIRST_SHIFT = 1.0 / 16;
/** A cut in the shift must be possible this many times over, which keeps W away from singularity. */
const MARGIN = 1.25;
/** The first stage's penalty on C itself, for each variable, and the factor from one stage to the next. */
const FIRST_PULL = 10;
const GROWTH = 2;
/** A step that gains less than this began near the optimum of its stage. */
const CENTERED = 0.1;
/** The share of the model's gain that a step must realise. */
const ARMIJO = 0.01;
const MAX_HALVINGS = 30;
/** The steps without progress after which rounding is to blame. */
const MAX_IDLE_STEPS = 8;

export class ShrinkNewton extends Solver implements Line {
  /** The ends of the line that is being searched, the least value that is no loss, and whether the last point tried was feasible. */
  private origin!: Vector;
  private aim!: Vector;
  private baseline: f64 = 0;
  private feasible: bool = true;

  private readonly existence: Existence;
  private readonly prover: ShrinkGap;
  private readonly curvature: Curvature;
  private readonly model: Quadratic;
  /** The stage, and its dual objective at Y. */
  private readonly penalty: Penalty;
  private share: f64 = 1;
  private shift: f64 = 0;
  private value: f64 = 0;
  private readonly plateau: Plateau = new Plateau(MAX_IDLE_STEPS);

  constructor(private readonly problem: ShrinkProblem) {
    super();
    const curvature = new Curvature(problem);
    const penalty = new Penalty();
    this.existence = new Existence(problem);
    this.prover = new ShrinkGap(problem);
    this.curvature = curvature;
    this.model = new Quadratic(curvature, penalty);
    this.penalty = penalty;
  }

  /** Takes up the problem's penalty. `earlier` is the λ at which Y was found, as a share of the new one. */
  prepare(earlier: f64): void {
    const problem = this.problem;
    const penalty = this.penalty;
    const largest = maxAbs(problem.y.data, problem.size);
    const gentle = (FIRST_PULL * problem.p) / problem.penalty.total(problem.c);
    this.setShare(max(max(gentle, GROWTH * earlier), f64.MIN_NORMAL_VALUE));
    penalty.rescale(problem.y, largest > penalty.l1 ? min(1, max(1 / earlier, penalty.l1 / largest)) : 1);
    problem.resetOmega();
    this.model.restart();
    if (!this.existence.possible()) return;
    this.shift = 0;
    if (!this.allows(largest > 0 || penalty.absent ? 0 : (1 - MARGIN) * FIRST_SHIFT)) {
      for (this.shift = FIRST_SHIFT; this.shift < Infinity && !this.allows(this.shift / 2); ) this.shift *= 4;
    }
    this.beginStage();
  }

  step(): bool {
    if (!this.existence.possible()) this.status = Status.Unbounded;
    else if (!isFinite(this.value)) this.status = Status.Stalled;
    if (this.status !== Status.Running) return true;

    const p = f64(this.problem.p);
    const budget = 100 * this.curvature.cost + 10 * p * p * p + 1e7;
    this.searchLine(this.model.minimize(this.problem.y, 0.25 / this.distance(), budget));
    if (this.shift > 0) this.lowerShift();
    if (this.share < 1 && this.model.gain < CENTERED) this.raiseShare();
    const distance = this.distance();
    if (this.plateau.reached(-this.value, distance)) this.status = Status.Stalled;
    return this.shift > 0 ? recedes(this.problem, this.curvature.slope) : distance <= 1;
  }

  certify(): void {
    this.prover.certify(this);
  }

  /** Whether W ≻ 0 with this shift. */
  private allows(shift: f64): bool {
    return dualValue(this.problem, this.penalty, shift) > -Infinity;
  }

  private setShare(share: f64): void {
    this.share = min(share, 1);
    this.penalty.l1 = this.share * this.problem.penalty.l1;
    this.penalty.l2 = this.share * this.problem.penalty.l2;
  }

  private beginStage(): void {
    this.plateau.restart();
    this.problem.settleConstants(this.penalty);
    this.accept(dualValue(this.problem, this.penalty, this.shift));
  }

  /** Cuts that leave most of the shift wait for Y to catch up, or W would close in on singularity. */
  private lowerShift(): void {
    const least = this.model.gain < CENTERED ? 1e-6 : 0.75;
    for (let cut: f64 = 1; cut >= least; cut *= cut === 1 ? 0.75 : 0.5) {
      if (!this.allows(this.shift * (1 - MARGIN * cut))) continue;
      this.shift *= 1 - cut;
      this.beginStage();
      return;
    }
  }

  private raiseShare(): void {
    this.setShare(GROWTH * this.share);
    this.beginStage();
  }

  /** Moves to the Y whose dual objective was found last: Ω ← W⁻¹. */
  private accept(value: f64): void {
    this.value = value;
    if (!isFinite(value)) return;
    choleskyInvert(this.problem.omega.copyFrom(this.problem.sigma));
    this.curvature.update();
  }

  private searchLine(aim: Vector): void {
    const problem = this.problem;
    const start = mark();
    this.origin = scratchVector(problem.size).copyFrom(problem.y);
    this.aim = aim;
    this.baseline = this.value - rounding(problem, this.penalty, this.value);
    this.feasible = true;
    if (backtrack(this, 1, 0.5, MAX_HALVINGS) === 0) problem.y.copyFrom(this.origin);
    release(start);
  }

  tryLength(length: f64): bool {
    const problem = this.problem;
    combine(problem.y.data, 1 - length, this.origin.data, length, this.aim.data, problem.size);
    this.penalty.rescale(problem.y, 1);
    const value = dualValue(problem, this.penalty, this.shift);
    // Half of a feasible step keeps W above half of itself, where the step might end at singularity.
    const found = this.feasible && value >= this.baseline + ARMIJO * length * this.model.gain;
    if (found) this.accept(value);
    this.feasible = value > -Infinity;
    return found;
  }

  /**
   * The larger of the gap and the zeros' slack, each over what is allowed. At Ω = W⁻¹ the gap is
   * Σ h(R) + h*(Y) − YR.
   */
  private distance(): f64 {
    const problem = this.problem;
    const penalty = problem.penalty;
    let gap: f64 = 0;
    let slack: f64 = 0;
    for (let k = 0; k < problem.size; k++) {
      const r = this.curvature.slope[k];
      const y = problem.y[k];
      const move = r / (2 * this.curvature.diagonal[k]);
      gap += penalty.at(r) + penalty.conjugateChange(0, y) - y * r;
      if (abs(y + move) < penalty.l1) slack = max(slack, move * r);
    }
    return max(gap / (max(this.tolerance, f64.EPSILON) * problem.p), sqrt(slack) / allowedSlack(this));
  }
}
