// The dual problem (see gap.ts) that is being solved for now. Ascent crawls when W is close to singular, so a hard
// problem is approached by stages:
// - Y = 0 is feasible only if S ≻ 0. Otherwise S is raised by a `shift` times its diagonal, and the
//   shift is withdrawn as Y takes over its work.
// - A strong penalty toward a C that is out of reach would drive W to singularity. The penalty then
//   starts at a `share` of its strength, and grows.
import { choleskyInvert } from "../../linalg/cholesky";
import { combine, maxAbs } from "../../linalg/vector";
import { mark, release } from "../../memory/arena";
import { scratchVector, Vector } from "../../memory/vector";
import { backtrack, Line } from "../../solve/backtracking";
import { dualValue } from "./gap";
import { Penalty } from "./penalty";
import { ShrinkProblem } from "./problem";
import { productError, sampleError } from "./rounding";

const FIRST_SHIFT = 1.0 / 16;
/** A cut in the shift must be possible this many times over, which keeps W away from singularity. */
const MARGIN = 1.25;
/** The first stage's penalty on C itself, for each variable, and the factor from one stage to the next. */
const FIRST_PENALTY = 10;
const GROWTH = 2;
/** A step that gains less than this began near the optimum of its stage. */
const CENTERED = 0.1;
/** The share of the predicted gain that a step must realise. */
const ARMIJO = 0.01;
const MAX_HALVINGS = 30;

/** Keeps the problem's Ω at W⁻¹ as it moves Y. */
export class Stage implements Line {
  readonly penalty: Penalty = new Penalty();
  /** The stage's dual objective at Y. */
  value: f64 = -Infinity;
  private share: f64 = 1;
  private shift: f64 = 0;
  /** A loss of this much may be rounding's. */
  private noise: f64 = 0;

  /** The ends of the line that is being searched, its predicted gain, and whether the last point tried was feasible. */
  private origin!: Vector;
  private aim!: Vector;
  private gain: f64 = 0;
  private feasible: bool = true;

  constructor(private readonly problem: ShrinkProblem) {}

  get shifted(): bool {
    return this.shift > 0;
  }

  /** Whether the stage is the problem itself. */
  get last(): bool {
    return this.share === 1 && !this.shifted;
  }

  /** Takes up the problem's penalty. `earlier` is the λ at which Y was found, as a share of the new one. */
  begin(earlier: f64): void {
    const problem = this.problem;
    const penalty = this.penalty;
    const largest = maxAbs(problem.y.data, problem.size);
    const gentle = (FIRST_PENALTY * problem.p) / problem.penalty.total(problem.c);
    this.setShare(max(max(gentle, GROWTH * earlier), f64.MIN_NORMAL_VALUE));
    penalty.rescale(problem.y, largest > penalty.l1 ? min(1, max(1 / earlier, penalty.l1 / largest)) : 1);
    this.shift = 0;
    // From Y = 0, an S that is barely positive definite is shifted too.
    if ((largest > 0 || penalty.absent || this.allows((1 - MARGIN) * FIRST_SHIFT)) && this.enter()) return;
    for (this.shift = FIRST_SHIFT; this.shift < Infinity && !this.allows(this.shift / 2); ) this.shift *= 4;
    this.enter();
  }

  /** Moves toward the problem itself, after a step that made this `gain`. False if the stage stays as it is. */
  advance(gain: f64): bool {
    const centered = gain < CENTERED;
    const lowered = this.shifted && this.lowerShift(centered);
    const raised = this.share < 1 && centered;
    if (raised) this.setShare(GROWTH * this.share);
    if (lowered || raised) this.enter();
    return lowered || raised;
  }

  /** Cuts that leave most of the shift wait for Y to catch up, or W would close in on singularity. */
  private lowerShift(centered: bool): bool {
    for (let cut: f64 = 1; cut >= (centered ? 1e-6 : 0.75); cut *= cut === 1 ? 0.75 : 0.5) {
      if (!this.allows(this.shift * (1 - MARGIN * cut))) continue;
      this.shift *= 1 - cut;
      return true;
    }
    return false;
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

  /** Takes up the share and the shift. False unless W ≻ 0. */
  private enter(): bool {
    this.problem.settleConstants(this.penalty);
    this.accept(dualValue(this.problem, this.penalty, this.shift));
    return this.value > -Infinity;
  }

  /** Moves to the Y whose dual objective was found last: Ω ← W⁻¹. */
  private accept(value: f64): void {
    this.value = value;
    if (isFinite(value)) choleskyInvert(this.problem.omega.copyFrom(this.problem.sigma));
  }

  /** Readies for searches from near the present Y. Factoring W errs about as much as computing S does. */
  measureNoise(): void {
    const problem = this.problem;
    const multiplier = max(this.penalty.l1, maxAbs(problem.y.data, problem.size));
    this.noise =
      2 * (sampleError(problem, problem.omega, 0) + productError(problem, problem.omega, multiplier, this.value));
  }

  /** Moves Y toward `aim`, which is predicted to make this `gain`. Returns the share of the way that it went. */
  search(aim: Vector, gain: f64): f64 {
    const y = this.problem.y;
    const start = mark();
    this.origin = scratchVector(y.length).copyFrom(y);
    this.aim = aim;
    this.gain = gain;
    this.feasible = true;
    const length = backtrack(this, 1, 0.5, MAX_HALVINGS);
    if (length === 0) y.copyFrom(this.origin);
    release(start);
    return length;
  }

  tryLength(length: f64): bool {
    const problem = this.problem;
    combine(problem.y.data, 1 - length, this.origin.data, length, this.aim.data, problem.size);
    this.penalty.rescale(problem.y, 1);
    const value = dualValue(problem, this.penalty, this.shift);
    // Half of a feasible step keeps W above half of itself, where the step might end at singularity.
    const found = this.feasible && value >= this.value - this.noise + ARMIJO * length * this.gain;
    if (found) this.accept(value);
    this.feasible = value > -Infinity;
    return found;
  }
}
