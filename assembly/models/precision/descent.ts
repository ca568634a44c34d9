// The default solver. The variables split into the connected components of |Sᵢⱼ| > aᵢⱼ (Witten,
// Friedman and Simon 2011), and an iteration is one sweep of column updates over each unfinished one.
// A dense component takes the cheaper steps of gradient.ts instead, for as long as they serve.
//
// An indefinite S, or a zero weight, leaves no obvious feasible W to start from. So Ω's diagonal is
// capped, which lets W's diagonal exceed its bound, and the cap is raised while it binds.
import { cholesky, choleskyInvert } from "../../linalg/cholesky";
import { Components, groupByLabel } from "../../linalg/components";
import { clear, combine, findNonzeros } from "../../linalg/vector";
import { mark, release } from "../../memory/arena";
import { Matrix, newMatrix } from "../../memory/matrix";
import { newIndices, newSpan, newVector, Span, Vector } from "../../memory/vector";
import { Solver, Status } from "../../solve/solver";
import { ColumnUpdate } from "./column";
import { Existence } from "./existence";
import { coldDual, RangeGap } from "./gap";
import { DualGradient } from "./gradient";
import { PrecisionProblem, Range, SINGULAR } from "./problem";
import { addRange, clearTotals } from "./totals";

/** Caps are multiples of the diagonal solution. At this one, W is singular to working precision. */
const MAX_CAP = 1 / SINGULAR;
const DOUBTFUL_CAP = 1000;
const FIRST_GAP_PER_MOVE = 0.01;
const SWEEPS_PER_CAP = 50;
/** The sweeps without a new least move after which rounding is taken to have won. */
const MAX_IDLE_SWEEPS = 200;
/** Gradient steps are tried above this share of nonzeros, up to a size at which their four matrices are no burden. */
const DENSE_SHARE = 0.35;
const MAX_GRADIENT_SIZE = 1024;
const STEPS_PER_SWEEP = 8;

/** A component, and how far its solution has got. */
class Block {
  readonly prover: RangeGap;
  readonly w: Matrix;
  readonly omega: Matrix;
  cap: f64 = MAX_CAP;
  cappedSweeps: i32 = 0;
  /** How far the last sweep moved W, and the gap that each unit of that is expected to leave. */
  move: f64 = Infinity;
  gapPerMove: f64 = FIRST_GAP_PER_MOVE;
  leastMove: f64 = Infinity;
  idleSweeps: i32 = 0;
  /** The screened gap of the present iterate, or NaN if it is not known. */
  screened: f64 = NaN;
  settled: bool = false;
  gradient: DualGradient | null = null;
  existence: Existence | null = null;

  constructor(
    problem: PrecisionProblem,
    dual: Matrix,
    readonly range: Range,
  ) {
    this.prover = new RangeGap(problem, range);
    this.w = range.of(dual);
    this.omega = range.of(problem.omega);
  }
}

export class PrecisionDescent extends Solver {
  private readonly w: Matrix;
  private readonly theta: Vector;
  private readonly column: ColumnUpdate;
  private blocks: Span<Block> = newSpan<Block>(0);
  private testedWhole: bool = false;

  /** `semidefinite` promises that S is; otherwise it is tested. */
  constructor(
    private readonly problem: PrecisionProblem,
    private semidefinite: bool,
  ) {
    super();
    this.w = newMatrix(problem.p, problem.p);
    this.theta = newVector(problem.p);
    this.column = new ColumnUpdate(problem);
  }

  /** Takes up the problem's penalty, from its Ω and Σ if `warm`. */
  prepare(warm: bool): void {
    const problem = this.problem;
    const components = this.findComponents();
    const members = newIndices(problem.p);
    const starts = groupByLabel(members, components.label(newIndices(problem.p)), components.count);
    if (warm) this.w.copyFrom(problem.sigma);
    problem.reorder(members, this.w);
    problem.diagonalSolution(this.theta);
    this.blocks = newSpan<Block>(components.count);
    for (let g = 0; g < components.count; g++) {
      const block = new Block(problem, this.w, new Range(starts[g], starts[g + 1] - starts[g]));
      this.blocks[g] = block;
      this.isolate(problem.omega, block.range);
      this.isolate(problem.sigma, block.range);
      this.startBlock(block, warm);
    }
  }

