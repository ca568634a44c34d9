// Adds cells to the sums of their folds. The sums do not depend on how the cells are cut into blocks.
import { multiplyAdd, TRANSPOSE_A, UPPER } from "../../linalg/product";
import { mirrorUpper } from "../../linalg/rearrange";
import { combine, copy } from "../../linalg/vector";
import { mark, release } from "../../memory/arena";
import { Matrix, scratchMatrix } from "../../memory/matrix";
import { Indices, newIndices, newVector, Vector } from "../../memory/vector";
import { Sums } from "./sums";

/** The cells that wait for one product to add them to a Gram matrix. */
const QUEUE = 64;

export class Tally {
  private readonly origin: Vector;
  /** A queue for each fold's controls, then one for its targeted cells. */
  private readonly waiting: Matrix;
  private readonly waitingCounts: Indices;
  private begun: bool = false;

  /**
   * `all` holds the sums of one fold above those of the next. They are about the first cell, which keeps a large
   * offset from costing digits; but sums that are to be `adjusted` are about zero, and have no `targetGram` yet.
   */
  constructor(
    private readonly all: Matrix,
    readonly folds: i32,
    private readonly adjusted: bool,
  ) {
    this.origin = newVector(all.cols);
    this.waiting = scratchMatrix(2 * folds * QUEUE, all.cols);
    this.waitingCounts = newIndices(2 * folds);
  }

  /** Adds the rows of `block`, and overwrites them. A row whose target is negative is skipped. */
  add(block: Matrix, targets: Indices, folds: Indices): void {
    for (let i = 0; i < block.rows; i++) if (targets[i] >= 0) this.addCell(block.row(i), targets[i], folds[i]);
  }

  /** Completes the Gram matrices. */
  finish(): void {
    for (let queue = 0; queue < 2 * this.folds; queue++) {
      const gram = this.gramOf(queue);
      if (gram.rows === 0) continue;
      this.flush(queue);
      mirrorUpper(gram);
    }
  }

  sumsOf(fold: i32): Sums {
    const rows = this.all.rows / this.folds;
    return new Sums(this.all.block(fold * rows, 0, rows, this.all.cols));
  }

  private gramOf(queue: i32): Matrix {
    const sums = this.sumsOf(queue >> 1);
    return queue & 1 ? sums.targetGram : sums.controlGram;
  }

  private flush(queue: i32): void {
    const cells = this.waiting.block(queue * QUEUE, 0, this.waitingCounts[queue], this.all.cols);
    multiplyAdd(this.gramOf(queue), 1, cells, cells, TRANSPOSE_A | UPPER);
    this.waitingCounts[queue] = 0;
  }

  addCell(x: usize, target: i32, fold: i32): void {
    const d = this.all.cols;
    if (!this.begun && !this.adjusted) copy(this.origin.data, x, d);
    this.begun = true;
    combine(x, 1, x, -1, this.origin.data, d);
    const start = mark();
    const sums = this.sumsOf(fold);
    if (target === d || (sums.targetGram.rows > 0 && !this.adjusted)) {
      const queue = 2 * fold + i32(target < d);
      copy(this.waiting.row(queue * QUEUE + this.waitingCounts[queue]), x, d);
      this.waitingCounts[queue] += 1;
      if (this.waitingCounts[queue] === QUEUE) this.flush(queue);
    }
    sums.add(x, target);
    release(start);
  }
}
