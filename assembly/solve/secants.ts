import { axpy, copy, dot } from "../linalg/vector";
import { Matrix, scratchMatrix } from "../memory/matrix";
import { scratchVector, Vector } from "../memory/vector";

/**
 * The memory of L-BFGS (Nocedal 1980). To multiply q by the inverse Hessian, call `unwind`, apply a
 * first guess at that inverse, and call `rewind`.
 */
export class Secants {
  private readonly steps: Matrix;
  private readonly changes: Matrix;
  private readonly curvatures: Vector;
  private readonly weights: Vector;
  private recorded: i32 = 0;

  /** Remembers `depth` steps, of vectors of `length` entries. */
  constructor(length: i32, depth: i32) {
    this.steps = scratchMatrix(depth, length);
    this.changes = scratchMatrix(depth, length);
    this.curvatures = scratchVector(depth);
    this.weights = scratchVector(depth);
  }

  restart(): void {
    this.recorded = 0;
  }

  /** Records a step s and the gradient's change y, if their curvature sᵀy is positive. Returns that curvature. */
  record(s: usize, y: usize): f64 {
    const n = this.steps.cols;
    const curvature = dot(s, y, n);
    if (!(curvature > 0)) return curvature;
    const slot = this.recorded++ % this.steps.rows;
    copy(this.steps.row(slot), s, n);
    copy(this.changes.row(slot), y, n);
    this.curvatures[slot] = curvature;
    return curvature;
  }

  /** The first of the two loops, from the newest step to the oldest. */
  unwind(q: usize): void {
    const n = this.steps.cols;
    for (let k = this.recorded - 1; k >= max(0, this.recorded - this.steps.rows); k--) {
      const slot = k % this.steps.rows;
      this.weights[slot] = dot(this.steps.row(slot), q, n) / this.curvatures[slot];
      axpy(q, -this.weights[slot], this.changes.row(slot), n);
    }
  }

  /** The second loop, from the oldest step to the newest. */
  rewind(q: usize): void {
    const n = this.steps.cols;
    for (let k = max(0, this.recorded - this.steps.rows); k < this.recorded; k++) {
      const slot = k % this.steps.rows;
      const weight = this.weights[slot] - dot(this.changes.row(slot), q, n) / this.curvatures[slot];
      axpy(q, weight, this.steps.row(slot), n);
    }
  }
}
