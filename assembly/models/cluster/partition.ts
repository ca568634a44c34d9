import { axpy } from "../../linalg/vector";
import { Matrix, newMatrix } from "../../memory/matrix";
import { Indices, newVector, Vector } from "../../memory/vector";

/** Rows in groups, with each group's size and sum. */
export class Partition {
  count: i32 = 0;
  readonly sizes: Vector;
  readonly sums: Matrix;

  /** `labels` may be rewritten before each `tally`, with up to `capacity` groups. */
  constructor(
    readonly labels: Indices,
    capacity: i32,
    cols: i32,
  ) {
    this.sizes = newVector(capacity);
    this.sums = newMatrix(capacity, cols);
  }

  tally(x: Matrix, count: i32): Partition {
    this.count = this.sums.rows = count;
    this.sums.clear();
    this.sizes.fill(0);
    for (let i = 0; i < x.rows; i++) {
      this.sizes[this.labels[i]] += 1;
      axpy(this.sums.row(this.labels[i]), 1, x.row(i), x.cols);
    }
    return this;
  }
}
