// Penalized interaction estimation (Wang, Jiang and Zhu 2021). With x and y centred,
//
//     minimise  tr(ΩᵀSΩS) − tr(ΩΛ) + λ‖Ω‖₁,    S = XᵀX/n,  Λ = Xᵀ diag(y) X/n.
//
// The loss is ‖R‖² − ‖y‖²/4 for the n × n residual R = diag(y)/2 − XΩXᵀ/n, so this is a lasso.
import { Basis } from "../../linalg/basis";
import { dot, maxAbs, norm } from "../../linalg/vector";
import { mark, release } from "../../memory/arena";
import { Matrix, newMatrix } from "../../memory/matrix";
import { newVector, scratchVector, Vector } from "../../memory/vector";
import { addWeightedSquare, Moments, momentsOf } from "./moments";
import { Terms } from "./terms";

/** Below this share of the largest λ, the gap needs the unpenalised minimum. */
const FAINT = 1e-6;
/** About ε times a condition number of 5 · 10⁵, whose square, that of S, is the most that Newton steps resolve. */
const RESIDUAL_ERROR = 1e-10;

export class PieProblem {
  readonly p: i32;
  readonly moments: Moments;
  /** √Sⱼⱼ. */
  readonly deviations: Vector;
  /** maxᵢ |Λᵢⱼ|, and Infinity until that is known. */
  readonly peaks: Vector;
  readonly ySquared: f64;
  readonly yLargest: f64;
  lambda: f64 = 0;
  /** A lower bound on the loss. */
  leastLoss: f64;
  private leastLossIsExact: bool = false;

  /** `columns` is Xᵀ. */
  constructor(
    readonly columns: Matrix,
    readonly y: Vector,
  ) {
    const p = columns.rows;
    const n = y.length;
    const deviations = newVector(p);
    for (let j = 0; j < p; j++) deviations[j] = norm(columns.row(j), n) / sqrt(f64(n));
    const ySquared = dot(y.data, y.data, n);
    this.p = p;
    this.moments = momentsOf(columns, y);
    this.deviations = deviations;
    this.peaks = newVector(p).fill(Infinity);
    this.ySquared = ySquared;
    this.yLargest = maxAbs(y.data, n);
    this.leastLoss = -ySquared / 4;
  }

  setPenalty(lambda: f64): void {
    this.lambda = lambda;
    if (this.leastLossIsExact || lambda >= FAINT * maxAbs(this.peaks.data, this.p)) return;
    this.leastLoss = this.unpenalizedMinimum();
    this.leastLossIsExact = true;
  }

  /** −‖Qᵀ diag(y) Q‖²/4, where Q is an orthonormal basis of X's columns. */
  private unpenalizedMinimum(): f64 {
    const n = this.y.length;
    const start = mark();
    const basis = new Basis(n, this.p + 1);
    // The constant goes first, or the rounding in centred columns could pass for one more direction.
    basis.add(scratchVector(n).fill(1).data);
    for (let j = 0; j < this.p; j++) basis.add(this.columns.row(j));
    const rank = basis.rows.rows - 1;
    const reached = newMatrix(rank, rank);
    addWeightedSquare(reached, 1, basis.rows.block(1, 0, rank, n), this.y.data);
    const length = norm(reached.data, reached.size);
    release(start);
    return (-length * length) / 4;
  }

  /** tr(ΩS). */
  meanEffect(terms: Terms): f64 {
    let total: f64 = 0;
    for (let a = 0; a < terms.count; a++) {
      const c = terms.coefficient(a);
      if (c !== 0) total += c * this.moments.covariance(terms.first(a), terms.second(a));
    }
    return total;
  }

  /**
   * The gap that rounding leaves where the objective is zero. That is so if Λ is zero, when the n × n residual is left
   * with a part in the span of X of RESIDUAL_ERROR times ‖y‖, and the gap is the square of that.
   */
  gapFloor(): f64 {
    return RESIDUAL_ERROR * RESIDUAL_ERROR * this.ySquared;
  }
}