  private findComponents(): Components {
    const problem = this.problem;
    const components = new Components(problem.p);
    for (let i = 0; i < problem.p && components.count > 1; i++) {
      problem.loadPenalties(i, problem.whole);
      for (let j = i + 1; j < problem.p; j++) if (abs(problem.s.get(i, j)) > problem.l1[j]) components.join(i, j);
    }
    return components;
  }

  /** Zeroes a range's rows outside its block. */
  private isolate(a: Matrix, range: Range): void {
    const end = range.first + range.size;
    for (let i = range.first; i < end; i++) {
      clear(a.row(i), range.first);
      clear(a.at(i, end), a.cols - end);
    }
  }

  /** Makes the block's W positive definite and, where that is easy, feasible. */
  private startBlock(block: Block, warm: bool): void {
    const problem = this.problem;
    const range = block.range;
    const start = mark();
    const omega = block.omega;
    const s = range.of(problem.s);
    if (!warm) for (let i = 0; i < range.size; i++) omega.set(i, i, this.theta[range.first + i]);

    const share = this.isSemidefinite(range) ? this.feasibleShare(block, warm) : 0;
    if (share > 0) {
      for (let i = 0; i < range.size; i++)
        combine(block.w.row(i), share, block.w.row(i), 1 - share, s.row(i), range.size);
    } else {
      if (!warm) this.startDominant(block);
      block.cap = 4;
      for (let i = 0; i < range.size; i++)
        block.cap = max(block.cap, (4 * omega.get(i, i)) / this.theta[range.first + i]);
    }
    release(start);
    if (share > 0 && range.size > 1 && range.size <= MAX_GRADIENT_SIZE && this.isDense(block)) {
      block.gradient = new DualGradient(problem, range, block.w, omega);
      block.gapPerMove = 0.5;
    }
  }

  /** Whether Ω is expected to be dense: a ridge fit always is, and any other is judged by the iterate that it starts from. */
  private isDense(block: Block): bool {
    const omega = block.omega;
    const start = mark();
    const support = newIndices(omega.cols);
    let nonzeros = 0;
    for (let i = 0; i < omega.rows; i++) nonzeros += findNonzeros(support.data, omega.row(i), omega.cols);
    release(start);
    return this.problem.alpha === 0 || nonzeros > DENSE_SHARE * omega.size;
  }

  /** The largest share of W − S that the penalty admits. A cold W is made first. */
  private feasibleShare(block: Block, warm: bool): f64 {
    const problem = this.problem;
    const first = block.range.first;
    if (!warm) coldDual(block.w, problem, block.range, this.theta);
    let share: f64 = 1;
    for (let i = 0; i < block.range.size; i++) {
      problem.loadPenalties(first + i, block.range);
      for (let j = 0; j < i; j++) {
        const l1 = problem.l1[first + j];
        const l2 = problem.l2[first + j];
        if (l1 + l2 === 0) return 0;
        const room = l1 + l2 * abs(problem.omega.get(first + i, first + j));
        const y = abs(block.w.get(i, j) - problem.s.get(first + i, first + j));
        if (warm && share * y > room) share = room / y;
      }
    }
    return share;
  }

  /** S, with a diagonal that dominates each row. */
  private startDominant(block: Block): void {
    const first = block.range.first;
    const w = block.w.copyFrom(block.range.of(this.problem.s));
    for (let i = 0; i < w.rows; i++) {
      let total: f64 = 0;
      for (let j = 0; j < w.cols; j++) if (j !== i) total += abs(w.get(i, j)) * sqrt(this.theta[first + j]);
      w.set(i, i, total / sqrt(this.theta[first + i]) + 1 / this.theta[first + i]);
    }
  }

  /** A large range has all of S tested, once, since a path would test it again as it grows. */
  private isSemidefinite(range: Range): bool {
    const problem = this.problem;
    const large = 2 * range.size > problem.p;
    if (this.semidefinite || (large && this.testedWhole)) return this.semidefinite;
    const tested = large ? problem.whole : range;
    const factor = tested.of(problem.sigma).copyFrom(tested.of(problem.s));
    for (let i = 0; i < tested.size; i++) factor.add(i, i, 1e-10 / this.theta[tested.first + i]);
    const passed = cholesky(factor);
    factor.clear();
    if (large) {
      this.testedWhole = true;
      this.semidefinite = passed;
    }
    return passed;
  }

