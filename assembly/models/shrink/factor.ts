import { multiply, PLAIN, TRANSPOSE_A, TRANSPOSE_B, UPPER } from "../../linalg/product";
import { mirrorUpper } from "../../linalg/rearrange";
import { transposed } from "../../linalg/select";
import { hadamard, maxAbs, norm, scale } from "../../linalg/vector";
import { Matrix, newMatrix, scratchMatrix } from "../../memory/matrix";
import { newVector, scratchVector, Vector } from "../../memory/vector";
import { Triplets, tripletsOf } from "./triplets";

/** A or Bᵀ: a matrix F with a column for each variable. An identity is not stored. */
export class Factor {
  readonly rows: i32;
  /** Σᵢ |Fᵢₖ| for each variable k. */
  readonly columnSums: Vector;
  /** The operations that multiplying one vector takes. */
  readonly cost: f64;
  private readonly sparse: Triplets | null;

  constructor(
    readonly matrix: Matrix | null,
    readonly cols: i32,
  ) {
    const sums = newVector(cols).fill(matrix === null ? 1 : 0);
    for (let i = 0; matrix !== null && i < matrix.rows; i++) {
      for (let k = 0; k < cols; k++) sums[k] += abs(matrix.get(i, k));
    }
    const sparse: Triplets | null = matrix === null ? null : tripletsOf(matrix);
    this.rows = matrix === null ? cols : matrix.rows;
    this.columnSums = sums;
    this.cost = matrix === null ? 0 : sparse === null ? 2 * f64(matrix.size) : sparse.cost;
    this.sparse = sparse;
  }

  /** FX, or FᵀX with TRANSPOSE_A: X itself, or a product in new scratch space. */
  before(x: Matrix, form: i32): Matrix {
    const f = this.matrix;
    if (f === null) return x;
    const product = scratchMatrix(form & TRANSPOSE_A ? f.cols : f.rows, x.cols);
    const sparse = this.sparse;
    if (sparse === null) multiply(product, f, x, form);
    else sparse.multiply(product, x, form);
    return product;
  }

  /** XF, or XFᵀ with TRANSPOSE_B, in the same way. */
  after(x: Matrix, form: i32): Matrix {
    const f = this.matrix;
    if (f === null) return x;
    if (this.sparse !== null) return transposed(this.before(transposed(x), form & TRANSPOSE_B ? PLAIN : TRANSPOSE_A));
    const product = scratchMatrix(x.rows, form & TRANSPOSE_B ? f.rows : f.cols);
    multiply(product, x, f, form);
    return product;
  }

  /** The norm of each row of FD, for a diagonal D. */
  rowNorms(d: Vector): Vector {
    return this.measureRows(d, norm);
  }

  /** The largest magnitude in each row of FD. */
  rowMaxima(d: Vector): Vector {
    return this.measureRows(d, maxAbs);
  }

  private measureRows(d: Vector, measure: (x: usize, n: i32) => f64): Vector {
    const f = this.matrix;
    const sizes = scratchVector(this.rows);
    if (f === null) return sizes.copyFrom(d);
    const row = scratchVector(f.cols);
    for (let i = 0; i < f.rows; i++) {
      hadamard(row.data, 1, f.row(i), d.data, f.cols);
      // The squares of a row in extreme units would overflow or vanish.
      const largest = max(maxAbs(row.data, f.cols), f64.MIN_NORMAL_VALUE);
      scale(row.data, 1 / largest, f.cols);
      sizes[i] = largest * measure(row.data, f.cols);
    }
    return sizes;
  }

  /** GᵀG, where G is FD with each row scaled to norm 1. Null for an identity. */
  normalizedGram(d: Vector): Matrix | null {
    const f = this.matrix;
    if (f === null) return null;
    const norms = this.rowNorms(d);
    const g = newMatrix(f.rows, f.cols);
    for (let i = 0; i < f.rows; i++) {
      if (norms[i] > 0) hadamard(g.row(i), 1 / norms[i], f.row(i), d.data, f.cols);
    }
    const gram = scratchMatrix(f.cols, f.cols);
    multiply(gram, g, g, TRANSPOSE_A | UPPER);
    mirrorUpper(gram);
    return gram;
  }
}
