// The solution of one connected component. An iteration is a sweep of column.ts, or for a dense component
// a few of the cheaper steps of gradient.ts, for as long as they serve. Sweeps that prove slow are extrapolated.
//
// An indefinite S, or a zero weight, leaves no obvious feasible W to start from. So Ω's diagonal is capped,
// which lets W's diagonal exceed its bound, and the cap is raised while it binds. If it keeps binding,
// existence.ts either finds a feasible W or proves that there is none.
import { cholesky, choleskyInvert } from "../../linalg/cholesky";
import { Matrix } from "../../memory/matrix";
import { Status } from "../../solve/solver";
import { ColumnSweep } from "./column";
import { Existence } from "./existence";
import { Extrapolation } from "./extrapolation";
import { RangeGap } from "./gap";
import { DualGradient } from "./gradient";
import { PrecisionProblem, Range, SINGULAR } from "./problem";

/** Caps are multiples of the diagonal solution. */
const MAX_CAP = 1 / SINGULAR;
/** A first cap is this multiple of the iterate's diagonal. */
const HEADROOM: f64 = 4;
/** Beyond this cap an indefinite S is put to the test, as any S is when a cap then takes SWEEPS_PER_CAP. */
const DOUBTFUL_CAP = 1000;
const SWEEPS_PER_CAP = 50;
/** The test costs p³ a step where a sparse sweep costs p². Up to this size it is worth trying after any slow cap. */
const CHEAP_TO_TEST = 256;
/** A sweep that moves less than this has caught up with its cap. */
const CAUGHT_UP = 1e-5;
/** Rounding is taken to have won after this many sweeps without a new least move: the first, once moves are below TINY_MOVE. */
const MAX_IDLE_SWEEPS = 200;
const MAX_CREEPING_SWEEPS = 5000;
const TINY_MOVE = 1e-12;
/** Sweeps are extrapolated after this many. The benchmarks' fits take at most half as many. */
const SLOW_SWEEPS = 20;
/** The error that a column may keep: as a share of its move, which extrapolation needs to be small, and of the tolerance. */
const ERROR_SHARE = 0.01;
const EXTRAPOLATED_ERROR_SHARE = 1e-6;
const TOLERANCE_SHARE = 0.15;
const STEPS_PER_SWEEP = 8;
/** Up to this size, the extra matrices of gradient steps, extrapolation and prediction are no burden. */
export const MAX_SIZE = 1024;
/** The gap that a unit of a sweep's move is expected to leave, until one has been measured. */
const GAP_PER_SWEEP_MOVE = 0.01;

export class Block {
  /** Converged once more work would be of no use. */
  status: Status = Status.Running;
  readonly prover: RangeGap;
  readonly w: Matrix;
  readonly omega: Matrix;
  cap: f64 = MAX_CAP;

  private sweeps: i32 = 0;
  private cappedSweeps: i32 = 0;
  private gapPerMove: f64 = GAP_PER_SWEEP_MOVE;
  private leastMove: f64 = Infinity;
  private idleSweeps: i32 = 0;
  private gradient: DualGradient | null = null;
  private extrapolation: Extrapolation | null = null;
  private existence: Existence | null = null;

  constructor(
    private readonly problem: PrecisionProblem,
    private readonly sweep: ColumnSweep,
    dual: Matrix,
    readonly range: Range,
  ) {
    this.prover = new RangeGap(problem, range);
    this.w = range.of(dual);
    this.omega = range.of(problem.omega);
  }

  /** Begins with gradient steps from W, which must be feasible, and whose Cholesky factor is `factor`. */
  startGradient(factor: Matrix): void {
    const n = this.range.size;
    this.gradient = new DualGradient(this.problem, this.range, this.w, this.omega, factor);
    // A step's move is scaled by Ω's diagonal and the gap by W, so their ratio grows with the variance inflation.
    this.gapPerMove = 0;
    for (let i = 0; i < n; i++) this.gapPerMove += (this.w.get(i, i) * this.omega.get(i, i)) / n;
  }

  /** Caps Ω's diagonal a little above where it is, for a W that may not be feasible. */
  capAboveIterate(): void {
    const range = this.range;
    let largest: f64 = 1;
    for (let i = 0; i < range.size; i++)
      largest = max(largest, this.omega.get(i, i) / this.problem.theta[range.first + i]);
    this.cap = min(HEADROOM * largest, MAX_CAP);
  }

