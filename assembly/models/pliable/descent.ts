// The default solver: sweeps over a working set of blocks, with Anderson extrapolation. The gap is
// measured on every predictor, and what it finds there chooses the next working set.
import { gather } from "../../linalg/rearrange";
import { combine, entry, maxAbs, setEntry } from "../../linalg/vector";
import { Matrix, scratchMatrix } from "../../memory/matrix";
import { Indices, newIndices, newVector, scratchVector, Vector } from "../../memory/vector";
import { Anderson } from "../../solve/anderson";
import { Plateau } from "../../solve/plateau";
import { Solver, Status } from "../../solve/solver";
import { BlockStep } from "./block";
import { PliableGap } from "./gap";
import { PliableProblem } from "./problem";

const DEPTH = 8;
/** The sweeps between extrapolations. */
const PERIOD = 2;
/** After the first gap, a block joins if it would move at this share of the penalty. */
const NEAR = 0.97;
/** The gap is due when the moves have shrunk by this much, or sooner if that should meet the target. */
const FIRST_DROP = 0.1;
const LATER_DROP = 0.01;
const MAX_SWEEPS_UNSEEN = 100;

export class PliableDescent extends Solver {
  private readonly problem: PliableProblem;
  private readonly block: BlockStep;
  private readonly residual: Matrix;
  private readonly trialResidual: Matrix;
  /** The working predictors, and the positions among the coefficients of the entries that may move. */
  private readonly predictors: Indices;
  private predictorCount: i32 = 0;
  private readonly positions: Indices;
  private positionCount: i32 = 0;

  private readonly anderson: Anderson;
  /** The moving entries, before and after a sweep. */
  private readonly before: Vector;
  private readonly after: Vector;
  /** The coefficients of the fit before last. */
  private readonly earlier: Vector;
  private readonly plateau: Plateau = new Plateau(10);
  /** The sweeps on this working set, the length of the last one's move, and the length at which the gap is due. */
  private sweeps: i32 = 0;
  private move: f64 = 0;
  private dueAt: f64 = 0;

  constructor(private readonly prover: PliableGap) {
    super();
    const problem = prover.problem;
    const size = problem.coefficients.size;
    this.problem = problem;
    this.block = new BlockStep(problem);
    this.residual = scratchMatrix(problem.responses, problem.n);
    this.trialResidual = scratchMatrix(problem.responses, problem.n);
    this.predictors = newIndices(problem.p);
    this.positions = newIndices(size);
    this.anderson = new Anderson(size, DEPTH);
    this.before = scratchVector(size);
    this.after = scratchVector(size);
    this.earlier = newVector(size);
  }

  /** Before a fit: continues each coefficient's move since the fit before last, `stride` times as far, but not past zero. */
  followPath(stride: f64): void {
    const b = this.problem.coefficients.data;
    for (let k = 0; k < this.earlier.length; k++) {
      const last = entry(b, k);
      const next = last + stride * (last - this.earlier[k]);
      this.earlier[k] = last;
      if (stride > 0) setEntry(b, k, next * last > 0 ? next : 0);
    }
  }

  step(): bool {
    if (this.iterations === 0) {
      this.plateau.restart();
      this.certify();
      this.regroup(1);
    }
    if (this.sweeps > 0 && this.sweeps % PERIOD === 0) this.extrapolate();
    this.sweep();
    if (this.iterations === 0) this.dueAt = this.certificate.gap <= this.target() ? Infinity : FIRST_DROP * this.move;
    return this.move <= this.dueAt || this.sweeps >= MAX_SWEEPS_UNSEEN;
  }

  certify(): void {
    this.prover.certify(this);
  }

  missed(): void {
    const flat = this.plateau.reached(this.certificate.objective, this.certificate.gap);
    if (flat || this.prover.isLimitedByRounding(this.target())) this.status = Status.Stalled;
    this.dueAt = this.move * max(LATER_DROP, (0.5 * this.target()) / this.certificate.gap);
    this.regroup(NEAR);
  }

  private sweep(): void {
    const b = this.problem.coefficients.data;
    let squares: f64 = 0;
    gather(this.before.data, b, this.positions, this.positionCount);
    for (let k = 0; k < this.predictorCount; k++) squares += this.block.update(this.predictors[k], this.residual);
    gather(this.after.data, b, this.positions, this.positionCount);
    this.anderson.record(this.before.data, this.after.data);
    this.move = sqrt(squares);
    this.sweeps++;
  }

  /** Moves to Anderson's point if the objective is lower there. */
  private extrapolate(): void {
    const problem = this.problem;
    if (!this.anderson.extrapolate(this.before.data)) return;
    let objective = problem.loss(this.residual);
    for (let k = 0; k < this.predictorCount; k++)
      objective += problem.penalty.value(problem.coefficients.row(this.predictors[k]));
    this.scatter(this.before);
    const penalty = problem.findResidual(this.trialResidual);
    if (problem.loss(this.trialResidual) + penalty <= objective * (1 + 4 * f64.EPSILON))
      this.residual.copyFrom(this.trialResidual);
    else this.scatter(this.after);
  }

  private scatter(values: Vector): void {
    for (let k = 0; k < this.positionCount; k++) setEntry(this.problem.coefficients.data, this.positions[k], values[k]);
  }

  /** Takes the blocks that are nonzero, unpenalised, or would move at `share` of the penalty. */
  private regroup(share: f64): void {
    const problem = this.problem;
    this.residual.copyFrom(this.prover.residual);
    this.predictorCount = this.positionCount = this.sweeps = 0;
    for (let j = 0; j < problem.p; j++) {
      const known = this.positionCount;
      const moved = this.before.data;
      const curvature = problem.isActive(j) ? this.block.curvature(j) : 0;
      combine(moved, curvature, problem.coefficients.row(j), 1, this.prover.correlations.row(j), problem.penalty.size);
      problem.penalty.prox(moved, share);
      for (let d = 0; d < problem.responses; d++) this.admit(j, d, this.before.at(d * problem.m));
      if (this.positionCount > known) this.predictors[this.predictorCount++] = j;
    }
    this.anderson.restart(this.positionCount);
  }

  private admit(j: i32, d: i32, moved: usize): void {
    const problem = this.problem;
    const m = problem.m;
    const present = problem.coefficients.at(j, d * m);
    const width = max(max(widthOf(present, m), widthOf(moved, m)), this.prover.freeWidths[d]);
    this.block.widths[j * problem.responses + d] = width;
    for (let k = 0; k < width; k++) this.positions[this.positionCount++] = j * problem.penalty.size + d * m + k;
  }
}

/** m if a block has an interaction, 1 if it has only a main effect, and otherwise 0. */
function widthOf(block: usize, m: i32): i32 {
  return maxAbs(block + 8, m - 1) > 0 ? m : i32(entry(block, 0) !== 0);
}
