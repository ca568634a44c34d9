// If W − S is a subgradient of the penalty at Ω, the gap between the objective and the dual of dual.ts is
// Σ (μ − log(1 + μ)) over the eigenvalues μ of ΩW − I. With δ² = Σμ² = tr((ΩW − I)²) < 1 and Ω ≻ 0, W is
// positive definite and the sum is at most −δ − log(1 − δ) (Nesterov 2004, theorem 4.1.8). That takes one
// sparse product and no factorisation. For a dense Ω it is cheaper to factor both, and subtract the objectives.
import { cholesky, choleskyInvert, choleskyLogDet } from "../../linalg/cholesky";
import { addChosenRows } from "../../linalg/matvec";
import { gather, traceOfSquare } from "../../linalg/rearrange";
import { invertSparse } from "../../linalg/sparse-inverse";
import { clear, combine, entry, findNonzeros } from "../../linalg/vector";
import { mark, release } from "../../memory/arena";
import { Matrix, scratchMatrix } from "../../memory/matrix";
import { Indices, newIndices, scratchVector, Vector } from "../../memory/vector";
import { clip, coldDual, dualValue, snap } from "./dual";
import { PrecisionProblem, Range } from "./problem";
import { logDetRounding } from "./rounding";

/** Above this δ the bound is loose, and the dual is evaluated directly. */
const MAX_DELTA = 0.7;
/** At this share of nonzeros, the 2 · nonzeros · p operations of ΩW take as long as the p³/3 of a factorisation. */
const FACTORED_SHARE = 0.12;

/** The bound above, or Infinity. Ω and W are of one range. */
function boundByResidual(omega: Matrix, w: Matrix): f64 {
  const n = omega.rows;
  const r = scratchMatrix(n, n);
  const support = newIndices(n);
  const values = scratchVector(n);
  for (let i = 0; i < n; i++) {
    const count = findNonzeros(support.data, omega.row(i), n);
    gather(values.data, omega.row(i), support, count);
    clear(r.row(i), n);
    addChosenRows(r.row(i), 1, w, support, values.data, count);
    r.add(i, i, -1);
  }
  const delta = sqrt(abs(traceOfSquare(r)));
  return delta < MAX_DELTA ? -delta - Math.log1p(-delta) : Infinity;
}

/** How much is known of the present Ω. */
enum Stage {
  Unknown,
  Estimated,
  /** Also, Σ's block holds the factor of Ω's. */
  Factored,
  Complete,
}

/** The objective and its gap on one range of variables. `guess` is always the range's block of a symmetric estimate of W. */
export class RangeGap {
  loss: f64 = 0;
  penalty: f64 = 0;
  gap: f64 = Infinity;
  /** A bound on the rounding error in `gap`. */
  rounding: f64 = 0;
  /** The objective falls without limit along tΩ. */
  unbounded: bool = false;

  private stage: Stage = Stage.Unknown;
  private estimated: f64 = Infinity;
  /** What `evaluate` sums over the result: tr(SΩ), the penalty's two terms, Σ √(WᵢᵢWⱼⱼ) |Ωᵢⱼ|, and the nonzeros. */
  private trace: f64 = 0;
  private lasso: f64 = 0;
  private ridge: f64 = 0;
  private magnitude: f64 = 0;
  private nonzeros: i32 = 0;
  private readonly omega: Matrix;
  private readonly sigma: Matrix;

  constructor(
    private readonly problem: PrecisionProblem,
    private readonly range: Range,
  ) {
    this.omega = range.of(problem.omega);
    this.sigma = range.of(problem.sigma);
  }

  /** Must follow any change to Ω or the guess. */
  forget(): void {
    this.stage = Stage.Unknown;
  }

  /**
   * The gap, provided that Ω ≻ 0, or Infinity far from the optimum. `dual` is the dual objective at the guess,
   * if that is known to be feasible. Overwrites the range's block of Σ.
   */
  estimate(guess: Matrix, dual: f64 = NaN): f64 {
    if (this.stage !== Stage.Unknown) return this.estimated;
    const start = mark();
    this.stage = Stage.Estimated;
    this.inflate(1);
    if (isNaN(dual)) {
      const w = snap(this.sigma, guess, this.problem, this.range);
      // At a subgradient, h* is the ridge term.
      if (this.nonzeros < FACTORED_SHARE * w.size) this.estimated = boundByResidual(this.omega, w);
      else this.estimated = this.excessOver(dualValue(w, this.ridge));
    } else this.estimated = this.excessOver(dual);
    release(start);
    return this.estimated;
  }

