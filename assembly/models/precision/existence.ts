// Whether there is a minimum. Let the box be the W with |Wᵢⱼ − Sᵢⱼ| ≤ aᵢⱼ wherever bᵢⱼ = 0. There is a
// minimum exactly if the box holds a W ≻ 0, and by the minimax theorem
//
//     max over the box of λₘᵢₙ(W)  =  min of  tr(SD) + Σ aᵢⱼ|Dᵢⱼ|  over D ⪰ 0 with tr D = 1 and b∘D = 0.
//
// Any D bounds this margin from above and any W from below. The right side is the relaxation of sparse
// principal components, solved by ADMM as in Vu, Cho, Lei and Rohe (2013). Unlike the likelihood, it is
// no worse conditioned where the margin is small. Variables are scaled by the diagonal solution.
import { cholesky } from "../../linalg/cholesky";
import { symmetricEigen } from "../../linalg/eigen";
import { multiply, TRANSPOSE_A, UPPER } from "../../linalg/product";
import { mirrorUpper } from "../../linalg/rearrange";
import { axpy, combine, scale } from "../../linalg/vector";
import { mark, release } from "../../memory/arena";
import { Matrix, scratchMatrix } from "../../memory/matrix";
import { scratchVector, Vector } from "../../memory/vector";
import { soft } from "../../prox/soft-threshold";
import { Admm, admmAdaptation, admmRelaxation } from "../../solve/admm";
import { Status } from "../../solve/solver";
import { PrecisionProblem, Range, SINGULAR } from "./problem";

/** A W is taken once its least eigenvalue is this share of the upper bound. */
const CENTERED = 0.25;

/** Overwrites the symmetric A with the nearest D ⪰ 0 of trace 1, whose eigenvalues are A's less a level, or zero. */
function projectOnUnitTrace(a: Matrix): void {
  const n = a.rows;
  const start = mark();
  const values = scratchVector(n);
  symmetricEigen(a, values);
  let rank = 1;
  let total = values[n - 1] - 1;
  while (rank < n && values[n - 1 - rank] * rank > total) total += values[n - ++rank];
  const root = scratchMatrix(rank, n).copyFrom(a.block(n - rank, 0, rank, n));
  for (let k = 0; k < rank; k++) scale(root.row(k), sqrt(max(0, values[n - rank + k] - total / rank)), n);
  multiply(a, root, root, TRANSPOSE_A | UPPER);
  mirrorUpper(a);
  release(start);
}

/** Ends as Converged if the range has a minimum, and as Unbounded if not. */
export class Existence extends Admm {
  /** The least upper bound on the margin so far. */
  private upper: f64 = Infinity;
  /** A ridge on Ωᵢᵢ lets Wᵢᵢ grow at will, so such a variable is left out. */
  private complete: bool = true;
  private readonly scales: Vector;
  /** S and the box's half-widths, scaled. */
  private readonly s: Matrix;
  private readonly widths: Matrix;

  constructor(problem: PrecisionProblem, range: Range) {
    super(range.size * range.size, range.size * range.size);
    this.scales = scratchVector(range.size);
    this.s = scratchMatrix(range.size, range.size);
    this.widths = scratchMatrix(range.size, range.size);
    admmAdaptation(this, 3, 2, 2, 10, 2000);
    admmRelaxation(this, 1.6);
    this.load(problem, range);
  }

  private load(problem: PrecisionProblem, range: Range): void {
    const first = range.first;
    const scales = this.scales;
    for (let i = 0; i < range.size; i++) {
      problem.loadPenalties(first + i, range);
      scales[i] = problem.l2[first + i] > 0 ? 0 : sqrt(problem.theta[first + i]);
      for (let j = 0; j <= i; j++) {
        const unit = scales[i] * scales[j];
        this.s.set(j, i, unit * problem.s.get(first + i, first + j));
        this.widths.set(j, i, unit === 0 ? 0 : problem.l2[first + j] > 0 ? Infinity : unit * problem.l1[first + j]);
      }
      if (scales[i] > 0) continue;
      this.s.set(i, i, 1);
      this.complete = false;
    }
    mirrorUpper(this.s);
    mirrorUpper(this.widths);
  }

  /** Makes one iteration, and returns the status. */
  advance(): Status {
    this.step();
    this.iterations++;
    this.certify();
    return this.status;
  }

  updateX(): void {
    const size = this.s.size;
    const start = mark();
    combine(this.ax.data, 1, this.z.data, -1, this.u.data, size);
    axpy(this.ax.data, -1 / this.rho, this.s.data, size);
    projectOnUnitTrace(Matrix.over(this.ax, this.s.rows, this.s.rows));
    release(start);
  }

  updateZ(v: Vector): void {
    const n = this.s.rows;
    for (let i = 0, k = 0; i < n; i++) {
      for (let j = 0; j < n; j++, k++) this.z[k] = soft(v[k], this.widths.get(i, j) / this.rho);
    }
  }

  certify(): void {
    const start = mark();
    this.upper = min(this.upper, this.upperBound());
    const w = this.scaledDual(scratchMatrix(this.s.rows, this.s.rows));
    for (let i = 0; i < w.rows; i++) w.add(i, i, -CENTERED * this.upper);
    if (isNaN(this.upper)) this.status = Status.Stalled;
    else if (this.upper < SINGULAR) this.status = Status.Unbounded;
    else if (cholesky(w)) this.status = Status.Converged;
    release(start);
  }

  /** The right side at the present D. An entry that must be zero is moved to the diagonal, which keeps D ⪰ 0. */
  private upperBound(): f64 {
    const s = this.s;
    const widths = this.widths;
    let value: f64 = 0;
    let trace: f64 = 1;
    for (let i = 0, k = 0; i < s.rows; i++) {
      let moved: f64 = 0;
      for (let j = 0; j < s.cols; j++, k++) {
        const d = this.ax[k];
        if (widths.get(i, j) === Infinity) moved += abs(d);
        else value += s.get(i, j) * d + widths.get(i, j) * abs(d);
      }
      value += (s.get(i, i) + widths.get(i, i)) * moved;
      trace += moved;
    }
    return value / trace;
  }

  /** W ← S + ρu, with the largest diagonal that the box allows. */
  private scaledDual(w: Matrix): Matrix {
    const n = w.rows;
    for (let i = 0; i < n; i++) {
      combine(w.row(i), 1, this.s.row(i), this.rho, this.u.at(i * n), n);
      w.set(i, i, this.s.get(i, i) + this.widths.get(i, i));
    }
    return w;
  }

  /** Once Converged, writes the W that proves it, in the problem's units. False if variables were left out. */
  writeDual(w: Matrix): bool {
    if (!this.complete) return false;
    this.scaledDual(w);
    for (let i = 0; i < w.rows; i++) {
      for (let j = 0; j < w.cols; j++) w.set(i, j, w.get(i, j) / (this.scales[i] * this.scales[j]));
    }
    return true;
  }
}
