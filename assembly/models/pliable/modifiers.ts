// The span of [1, Z], and columns with their fits on it removed. Every column is shifted by its mean first. That
// changes nothing that is projected, and leaves each rounding relative to a spread and not to an offset.
import { Basis, DEPENDENT } from "../../linalg/basis";
import { centerColumns, columnMeans } from "../../linalg/moments";
import { axpy, clear, dot, norm } from "../../linalg/vector";
import { Matrix, newMatrix, scratchMatrix } from "../../memory/matrix";
import { newVector, Vector } from "../../memory/vector";

/** Subtracts from each column a number near its mean, and returns those. */
export function shiftColumns(x: Matrix): Vector {
  const shifts = columnMeans(x);
  centerColumns(x, shifts);
  return shifts;
}

export class Modifiers {
  /** [1, Z̃]ᵀ, where Z̃ is Z less `shifts`. */
  readonly rows: Matrix;
  readonly basis: Basis;
  /** By column of [1, Z]: its shift, its norm once shifted, and its norm as given. */
  readonly shifts: Vector;
  readonly norms: Vector;
  readonly givenNorms: Vector;
  /** Row k has column k of [1, Z] as a combination of the independent columns of [1, Z̃]. */
  readonly fits: Matrix;

  /** Z is shifted in place. */
  constructor(z: Matrix) {
    const n = z.rows;
    const m = z.cols + 1;
    const means = shiftColumns(z);
    this.rows = scratchMatrix(m, n);
    this.basis = new Basis(n, m);
    this.shifts = newVector(m);
    this.norms = newVector(m);
    this.givenNorms = newVector(m);
    this.fits = newMatrix(m, m);
    for (let k = 0; k < m; k++) {
      for (let i = 0; i < n; i++) this.rows.set(k, i, k === 0 ? 1 : z.get(i, k - 1));
      this.add(k, k === 0 ? 0 : means[k - 1]);
    }
  }

  /** Turns coefficients on [1, Z̃] into those on [1, Z]. */
  unshift(coefficients: Matrix, row: i32): void {
    coefficients.add(row, 0, -dot(coefficients.row(row), this.shifts.data, coefficients.cols));
  }

  private add(k: i32, shift: f64): void {
    const n = this.rows.cols;
    const column = this.rows.row(k);
    const rank = this.basis.rows.rows;
    this.shifts[k] = shift;
    this.norms[k] = norm(column, n);
    this.givenNorms[k] = sqrt(dot(column, column, n) + n * shift * shift);
    this.basis.add(column);
    if (this.basis.rows.rows > rank) this.fits.set(k, k, 1);
    else {
      const copied = newVector(n);
      axpy(copied.data, 1, column, n);
      this.basis.regress(copied.data, this.fits.row(k));
    }
    this.fits.add(k, 0, shift);
  }
}

/** Columns less their least-squares fits on [1, Z̃], each stored as a row. */
export class Projected {
  /** The coefficients of those fits. */
  readonly fits: Matrix;
  /**
   * What a column's rounding is relative to: its norm before, and those of the multiples of the modifiers that were
   * taken from it. The second part is large where the modifiers are nearly collinear.
   */
  readonly sizes: Vector;

  constructor(
    readonly rows: Matrix,
    private readonly modifiers: Modifiers,
  ) {
    this.fits = newMatrix(rows.rows, modifiers.rows.rows);
    this.sizes = newVector(rows.rows);
  }

  project(row: i32): void {
    const before = norm(this.rows.row(row), this.rows.cols);
    this.modifiers.basis.regress(this.rows.row(row), this.fits.row(row));
    this.sizes[row] = before + this.weighFit(row, this.modifiers.norms);
  }

  /** Adds a multiple of one projected column to another. A sum that cancels but for rounding is exactly zero. */
  addMultiple(row: i32, multiple: f64, source: i32): void {
    const n = this.rows.cols;
    const before = norm(this.rows.row(row), n);
    axpy(this.fits.row(row), multiple, this.fits.row(source), this.fits.cols);
    if (norm(this.rows.row(source), n) === 0) return;
    axpy(this.rows.row(row), multiple, this.rows.row(source), n);
    this.sizes[row] += abs(multiple) * this.sizes[source];
    if (norm(this.rows.row(row), n) <= DEPENDENT * before) clear(this.rows.row(row), n);
  }

  /** The summed norms of the parts of a column's fit, with the modifiers as they were given. */
  fitSize(row: i32): f64 {
    return this.weighFit(row, this.modifiers.givenNorms);
  }

  private weighFit(row: i32, norms: Vector): f64 {
    let total: f64 = 0;
    for (let k = 0; k < norms.length; k++) total += abs(this.fits.get(row, k)) * norms[k];
    return total;
  }
}