  private excessOver(dual: f64): f64 {
    if (dual === -Infinity || !cholesky(this.sigma.copyFrom(this.omega))) return Infinity;
    this.stage = Stage.Factored;
    return this.trace - choleskyLogDet(this.sigma) + this.lasso + this.ridge - dual;
  }

  /** Sets every public field, and if `inverts` the range's block of Σ. */
  complete(guess: Matrix, inverts: bool): void {
    if (this.stage === Stage.Complete) return;
    const start = mark();
    const estimated = this.estimate(guess);
    const factored = this.stage === Stage.Factored;
    const logDet = factored ? choleskyLogDet(this.sigma) : this.invert();
    if (factored && inverts) choleskyInvert(this.sigma);
    this.stage = Stage.Complete;
    this.loss = this.trace - logDet;
    this.penalty = this.lasso + this.ridge;
    const tight = estimated < Infinity && this.problem.inflation[this.range.first] === 1;
    this.gap = tight ? estimated : this.loss + this.penalty - this.dualValueNear(guess);
    this.rounding = logDetRounding(
      this.range.size,
      this.problem.observations,
      this.magnitude + this.penalty + abs(logDet),
    );
    this.unbounded = this.ridge === 0 && this.trace + this.lasso < -this.rounding && isFinite(logDet);
    release(start);
  }

  /** Finds Σ and returns log det of the result, whose diagonal is inflated until it is positive definite. */
  private invert(): f64 {
    const sigma = this.sigma;
    for (let extra: f64 = 0; extra < 1e12; extra = max(4 * extra, 1.0 / 64)) {
      sigma.copyFrom(this.omega);
      for (let i = 0; i < sigma.rows; i++) sigma.set(i, i, sigma.get(i, i) * (1 + extra));
      const logDet = invertSparse(sigma);
      if (isNaN(logDet)) continue;
      if (extra > 0) this.inflate(1 + extra);
      return logDet;
    }
    return NaN;
  }

  /** Makes the result Ω with its diagonal times `factor`, and evaluates it. */
  private inflate(factor: f64): void {
    const problem = this.problem;
    const first = this.range.first;
    const n = this.range.size;
    const support = newIndices(n);
    const roots = scratchVector(n);
    this.trace = this.lasso = this.ridge = this.magnitude = 0;
    this.nonzeros = 0;
    for (let i = 0; i < n; i++) {
      const own = first + i;
      problem.loadPenalties(own, this.range);
      problem.inflation[own] = factor;
      const value = factor * this.omega.get(i, i);
      roots[i] = sqrt(problem.s.get(own, own) + problem.l1[own] + problem.l2[own] * abs(value));
      this.trace += problem.s.get(own, own) * value;
      this.lasso += problem.l1[own] * abs(value);
      this.ridge += 0.5 * problem.l2[own] * value * value;
      this.magnitude += roots[i] * roots[i] * abs(value);
      this.addBelowDiagonal(i, support, findNonzeros(support.data, this.omega.row(i), i), roots);
    }
  }

  /** Adds the terms of row i's first entries, and of their mirror images. */
  private addBelowDiagonal(i: i32, support: Indices, count: i32, roots: Vector): void {
    const problem = this.problem;
    const first = this.range.first;
    const omega = this.omega.row(i);
    const s = problem.s.at(first + i, first);
    const l1 = problem.l1.at(first);
    const l2 = problem.l2.at(first);
    let trace: f64 = 0;
    let lasso: f64 = 0;
    let ridge: f64 = 0;
    let magnitude: f64 = 0;
    for (let k = 0; k < count; k++) {
      const j = support[k];
      const value = entry(omega, j);
      trace += entry(s, j) * value;
      lasso += entry(l1, j) * abs(value);
      ridge += entry(l2, j) * value * value;
      magnitude += roots[j] * abs(value);
    }
    this.trace += 2 * trace;
    this.lasso += 2 * lasso;
    this.ridge += ridge;
    this.magnitude += 2 * roots[i] * magnitude;
    this.nonzeros += 2 * count + 1;
  }

  /** The dual objective at the first feasible point on the way from `guess` to the cold start. */
  private dualValueNear(guess: Matrix): f64 {
    const n = this.range.size;
    const w = scratchMatrix(n, n);
    for (let share: f64 = 1; share >= 0; share -= 0.5) {
      coldDual(w, this.problem, this.range);
      for (let i = 0; i < n; i++) combine(w.row(i), 1 - share, w.row(i), share, guess.row(i), n);
      const value = dualValue(w, clip(w, this.problem, this.range));
      if (isFinite(value)) return value;
    }
    return -Infinity;
  }
}
