// The default solver. The variables split into the connected components of |Sᵢⱼ| > aᵢⱼ (Witten,
// Friedman and Simon 2011), and an iteration is one of block.ts on each unfinished one.
//
// A component starts from the W of predictor.ts where that serves. Otherwise it starts from the last fit's W, or a
// cold one, moved toward S until the penalty admits it: if S ⪰ 0 and W ≻ 0, any point between them is positive definite.
import { cholesky } from "../../linalg/cholesky";
import { Components, groupByLabel } from "../../linalg/components";
import { clear, combine, findApart, findNonzeros } from "../../linalg/vector";
import { mark, release } from "../../memory/arena";
import { Matrix, newMatrix } from "../../memory/matrix";
import { newIndices, newSpan, newVector, Span } from "../../memory/vector";
import { Solver, Status } from "../../solve/solver";
import { Block, MAX_SIZE } from "./block";
import { ColumnSweep } from "./column";
import { coldDual } from "./dual";
import { Predictor } from "./predictor";
import { PrecisionProblem, Range } from "./problem";
import { addRange, clearTotals } from "./totals";

/** Gradient steps are tried above this share of nonzeros in the start, as measured on `scale-precision-wide`. */
const GRADIENT_SHARE = 0.2;
/** Below this share of nonzeros, the factorisation that tests a prediction costs more than the sweeps that it saves. */
const PREDICTED_SHARE = 0.015;
/** When λ falls to no less than this share, a sparse fit takes fewer sweeps from the last W as it is. */
const NEAR = 0.75;

export class PrecisionDescent extends Solver {
  private readonly w: Matrix;
  private readonly sweep: ColumnSweep;
  private readonly predictor: Predictor | null;
  private blocks: Span<Block> = newSpan<Block>(0);
  private testedWhole: bool = false;
  /** The penalty at which `w` was found. */
  private lambda: f64 = 0;
  private alpha: f64 = NaN;

  /** Unless it `inverts`, it may leave the problem's Σ unset. */
  constructor(
    private readonly problem: PrecisionProblem,
    private readonly inverts: bool,
  ) {
    super();
    this.w = newMatrix(problem.p, problem.p);
    this.sweep = new ColumnSweep(problem);
    this.predictor = problem.p <= MAX_SIZE ? new Predictor(problem) : null;
  }

  /** Takes up the problem's penalty, from its Ω and Σ if `warm`. */
  prepare(warm: bool): void {
    const problem = this.problem;
    // Along a path, the last run's W is admitted once W − S shrinks as λ has.
    const onPath =
      warm &&
      this.status === Status.Converged &&
      this.alpha === problem.alpha &&
      problem.lambda > 0 &&
      problem.lambda < this.lambda;
    const share = onPath ? problem.lambda / this.lambda : NaN;
    if (warm && !onPath && !this.inverts) warm = problem.adopt();
    if (warm && !onPath) this.w.copyFrom(problem.sigma);
    const last = this.lambda;
    this.lambda = problem.lambda;
    this.alpha = problem.alpha;

    const components = this.findComponents();
    const members = newIndices(problem.p);
    const starts = groupByLabel(members, components.label(newIndices(problem.p)), components.count);
    const moved = problem.reorder(members, this.w);
    const predictor = this.predictor;
    if (predictor !== null) {
      if (moved) predictor.reorder(members);
      if (onPath && densityOf(problem.omega) > PREDICTED_SHARE) predictor.record(this.w, last);
      else predictor.forget();
    }
    this.blocks = newSpan<Block>(components.count);
    for (let g = 0; g < components.count; g++) {
      const block = new Block(problem, this.sweep, this.w, new Range(starts[g], starts[g + 1] - starts[g]));
      this.blocks[g] = block;
      isolate(problem.omega, block.range);
      isolate(problem.sigma, block.range);
      isolate(this.w, block.range);
      this.startBlock(block, warm, share);
    }
  }

  private findComponents(): Components {
    const problem = this.problem;
    const p = problem.p;
    const components = new Components(p);
    const start = mark();
    const zeros = newVector(p);
    const found = newIndices(p);
    for (let i = 1; i < p; i++) {
      problem.loadPenalties(i, problem.whole);
      const count = findApart(found.data, problem.s.row(i), zeros.data, problem.l1.data, i);
      // The variables after i are still apart, so it has joined all before it once they are p − i.
      for (let k = 0; k < count && components.count > p - i; k++) components.join(i, found[k]);
    }
    release(start);
    return components;
  }

