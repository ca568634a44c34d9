import { addChosenRows, addRows, dotRows } from "../../linalg/matvec";
import { multiply, multiplyAdd, PLAIN, TRANSPOSE_B, UPPER } from "../../linalg/product";
import { gather, mirrorUpper } from "../../linalg/rearrange";
import { clear, combine, copy, findNonzeros } from "../../linalg/vector";
import { mark, release } from "../../memory/arena";
import { Matrix, newMatrix, scratchMatrix } from "../../memory/matrix";
import { newIndices, newVector, scratchVector, Vector } from "../../memory/vector";
import { ShrinkProblem } from "./problem";

/** Up to here, packing for matrix products costs more than it saves. */
const FEW_ROWS = 7;

/** y ← Qᵀx, skipping the zeros of x. */
function multiplySparseRow(y: usize, x: usize, q: Matrix): void {
  const support = newIndices(q.rows);
  const values = scratchVector(q.rows);
  const count = findNonzeros(support.data, x, q.rows);
  gather(values.data, x, support, count);
  clear(y, q.cols);
  addChosenRows(y, 1, q, support, values.data, count);
}

/**
 * The derivatives in Y of the dual's smooth part, log det W − ⟨Y, C⟩. Its Hessian is −H, where
 *
 *     HD = AΩ sym(AᵀDBᵀ) ΩB = ½(PDQ + MDᵀM),    P = AΩAᵀ,  Q = BᵀΩB,  M = AΩB.
 *
 * The first form is the cheaper when A and B are large and sparse. The second costs no p³ when either is thin.
 */
export class Derivatives {
  /** R = M − C. */
  readonly gradient: Vector;
  /** That of H. */
  readonly diagonal: Vector;
  readonly rows: i32;
  readonly cols: i32;
  private readonly p: Matrix;
  private readonly q: Matrix;
  private readonly m: Matrix;

  constructor(private readonly problem: ShrinkProblem) {
    const rows = problem.left.rows;
    const cols = problem.right.rows;
    this.diagonal = newVector(problem.size);
    this.gradient = newVector(problem.size);
    this.rows = rows;
    this.cols = cols;
    this.p = newMatrix(rows, rows);
    this.q = newMatrix(cols, cols);
    this.m = newMatrix(rows, cols);
  }

  /** Takes up the problem's Ω. */
  update(): void {
    const problem = this.problem;
    const start = mark();
    const half = problem.left.before(problem.omega, PLAIN);
    this.p.copyFrom(problem.left.after(half, TRANSPOSE_B));
    this.m.copyFrom(problem.right.after(half, TRANSPOSE_B));
    release(start);
    this.q.copyFrom(problem.right.after(problem.right.before(problem.omega, PLAIN), TRANSPOSE_B));
    release(start);
    combine(this.gradient.data, 1, this.m.data, -1, problem.c.data, problem.size);
    for (let i = 0, k = 0; i < this.rows; i++) {
      for (let j = 0; j < this.cols; j++, k++) {
        const m = this.m.get(i, j);
        this.diagonal[k] = 0.5 * (this.p.get(i, i) * this.q.get(j, j) + m * m);
      }
    }
  }

  /** h ← the entries of H for Yᵢⱼ and each entry of row k of Y. */
  between(h: usize, i: i32, j: i32, k: i32): void {
    combine(h, 0.5 * this.p.get(i, k), this.q.row(j), 0.5 * this.m.get(k, j), this.m.row(i), this.cols);
  }

  /** The operations in one `multiply`. */
  get cost(): f64 {
    return min(this.costByOmega, this.costByImages);
  }

  private get costByOmega(): f64 {
    return 3 * f64(this.problem.omega.size) * this.problem.p + 2 * this.problem.mapCost;
  }

  private get costByImages(): f64 {
    return 2 * f64(this.problem.size) * f64(this.cols + 3 * this.rows);
  }

  /** y ← Hx. */
  multiply(y: Vector, x: Vector): void {
    const start = mark();
    if (this.costByOmega < this.costByImages) this.multiplyByOmega(y, x);
    else if (this.rows > FEW_ROWS) this.multiplyByImages(y, x);
    else this.multiplyFewRows(y, x);
    release(start);
  }

  private multiplyByOmega(y: Vector, x: Vector): void {
    const problem = this.problem;
    const inner = scratchMatrix(problem.p, problem.p);
    const half = scratchMatrix(problem.p, problem.p);
    multiply(half, problem.omega, problem.adjoint(inner, x), PLAIN);
    multiply(inner, half, problem.omega, UPPER);
    mirrorUpper(inner);
    copy(y.data, problem.image(inner).data, y.length);
  }

  private multiplyByImages(y: Vector, x: Vector): void {
    const d = this.problem.shaped(x);
    const result = this.problem.shaped(y).clear();
    const wide = scratchMatrix(this.rows, this.cols);
    const square = scratchMatrix(this.rows, this.rows);
    multiply(wide, d, this.q, PLAIN);
    multiplyAdd(result, 0.5, this.p, wide, PLAIN);
    multiply(square, this.m, d, TRANSPOSE_B);
    multiplyAdd(result, 0.5, square, this.m, PLAIN);
  }

  /** `multiplyByImages` a row at a time, which also skips the entries that are held. */
  private multiplyFewRows(y: Vector, x: Vector): void {
    const d = this.problem.shaped(x);
    const result = this.problem.shaped(y).clear();
    const wide = scratchMatrix(this.rows, this.cols);
    const weights = scratchVector(this.rows);
    for (let i = 0; i < this.rows; i++) multiplySparseRow(wide.row(i), d.row(i), this.q);
    for (let i = 0; i < this.rows; i++) {
      addRows(result.row(i), 0.5, wide, this.p.row(i));
      dotRows(weights.data, d, this.m.row(i));
      addRows(result.row(i), 0.5, this.m, weights.data);
    }
  }
}