  /** Makes one iteration. Returns whether its Ω may prove that there is no minimum. */
  step(tolerance: f64): bool {
    // The block's share of the target, less a margin for rounding.
    const allowance = 0.9 * tolerance * this.range.size;
    if (!this.hasMinimum()) return false;
    this.prover.forget();
    if (this.climb(allowance)) return false;

    const sweep = this.sweep;
    const extrapolation = this.extrapolation;
    if (extrapolation !== null) extrapolation.step();
    const floor = (TOLERANCE_SHARE * tolerance) / max(this.gapPerMove, 1);
    sweep.run(
      this.range,
      this.w,
      this.omega,
      this.cap,
      extrapolation === null ? ERROR_SHARE : EXTRAPOLATED_ERROR_SHARE,
      floor,
    );
    if (!isFinite(sweep.move)) this.status = Status.Stalled;
    else if (sweep.capped) return this.raiseCap(sweep.move);
    else this.review(sweep.move, allowance);
    if (++this.sweeps === SLOW_SWEEPS && this.range.size <= MAX_SIZE && this.status === Status.Running) {
      this.extrapolation = new Extrapolation(this.problem, this.range, this.w);
    }
    return false;
  }

  /** Advances the test of existence, if one is under way. False until it has found that there is a minimum. */
  private hasMinimum(): bool {
    const existence = this.existence;
    if (existence === null || existence.status === Status.Converged) return true;
    if (existence.advance() !== Status.Converged) {
      this.status = existence.status;
      return false;
    }
    if (existence.writeDual(this.w)) {
      cholesky(this.omega.copyFrom(this.w));
      choleskyInvert(this.omega);
      this.capAboveIterate();
    }
    return true;
  }

  /** Takes about a sweep's worth of gradient steps, unless the block has none or has given them up. */
  private climb(allowance: f64): bool {
    const gradient = this.gradient;
    if (gradient === null) return false;
    let climbed = gradient.step();
    for (let k = 1; climbed && k < STEPS_PER_SWEEP && gradient.move * this.gapPerMove > allowance; k++) {
      climbed = gradient.step();
    }
    gradient.publish();
    if (climbed) this.review(gradient.move, allowance);
    else {
      this.gradient = null;
      this.gapPerMove = GAP_PER_SWEEP_MOVE;
      this.leastMove = Infinity;
    }
    return climbed;
  }

  /** Raises the cap once the iterate has nearly caught up with it. Returns whether it did. */
  private raiseCap(move: f64): bool {
    const problem = this.problem;
    if (move > CAUGHT_UP && ++this.cappedSweeps < SWEEPS_PER_CAP) return false;
    const slow = move > CAUGHT_UP;
    const doubtful = this.cap > DOUBTFUL_CAP ? slow || !problem.semidefinite : slow && this.range.size <= CHEAP_TO_TEST;
    if (doubtful && this.existence === null) this.existence = new Existence(problem, this.range);
    else if (this.cap >= MAX_CAP) {
      const proven = this.existence !== null;
      this.status = !proven && problem.hasFreeEntry(this.range) ? Status.Unbounded : Status.Stalled;
    }
    this.cap = min(2 * this.cap, MAX_CAP);
    this.cappedSweeps = 0;
    return true;
  }

  /** Estimates the gap when the last move suggests that it is small enough. */
  private review(move: f64, allowance: f64): void {
    this.idleSweeps = move < this.leastMove ? 0 : this.idleSweeps + 1;
    this.leastMove = min(this.leastMove, move);
    if (this.idleSweeps >= (this.leastMove < TINY_MOVE ? MAX_IDLE_SWEEPS : MAX_CREEPING_SWEEPS))
      this.status = Status.Converged;
    if (move * this.gapPerMove > allowance && this.idleSweeps % 10 !== 9) return;
    const gradient = this.gradient;
    const gap = this.prover.estimate(this.w, gradient === null ? NaN : gradient.value);
    if (gap <= allowance) this.status = Status.Converged;
    this.gapPerMove = min(gap, max(1, 4 * allowance)) / max(move, f64.MIN_NORMAL_VALUE);
  }
}
