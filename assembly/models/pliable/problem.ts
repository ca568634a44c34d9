// The multi-response pliable lasso (Asenso and Zucknick 2023). With Wⱼ = xⱼ ∘ [1, Z],
//
//     minimise  ‖Y − [1, Z]C − Σⱼ WⱼBⱼ‖²/2n + Σⱼ penalty(Bⱼ),
//
// where penalty.ts has the penalty. C is free, so [1, Z] is projected out of Y and of each Wⱼ once.
import { addChosenRows, dotRows } from "../../linalg/matvec";
import { transposed } from "../../linalg/select";
import { axpy, dot, entry, hadamard, maxAbs, scale } from "../../linalg/vector";
import { Matrix, newMatrix, scratchMatrix } from "../../memory/matrix";
import { Indices, newIndices, scratchVector, Vector } from "../../memory/vector";
import { Modifiers, Projected, shiftColumns } from "./modifiers";
import { Penalty, ResponseTree } from "./penalty";

export class PliableProblem {
  readonly n: i32;
  readonly p: i32;
  readonly m: i32;
  readonly responses: i32;
  readonly modifiers: Modifiers;
  /** Wⱼ is rows jm … jm + m − 1. */
  readonly w: Projected;
  readonly y: Projected;
  /** What was taken from each response, and from each predictor. The fits of W have the latter added back. */
  readonly yShifts: Vector;
  private readonly xShifts: Vector;
  readonly penalty: Penalty;
  /** Row j is Bⱼ, laid out as the penalty takes it. */
  readonly coefficients: Matrix;

  private readonly view: Matrix;
  private readonly chosen: Indices;
  private readonly weights: Vector;

  /** The data are shifted in place. `expand` must be called for every predictor before anything else. */
  constructor(
    private readonly x: Matrix,
    z: Matrix,
    y: Matrix,
    tree: ResponseTree,
  ) {
    const n = x.rows;
    const m = z.cols + 1;
    const modifiers = new Modifiers(z);
    const yShifts = shiftColumns(y);
    const responses = new Projected(transposed(y), modifiers);
    for (let d = 0; d < y.cols; d++) responses.project(d);

    this.n = n;
    this.p = x.cols;
    this.m = m;
    this.responses = y.cols;
    this.modifiers = modifiers;
    this.w = new Projected(scratchMatrix(x.cols * m, n), modifiers);
    this.y = responses;
    this.yShifts = yShifts;
    this.xShifts = shiftColumns(x);
    this.penalty = new Penalty(y.cols, m, tree);
    this.coefficients = newMatrix(x.cols, y.cols * m);
    this.view = Matrix.view(0, 0, n, n);
    this.chosen = newIndices(m);
    this.weights = scratchVector(m);
  }

  /** Makes Wⱼ. With x = x̃ + μ and z = z̃ + ν, a column is x̃z̃ + νx̃ + μz, and the last part is wholly fitted. */
  expand(j: i32): void {
    const w = this.w;
    const modifiers = this.modifiers;
    const first = j * this.m;
    for (let i = 0; i < this.n; i++) w.rows.set(first, i, this.x.get(i, j));
    for (let k = this.m - 1; k >= 0; k--) {
      hadamard(w.rows.row(first + k), 1, w.rows.row(first), modifiers.rows.row(k), this.n);
      w.project(first + k);
    }
    for (let k = this.m - 1; k >= 0; k--) {
      if (k > 0) w.addMultiple(first + k, modifiers.shifts[k], first);
      axpy(w.fits.row(first + k), this.xShifts[j], modifiers.fits.row(k), this.m);
    }
  }

  /** The first `width` columns of Wⱼ, as rows. The view lasts until the next call. */
  columnsOf(j: i32, width: i32): Matrix {
    this.view.data = this.w.rows.row(j * this.m);
    this.view.rows = width;
    return this.view;
  }

  /** g ← the first `width` entries of Wⱼᵀr/n. */
  findCorrelations(g: usize, j: i32, width: i32, residual: usize): void {
    dotRows(g, this.columnsOf(j, width), residual);
    scale(g, 1 / f64(this.n), width);
  }

  /** r ← r − Wⱼb, for the first `width` entries of a block. */
  subtract(residual: usize, j: i32, width: i32, block: usize): void {
    let count = 0;
    for (let k = 0; k < width; k++) {
      if (entry(block, k) === 0) continue;
      this.chosen[count] = j * this.m + k;
      this.weights[count++] = entry(block, k);
    }
    if (count > 0) addChosenRows(residual, -1, this.w.rows, this.chosen, this.weights.data, count);
  }

  /** Writes the D × n residual of the coefficients, and returns their penalty. */
  findResidual(residual: Matrix): f64 {
    const b = this.coefficients;
    let total: f64 = 0;
    residual.copyFrom(this.y.rows);
    for (let j = 0; j < this.p; j++) {
      if (!this.isActive(j)) continue;
      total += this.penalty.value(b.row(j));
      for (let d = 0; d < this.responses; d++) this.subtract(residual.row(d), j, this.m, b.at(j, d * this.m));
    }
    return total;
  }

  isActive(j: i32): bool {
    return maxAbs(this.coefficients.row(j), this.coefficients.cols) > 0;
  }

  loss(residual: Matrix): f64 {
    return dot(residual.data, residual.data, residual.size) / (2 * f64(this.n));
  }

  /** Cᵀ, D × m: each response's intercept, then its θ₀. */
  intercepts(): Matrix {
    const m = this.m;
    const c = scratchMatrix(this.responses, m).copyFrom(this.y.fits);
    for (let j = 0; j < this.p; j++) {
      for (let k = 0; k < this.coefficients.cols; k++) {
        const value = this.coefficients.get(j, k);
        if (value !== 0) axpy(c.row(k / m), -value, this.w.fits.row(j * m + (k % m)), m);
      }
    }
    for (let d = 0; d < this.responses; d++) {
      this.modifiers.unshift(c, d);
      c.add(d, 0, this.yShifts[d]);
    }
    return c;
  }
}
