// The duality gap. Let R̃ be the residual R less its fit on any unpenalised columns, Gⱼ = WⱼᵀR̃/n, and
// 1/s the largest of 1 and the dual norms of the Gⱼ. Then sR̃/n is dual feasible, and
//
//     gap = ‖R − sR̃‖²/2n + Σⱼ [ penalty(Bⱼ) − s⟨Bⱼ, Gⱼ⟩ ].
import { Basis } from "../../linalg/basis";
import { dotRows } from "../../linalg/matvec";
import { combine, dot, norm, setEntry } from "../../linalg/vector";
import { mark, release } from "../../memory/arena";
import { Matrix, scratchMatrix } from "../../memory/matrix";
import { Indices, newIndices, scratchVector, Vector } from "../../memory/vector";
import { Solver } from "../../solve/solver";
import { PliableProblem } from "./problem";

/**
 * An entry's way into a residual has seven roundings, of ε/2 each: two shifts, a product, two passes of projection, a
 * coefficient and a subtraction. So a residual is out by δ = 4ε (size(y) + Σ |B| size(w)) in norm, with the sizes of
 * modifiers.ts. This is to first order, and takes the errors within one sum not to build up.
 */
const RESIDUAL_ERROR = 4 * f64.EPSILON;
/** An intercept is made from the columns' fits by four: a shift, a coefficient, a sum and the shift's return. */
const INTERCEPT_ERROR = 2 * f64.EPSILON;
/** The floor allows for an exact fit whose terms are up to this many times the response that they add up to. */
const CANCELLATION = 1e4;
/** The predictors whose columns stay in the cache while every response goes by. */
const BAND = 4;

export class PliableGap {
  /** R and G, at the coefficients that were last measured. G is laid out as they are. */
  readonly residual: Matrix;
  readonly correlations: Matrix;
  /** By response, how many of a block's first entries are unpenalised. */
  readonly freeWidths: Indices;
  private readonly dual: Matrix;
  /** The two parts of the last gap: as computed, and the allowance for rounding. */
  private computed: f64 = Infinity;
  private allowance: f64 = 0;
  /** The span of [1, Z] with every main effect, and with every column. */
  private mainSpan: Basis | null = null;
  private wholeSpan: Basis | null = null;

  constructor(readonly problem: PliableProblem) {
    this.residual = scratchMatrix(problem.responses, problem.n);
    this.correlations = scratchMatrix(problem.p, problem.penalty.size);
    this.freeWidths = newIndices(problem.responses);
    this.dual = scratchMatrix(problem.responses, problem.n);
  }

  /** It may allocate for good, so it belongs outside any scope. */
  setPenalty(lambdas: Vector, alpha: f64, tree: f64, leaf: f64): void {
    const problem = this.problem;
    problem.penalty.set(lambdas, alpha, tree, leaf);
    for (let d = 0; d < problem.responses; d++) {
      const width = problem.penalty.freeWidth(d);
      this.freeWidths[d] = width;
      if (width === 1 && !this.mainSpan) this.mainSpan = this.spanOf(problem.m);
      if (width > 1 && !this.wholeSpan) this.wholeSpan = this.spanOf(1);
    }
  }

  /** Finds R and G, and returns the penalty. */
  measure(): f64 {
    const problem = this.problem;
    const penalty = problem.findResidual(this.residual);
    const dual = this.dual.copyFrom(this.residual);
    for (let d = 0; d < problem.responses; d++) {
      const width = this.freeWidths[d];
      if (width > 0) ((width === 1 ? this.mainSpan : this.wholeSpan) as Basis).remove(dual.row(d));
    }
    for (let j = 0; j < problem.p; j += BAND) this.correlate(j, min(BAND, problem.p - j));
    return penalty;
  }

  certify(solver: Solver): void {
    const problem = this.problem;
    const correlations = this.correlations;
    const penalty = this.measure();
    let dualNorm: f64 = 1;
    for (let j = 0; j < problem.p; j++) dualNorm = problem.penalty.dualNorm(correlations.row(j), dualNorm);
    const s = 1 / dualNorm;
    combine(this.dual.data, 1, this.residual.data, -s, this.dual.data, this.dual.size);
    const slack = penalty - s * dot(problem.coefficients.data, correlations.data, correlations.size);
    const objective = problem.loss(this.residual) + penalty;
    this.computed = problem.loss(this.dual) + max(slack, 0);
    this.allowance = this.rounding();
    solver.certificate.issue(objective, this.computed, this.allowance);
    solver.certificate.floor = this.floor(objective);
  }

