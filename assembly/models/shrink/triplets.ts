import { TRANSPOSE_A } from "../../linalg/product";
import { axpy } from "../../linalg/vector";
import { Matrix } from "../../memory/matrix";
import { Indices, newIndices, newVector, Vector } from "../../memory/vector";

/** A nonzero costs about as much as this many entries of a dense product, with the transposes around it. */
const OVERHEAD = 8;

/** A sparse matrix F, as the row, the column and the value of each nonzero. */
export class Triplets {
  constructor(
    readonly rows: Indices,
    readonly cols: Indices,
    readonly values: Vector,
  ) {}

  /** Multiplying one vector takes as long as this many operations of a dense product. */
  get cost(): f64 {
    return 2 * OVERHEAD * f64(this.values.length);
  }

  /** Y ← FX, or FᵀX with TRANSPOSE_A. */
  multiply(y: Matrix, x: Matrix, form: i32): void {
    const to = form & TRANSPOSE_A ? this.cols : this.rows;
    const from = form & TRANSPOSE_A ? this.rows : this.cols;
    y.clear();
    for (let k = 0; k < to.length; k++) axpy(y.row(to[k]), this.values[k], x.row(from[k]), x.cols);
  }
}

/** The nonzeros of F, or null if a dense product is the quicker. */
export function tripletsOf(f: Matrix): Triplets | null {
  let count = 0;
  for (let i = 0; i < f.rows; i++) for (let j = 0; j < f.cols; j++) count += i32(f.get(i, j) !== 0);
  if (count > f.size / OVERHEAD) return null;
  const triplets = new Triplets(newIndices(count), newIndices(count), newVector(count));
  for (let i = 0, k = 0; i < f.rows; i++) {
    for (let j = 0; j < f.cols; j++) {
      if (f.get(i, j) === 0) continue;
      triplets.rows[k] = i;
      triplets.cols[k] = j;
      triplets.values[k++] = f.get(i, j);
    }
  }
  return triplets;
}