  /** Makes the block's W positive definite and, where that is easy, feasible. `known` is the share of W − S that is, or NaN. */
  private startBlock(block: Block, warm: bool, known: f64): void {
    const problem = this.problem;
    const range = block.range;
    const factor = range.of(problem.sigma);
    const predictor = this.predictor;
    if (!warm) {
      for (let i = 0; i < range.size; i++) block.omega.set(i, i, problem.theta[range.first + i]);
      coldDual(block.w, problem, range);
    }
    const dense = problem.alpha === 0 || densityOf(block.omega) > GRADIENT_SHARE;
    const climbs = dense && range.size > 1 && range.size <= MAX_SIZE;
    const near = !dense && known > NEAR;
    if (predictor !== null && predictor.apply(block.w, factor, range)) {
      if (climbs) block.startGradient(factor);
    } else if (!near && !problem.hasFreeEntry(range) && this.isSemidefinite(range)) {
      this.moveTowardSample(block, !warm ? 1 : isNaN(known) ? this.feasibleShare(block) : known);
      if (climbs && cholesky(factor.copyFrom(block.w))) block.startGradient(factor);
    } else {
      if (!warm) this.startDominant(block);
      block.capAboveIterate();
    }
  }

  /** W ← S + share · (W − S). */
  private moveTowardSample(block: Block, share: f64): void {
    const s = block.range.of(this.problem.s);
    for (let i = 0; i < s.rows; i++) combine(block.w.row(i), share, block.w.row(i), 1 - share, s.row(i), s.cols);
  }

  /** The largest share of W − S that the penalty admits. */
  private feasibleShare(block: Block): f64 {
    const problem = this.problem;
    const first = block.range.first;
    let share: f64 = 1;
    for (let i = 0; i < block.range.size; i++) {
      problem.loadPenalties(first + i, block.range);
      for (let j = 0; j < i; j++) {
        const room = problem.l1[first + j] + problem.l2[first + j] * abs(block.omega.get(i, j));
        const y = abs(block.w.get(i, j) - problem.s.get(first + i, first + j));
        if (share * y > room) share = room / y;
      }
    }
    return share;
  }

  /** S, with a diagonal that dominates each row. */
  private startDominant(block: Block): void {
    const first = block.range.first;
    const theta = this.problem.theta;
    const w = block.w.copyFrom(block.range.of(this.problem.s));
    for (let i = 0; i < w.rows; i++) {
      let total: f64 = 0;
      for (let j = 0; j < w.cols; j++) if (j !== i) total += abs(w.get(i, j)) * sqrt(theta[first + j]);
      w.set(i, i, total / sqrt(theta[first + i]) + 1 / theta[first + i]);
    }
  }

  /** A large range has all of S tested, once, since a path would test it again as it grows. */
  private isSemidefinite(range: Range): bool {
    const problem = this.problem;
    const large = 2 * range.size > problem.p;
    if (problem.semidefinite || (large && this.testedWhole)) return problem.semidefinite;
    const start = mark();
    const tested = large ? problem.whole : range;
    const factor = tested.of(problem.sigma).copyFrom(tested.of(problem.s));
    for (let i = 0; i < tested.size; i++) factor.add(i, i, 1e-10 / problem.theta[tested.first + i]);
    const passed = cholesky(factor);
    factor.clear();
    release(start);
    if (large) {
      this.testedWhole = true;
      problem.semidefinite = passed;
    }
    return passed;
  }

  step(): bool {
    let due = false;
    for (let g = 0; g < this.blocks.length; g++) {
      const block = this.blocks[g];
      if (block.status === Status.Running) due = block.step(this.tolerance) || due;
      const failed = block.status === Status.Unbounded || block.status === Status.Stalled;
      if (failed && this.status !== Status.Unbounded) this.status = block.status;
    }
    return due || this.isFinished();
  }

  private isFinished(): bool {
    for (let g = 0; g < this.blocks.length; g++) if (this.blocks[g].status === Status.Running) return false;
    return true;
  }

  certify(): void {
    clearTotals(this, this.problem);
    for (let g = 0; g < this.blocks.length; g++) {
      const block = this.blocks[g];
      block.prover.complete(block.w, this.inverts);
      addRange(this, this.problem, block.prover);
    }
  }

  missed(): void {
    if (this.isFinished()) this.status = Status.Stalled;
  }
}

/** Zeroes a range's rows outside its block. */
function isolate(a: Matrix, range: Range): void {
  const end = range.first + range.size;
  for (let i = range.first; i < end; i++) {
    clear(a.row(i), range.first);
    clear(a.at(i, end), a.cols - end);
  }
}

/** Ω's share of nonzeros, by every few of its rows. */
function densityOf(omega: Matrix): f64 {
  const start = mark();
  const support = newIndices(omega.cols);
  let rows = 0;
  let nonzeros = 0;
  for (let i = 0; i < omega.rows; i += 1 + omega.rows / 64, rows++) {
    nonzeros += findNonzeros(support.data, omega.row(i), omega.cols);
  }
  release(start);
  return f64(nonzeros) / (rows * omega.cols);
}
