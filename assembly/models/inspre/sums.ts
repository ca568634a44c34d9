// The running sums from which effects, standard errors and held-out errors all follow.
import { addRows } from "../../linalg/matvec";
import { multiplyAdd, TRANSPOSE_A, UPPER } from "../../linalg/product";
import { mirrorUpper } from "../../linalg/rearrange";
import { axpy, combine, copy, entry, hadamard, setEntry, sum } from "../../linalg/vector";
import { mark, release } from "../../memory/arena";
import { Matrix, scratchMatrix } from "../../memory/matrix";
import { Indices, newIndices, newVector, Vector } from "../../memory/vector";

/** The cells that wait for one product to add them to a Gram matrix. */
const BATCH = 64;
/** A shift below this share of its gene's spread is rounding. */
const NO_SHIFT = 1e-12;

/** G ← the Gram matrix about `center`, of `count` cells whose sums are `totals`. */
function recenterGram(g: Matrix, center: usize, totals: usize, count: f64): void {
  for (let i = 0; i < g.rows; i++) {
    axpy(g.row(i), -entry(center, i), totals, g.cols);
    axpy(g.row(i), count * entry(center, i) - entry(totals, i), center, g.cols);
  }
}

/**
 * A view of the sums over some cells, which are one matrix of d columns so that two sets of cells
 * add as vectors. Row i of the first three blocks is over the cells that target gene i.
 * src/models/inspre/sums.ts gives the number of rows.
 */
export class Sums {
  readonly d: i32;
  /** Σ xⱼ. */
  readonly totals: Matrix;
  /** Σ xⱼ². */
  readonly squares: Matrix;
  /** Σ xᵢxⱼ. */
  readonly products: Matrix;
  readonly controlGram: Matrix;
  /** Over all the targeted cells. It has no rows unless it was asked for. */
  readonly targetGram: Matrix;
  private readonly counts: usize;
  readonly controlTotals: usize;
  private readonly controlCount: usize;

  constructor(all: Matrix) {
    const d = all.cols;
    this.d = d;
    this.totals = all.block(0, 0, d, d);
    this.squares = all.block(d, 0, d, d);
    this.products = all.block(2 * d, 0, d, d);
    this.controlGram = all.block(3 * d, 0, d, d);
    this.counts = all.row(4 * d);
    this.controlTotals = all.row(4 * d + 1);
    this.controlCount = all.row(4 * d + 2);
    this.targetGram = all.block(4 * d + 3, 0, all.rows - 4 * d - 3, d);
  }

  /** The cells that target gene i. */
  count(i: i32): f64 {
    return entry(this.counts, i);
  }

  get controls(): f64 {
    return load<f64>(this.controlCount);
  }

  /** Adds a cell to all but the Gram matrices. Target d is the controls. It overwrites x. */
  add(x: usize, target: i32): void {
    const d = this.d;
    if (target === d) {
      store<f64>(this.controlCount, this.controls + 1);
      axpy(this.controlTotals, 1, x, d);
      return;
    }
    setEntry(this.counts, target, this.count(target) + 1);
    axpy(this.totals.row(target), 1, x, d);
    axpy(this.products.row(target), entry(x, target), x, d);
    hadamard(x, 1, x, x, d);
    axpy(this.squares.row(target), 1, x, d);
  }

  controlMeans(): Vector {
    const means = newVector(this.d);
    axpy(means.data, 1 / this.controls, this.controlTotals, this.d);
    return means;
  }

  /** Changes every sum to that of x − center. */
  recenter(center: Vector): void {
    const d = this.d;
    const totals = newVector(d);
    addRows(totals.data, 1, this.totals, newVector(d).fill(1).data);
    recenterGram(this.targetGram, center.data, totals.data, sum(this.counts, d));
    recenterGram(this.controlGram, center.data, this.controlTotals, this.controls);
    axpy(this.controlTotals, -this.controls, center.data, d);
    for (let i = 0; i < d; i++) {
      const own = this.totals.get(i, i);
      for (let j = 0; j < d; j++) {
        const before = this.totals.get(i, j);
        const after = before - this.count(i) * center[j];
        this.totals.set(i, j, after);
        this.squares.add(i, j, -center[j] * (before + after));
        this.products.add(i, j, -center[j] * own - center[i] * after);
      }
    }
  }

