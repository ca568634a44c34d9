// Least squares by Gram-Schmidt, A = QR. Each vector is orthogonalised twice, which is enough to
// reach rounding. Dependent columns get the coefficient 0.
import { mark, release } from "../memory/arena";
import { Matrix, scratchMatrix } from "../memory/matrix";
import { Indices, newIndices, newVector, scratchVector, Vector } from "../memory/vector";
import { addRows, dotRows } from "./matvec";
import { setColumn } from "./rearrange";
import { solveUpperVector } from "./triangular";
import { axpy, clear, copy, norm, scale, setEntry } from "./vector";

/** A vector that keeps less than this share of its length is in the span, but for rounding. */
export const DEPENDENT = 1e-12;

/** An orthonormal basis of the columns added so far. */
export class Basis {
  /** Qᵀ: a row for each independent column. */
  readonly rows: Matrix;
  private readonly r: Matrix;
  /** Which of the columns added gave each row. */
  private readonly sources: Indices;
  /** Qᵀx, for the last x that was removed. */
  private readonly coordinates: Vector;
  private added: i32 = 0;

  /** For up to `columns` columns of `length` entries. */
  constructor(length: i32, columns: i32) {
    const capacity = min(length, columns);
    const rows = scratchMatrix(capacity, length);
    rows.rows = 0;
    this.rows = rows;
    this.r = scratchMatrix(capacity, capacity);
    this.sources = newIndices(capacity);
    this.coordinates = newVector(capacity);
  }

  add(column: usize): void {
    const rows = this.rows;
    const rank = rows.rows;
    const source = this.added++;
    if (rank === this.r.rows) return;
    const start = mark();
    const x = scratchVector(rows.cols);
    copy(x.data, column, x.length);
    const length = this.remove(x.data);
    if (length > 0) {
      this.coordinates[rank] = length;
      this.sources[rank] = source;
      setColumn(this.r.block(0, rank, rank + 1, 1), 0, this.coordinates.data);
      scale(x.data, 1 / length, x.length);
      rows.rows++;
      copy(rows.row(rank), x.data, x.length);
    }
    release(start);
  }

  /** x ← its residual, which is exactly zero if x is in the span. Returns the residual's norm. */
  remove(x: usize): f64 {
    const rows = this.rows;
    const before = norm(x, rows.cols);
    const start = mark();
    const part = scratchVector(rows.rows);
    clear(this.coordinates.data, rows.rows);
    for (let pass = 0; pass < 2; pass++) {
      dotRows(part.data, rows, x);
      addRows(x, -1, rows, part.data);
      axpy(this.coordinates.data, 1, part.data, rows.rows);
    }
    release(start);
    const after = norm(x, rows.cols);
    if (after > DEPENDENT * before) return after;
    clear(x, rows.cols);
    return 0;
  }

  /** `remove`, which also writes the coefficients of x: one for each column added. */
  regress(x: usize, coefficients: usize): f64 {
    const rank = this.rows.rows;
    const length = this.remove(x);
    const start = mark();
    solveUpperVector(this.r.block(0, 0, rank, rank), this.coordinates.data);
    release(start);
    clear(coefficients, this.added);
    for (let k = 0; k < rank; k++) setEntry(coefficients, this.sources[k], this.coordinates[k]);
    return length;
  }
}