  /** Whether nothing but the allowance for rounding kept the last gap above `target`. */
  isLimitedByRounding(target: f64): bool {
    return this.computed <= target && this.allowance > target;
  }

  /**
   * What `rounding` comes to at an exact fit, where the residual is itself about δ. The rounding of the responses'
   * own offsets counts only if the objective is as small, and so is below the last digit of the data.
   */
  private floor(objective: f64): f64 {
    const problem = this.problem;
    const y = problem.y;
    const error = RESIDUAL_ERROR * (norm(y.sizes.data, y.sizes.length) + CANCELLATION * norm(y.rows.data, y.rows.size));
    const lastDigit = f64.EPSILON * norm(problem.yShifts.data, problem.responses);
    return (3 * error * error) / problem.n + (objective <= lastDigit * lastDigit ? lastDigit * lastDigit : 0);
  }

  /** Whether zero coefficients, if they were the last measured, are optimal at the present penalty. */
  keepsZero(): bool {
    for (let j = 0; j < this.problem.p; j++)
      if (!this.problem.penalty.covers(this.correlations.row(j), 1)) return false;
    return true;
  }

  /** Leaves `keepsZero` to speak of the interactions alone. */
  ignoreMainEffects(): void {
    for (let j = 0; j < this.problem.p; j++) {
      for (let k = 0; k < this.correlations.cols; k += this.problem.m) this.correlations.set(j, k, 0);
    }
  }

  /** Finds G for `count` predictors from `first`. */
  private correlate(first: i32, count: i32): void {
    const problem = this.problem;
    const m = problem.m;
    const share = 1 / f64(problem.n);
    const start = mark();
    const columns = problem.w.rows.block(first * m, 0, count * m, problem.n);
    const products = scratchVector(columns.rows);
    for (let d = 0; d < problem.responses; d++) {
      const free = this.freeWidths[d];
      dotRows(products.data, columns, this.dual.row(d));
      for (let j = 0; j < count; j++) {
        const g = this.correlations.at(first + j, d * m);
        for (let k = 0; k < m; k++) setEntry(g, k, k < free ? 0 : share * products[j * m + k]);
      }
    }
    release(start);
  }

  /**
   * An error of δ in a residual r moves the loss by δ(2‖r‖ + δ)/2n, both here and at the optimum. The intercepts are
   * rounded too. What that adds to the predictions, η, is orthogonal to r, and so raises the loss by η²/2n.
   */
  private rounding(): f64 {
    const problem = this.problem;
    const m = problem.m;
    let total: f64 = 0;
    for (let d = 0; d < problem.responses; d++) {
      let size = problem.y.sizes[d];
      let fitSize = problem.y.fitSize(d);
      for (let j = 0; j < problem.p; j++) {
        for (let k = 0; k < m; k++) {
          const coefficient = abs(problem.coefficients.get(j, d * m + k));
          if (coefficient === 0) continue;
          size += coefficient * problem.w.sizes[j * m + k];
          fitSize += coefficient * problem.w.fitSize(j * m + k);
        }
      }
      const delta = RESIDUAL_ERROR * size;
      const eta = INTERCEPT_ERROR * fitSize + 0.5 * f64.EPSILON * abs(problem.yShifts[d]) * sqrt(f64(problem.n));
      total += delta * (2 * norm(this.residual.row(d), problem.n) + delta) + 0.5 * eta * eta;
    }
    return total / problem.n;
  }

  /** The span of [1, Z] and every `step`-th column of W. */
  private spanOf(step: i32): Basis {
    const problem = this.problem;
    const w = problem.w.rows;
    const basis = new Basis(problem.n, problem.m + w.rows / step);
    for (let k = 0; k < problem.m; k++) basis.add(problem.modifiers.rows.row(k));
    for (let row = 0; row < w.rows; row += step) basis.add(w.row(row));
    return basis;
  }
}