  /**
   * Writes row i of the effects and standard errors, from sums about the control means. Returns the
   * target's shift; if it has none, that is 0 and the row is missing off the diagonal.
   */
  effectsOf(i: i32, effects: Matrix, errors: Matrix): f64 {
    const m = this.count(i);
    const cells = m + this.controls;
    const own = this.totals.get(i, i);
    const spread = this.squares.get(i, i) + this.controlGram.get(i, i);
    const shifted = abs(own) > NO_SHIFT * m * sqrt(abs(spread) / cells);
    for (let j = 0; j < this.d; j++) {
      const effect = shifted ? this.totals.get(i, j) / own : NaN;
      const cross = this.products.get(i, j) + this.controlGram.get(i, j);
      const squares = this.squares.get(i, j) + this.controlGram.get(j, j) + effect * (effect * spread - 2 * cross);
      effects.set(i, j, i === j ? 1 : effect);
      errors.set(i, j, i === j ? 0 : sqrt((max(squares, 0) * m) / cells) / abs(own));
    }
    return shifted ? own / m : 0;
  }
}

/**
 * Adds cells to the sums of their folds. The sums are about the first cell, which keeps a large
 * offset from costing digits. They do not depend on how the cells are cut into blocks.
 */
export class Tally {
  private readonly origin: Vector;
  /** A batch for each fold's controls, then one for its targeted cells. */
  private readonly waiting: Matrix;
  private readonly waitingCounts: Indices;
  private begun: bool = false;

  /** `all` holds the sums of one fold above those of the next. */
  constructor(
    private readonly all: Matrix,
    private readonly folds: i32,
  ) {
    this.origin = newVector(all.cols);
    this.waiting = scratchMatrix(2 * folds * BATCH, all.cols);
    this.waitingCounts = newIndices(2 * folds);
  }

  /** Adds the rows of `block`, and overwrites them. A row whose target is negative is skipped. */
  add(block: Matrix, targets: Indices, folds: Indices): void {
    for (let i = 0; i < block.rows; i++) if (targets[i] >= 0) this.addCell(block.row(i), targets[i], folds[i]);
  }

  /** Completes the Gram matrices. */
  finish(): void {
    for (let batch = 0; batch < 2 * this.folds; batch++) {
      const gram = this.gramOf(batch);
      if (gram.rows === 0) continue;
      this.flush(batch);
      mirrorUpper(gram);
    }
  }

  private sumsOf(fold: i32): Sums {
    const rows = this.all.rows / this.folds;
    return new Sums(this.all.block(fold * rows, 0, rows, this.all.cols));
  }

  private gramOf(batch: i32): Matrix {
    const sums = this.sumsOf(batch >> 1);
    return batch & 1 ? sums.targetGram : sums.controlGram;
  }

  private flush(batch: i32): void {
    const cells = this.waiting.block(batch * BATCH, 0, this.waitingCounts[batch], this.all.cols);
    multiplyAdd(this.gramOf(batch), 1, cells, cells, TRANSPOSE_A | UPPER);
    this.waitingCounts[batch] = 0;
  }

  private addCell(x: usize, target: i32, fold: i32): void {
    const d = this.all.cols;
    if (!this.begun) copy(this.origin.data, x, d);
    this.begun = true;
    combine(x, 1, x, -1, this.origin.data, d);
    const start = mark();
    const sums = this.sumsOf(fold);
    if (target === d || sums.targetGram.rows > 0) {
      const batch = 2 * fold + i32(target < d);
      copy(this.waiting.row(batch * BATCH + this.waitingCounts[batch]), x, d);
      this.waitingCounts[batch] += 1;
      if (this.waitingCounts[batch] === BATCH) this.flush(batch);
    }
    sums.add(x, target);
    release(start);
  }
}
