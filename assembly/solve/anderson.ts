import { cholesky, choleskySolveVector } from "../linalg/cholesky";
import { addRows, dotRows } from "../linalg/matvec";
import { clear, combine, copy, sum } from "../linalg/vector";
import { mark, release } from "../memory/arena";
import { Matrix, newMatrix, scratchMatrix } from "../memory/matrix";
import { scratchVector } from "../memory/vector";

/** Keeps the least-squares problem solvable when the residuals are collinear. */
const REGULARIZATION = 1e-10;

/**
 * Anderson acceleration of a fixed-point map x ↦ F(x) (Walker and Ni 2011): the affine combination
 * of the latest images whose residuals F(x) − x cancel best. It can overshoot, so a caller checks
 * the point before taking it.
 */
export class Anderson {
  private readonly images: Matrix;
  private readonly residuals: Matrix;
  private readonly gram: Matrix;
  private recorded: i32 = 0;

  /** Remembers `depth` steps, of vectors of up to `capacity` entries. */
  constructor(capacity: i32, depth: i32) {
    this.images = scratchMatrix(depth, capacity);
    this.residuals = scratchMatrix(depth, capacity);
    this.gram = newMatrix(depth, depth);
  }

  /** Forgets the history. Vectors have `length` entries from now on. */
  restart(length: i32): void {
    assert(length <= this.images.stride);
    this.images.cols = this.residuals.cols = length;
    this.recorded = 0;
  }

  /** Records a step from x to its image. */
  record(x: usize, image: usize): void {
    const gram = this.gram;
    const n = this.images.cols;
    const slot = this.recorded++ % gram.rows;
    const count = min(this.recorded, gram.rows);
    copy(this.images.row(slot), image, n);
    combine(this.residuals.row(slot), 1, image, -1, x, n);
    const start = mark();
    dotRows(gram.row(slot), this.residuals.block(0, 0, count, n), this.residuals.row(slot));
    release(start);
    for (let k = 0; k < count; k++) gram.set(k, slot, gram.get(slot, k));
  }

  /** Writes the extrapolated point to x. False, with x untouched, if the history gives none. */
  extrapolate(x: usize): bool {
    const count = min(this.recorded, this.gram.rows);
    if (count < 2) return false;
    const start = mark();
    const system = scratchMatrix(count, count).copyFrom(this.gram.block(0, 0, count, count));
    for (let k = 0; k < count; k++) system.set(k, k, system.get(k, k) * (1 + REGULARIZATION));
    const weights = scratchVector(count).fill(1);
    let found = cholesky(system);
    if (found) choleskySolveVector(system, weights.data);
    const total = sum(weights.data, count);
    found = found && total > 0 && total < Infinity;
    if (found) {
      clear(x, this.images.cols);
      addRows(x, 1 / total, this.images.block(0, 0, count, this.images.cols), weights.data);
    }
    release(start);
    return found;
  }
}