  step(): bool {
    let due = false;
    let settled = true;
    for (let g = 0; g < this.blocks.length; g++) {
      const block = this.blocks[g];
      if (block.settled) continue;
      const existence = block.existence;
      if (existence !== null && existence.status === Status.Running) this.decide(block, existence);
      else if (!this.climb(block) && this.sweep(block)) due = this.raiseCap(block) || due;
      else this.review(block);
      settled = settled && block.settled;
    }
    return due || settled;
  }

  /** Takes about a sweep's worth of gradient steps, unless the block has none or has given them up. */
  private climb(block: Block): bool {
    const gradient = block.gradient;
    if (gradient === null) return false;
    let climbed = gradient.step();
    for (let k = 1; climbed && k < STEPS_PER_SWEEP && gradient.move * block.gapPerMove > this.allowance(block); k++) {
      climbed = gradient.step();
    }
    block.screened = NaN;
    block.move = gradient.move;
    if (climbed) return true;
    block.gradient = null;
    block.gapPerMove = FIRST_GAP_PER_MOVE;
    block.leastMove = Infinity;
    return false;
  }

  /** Updates each column once. Returns whether the cap held any back. */
  private sweep(block: Block): bool {
    const range = block.range;
    const floor = (0.04 * this.tolerance) / max(block.gapPerMove, 1);
    let capped = false;
    block.move = 0;
    block.screened = NaN;
    this.column.enter(range, block.w, block.omega);
    for (let j = 0; j < range.size; j++) {
      block.move += this.column.run(j, block.cap * this.theta[range.first + j], floor);
      capped = capped || this.column.capped;
    }
    if (!isFinite(block.move)) this.status = Status.Stalled;
    return capped;
  }

  /** Raises the cap once the iterate has nearly caught up with it. Returns whether it did. */
  private raiseCap(block: Block): bool {
    if (block.move > 1e-5 && ++block.cappedSweeps < SWEEPS_PER_CAP) return false;
    const doubtful = block.move > 1e-5 || (block.cap > DOUBTFUL_CAP && !this.semidefinite);
    if (doubtful && block.existence === null) {
      block.existence = new Existence(this.problem, block.range, this.theta);
      return true;
    }
    if (block.cap >= MAX_CAP) this.status = this.problem.hasFreeEntry() ? Status.Unbounded : Status.Stalled;
    block.cap = min(2 * block.cap, MAX_CAP);
    block.cappedSweeps = 0;
    return true;
  }

  private decide(block: Block, existence: Existence): void {
    const status = existence.advance();
    if (status === Status.Unbounded || status === Status.Stalled) this.status = status;
    if (status !== Status.Converged || !existence.writeDual(block.w)) return;
    cholesky(block.omega.copyFrom(block.w));
    choleskyInvert(block.omega);
    block.cap = MAX_CAP;
  }

  /** The block's share of the target, less a margin for rounding. */
  private allowance(block: Block): f64 {
    return 0.9 * this.tolerance * block.range.size;
  }

  /** Screens the gap when the last sweep's move suggests that it is small enough. */
  private review(block: Block): void {
    const allowance = this.allowance(block);
    block.idleSweeps = block.move < block.leastMove ? 0 : block.idleSweeps + 1;
    block.leastMove = min(block.leastMove, block.move);
    if (block.move * block.gapPerMove <= allowance || block.idleSweeps % 10 === 9) {
      block.screened = block.prover.screen(block.w);
      block.gapPerMove = (0.5 * min(block.screened, 1)) / max(block.move, f64.MIN_NORMAL_VALUE);
    }
    block.settled = block.screened <= allowance || block.idleSweeps >= MAX_IDLE_SWEEPS;
  }

  certify(): void {
    clearTotals(this, this.problem);
    for (let g = 0; g < this.blocks.length; g++) {
      const block = this.blocks[g];
      const prover = block.prover;
      prover.complete(block.w, isNaN(block.screened) ? prover.screen(block.w) : block.screened);
      addRange(this, this.problem, prover);
    }
  }

  missed(): void {
    for (let g = 0; g < this.blocks.length; g++) if (!this.blocks[g].settled) return;
    this.status = Status.Stalled;
  }
}
