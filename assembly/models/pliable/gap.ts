// The duality gap. Let R̃ be the residual R less its fit on any unpenalised columns, Gⱼ = WⱼᵀR̃/n, and
// 1/s the largest of 1 and the dual norms of the Gⱼ. Then sR̃/n is dual feasible, and
//
//     gap = ‖R − sR̃‖²/2n + Σⱼ [ penalty(Bⱼ) − s⟨Bⱼ, Gⱼ⟩ ].
import { Basis } from "../../linalg/basis";
import { clear, combine, dot, norm } from "../../linalg/vector";
import { Matrix, scratchMatrix } from "../../memory/matrix";
import { Indices, newIndices, Vector } from "../../memory/vector";
import { Solver } from "../../solve/solver";
import { PliableProblem } from "./problem";

const ROUNDING = 4 * f64.EPSILON;

export class PliableGap {
  /** R and G, at the coefficients that were last measured. G is laid out as they are. */
  readonly residual: Matrix;
  readonly slopes: Matrix;
  /** By response, how many of a block's first entries are unpenalised. */
  readonly freeWidths: Indices;
  private readonly dual: Matrix;
  /** The span of [1, Z] with every main effect, and with every column. */
  private mainSpan: Basis | null = null;
  private wholeSpan: Basis | null = null;

  constructor(readonly problem: PliableProblem) {
    this.residual = scratchMatrix(problem.responses, problem.n);
    this.slopes = scratchMatrix(problem.p, problem.penalty.size);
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
    const m = problem.m;
    const penalty = problem.findResidual(this.residual);
    const dual = this.dual.copyFrom(this.residual);
    for (let d = 0; d < problem.responses; d++) {
      const width = this.freeWidths[d];
      if (width > 0) ((width === 1 ? this.mainSpan : this.wholeSpan) as Basis).remove(dual.row(d));
    }
    for (let j = 0; j < problem.p; j++) {
      for (let d = 0; d < problem.responses; d++) {
        const g = this.slopes.at(j, d * m);
        problem.findSlopes(g, j, m, dual.row(d));
        if (this.freeWidths[d] > 0) clear(g, this.freeWidths[d]);
      }
    }
    return penalty;
  }

  certify(solver: Solver): void {
    const problem = this.problem;
    const slopes = this.slopes;
    const penalty = this.measure();
    let dualNorm: f64 = 1;
    for (let j = 0; j < problem.p; j++) dualNorm = problem.penalty.dualNorm(slopes.row(j), dualNorm);
    const s = 1 / dualNorm;
    combine(this.dual.data, 1, this.residual.data, -s, this.dual.data, this.dual.size);
    const slack = penalty - s * dot(problem.coefficients.data, slopes.data, slopes.size);
    solver.certificate.issue(
      problem.loss(this.residual) + penalty,
      problem.loss(this.dual) + max(slack, 0),
      this.rounding(),
    );
    solver.certificate.floor = this.floor();
  }

  private floor(): f64 {
    const y = this.problem.y;
    const noise = 4 * ROUNDING * norm(y.sizes.data, y.sizes.length);
    return 1e-22 * this.problem.loss(y.rows) + (noise * noise) / this.problem.n;
  }

  /** Whether zero coefficients, if they were the last measured, are optimal at the present penalty. */
  keepsZero(): bool {
    for (let j = 0; j < this.problem.p; j++) if (!this.problem.penalty.covers(this.slopes.row(j), 1)) return false;
    return true;
  }

  /** Leaves `keepsZero` to speak of the interactions alone. */
  ignoreMainEffects(): void {
    for (let j = 0; j < this.problem.p; j++) {
      for (let k = 0; k < this.slopes.cols; k += this.problem.m) this.slopes.set(j, k, 0);
    }
  }

  /** What the loss can be out by, when each column is out by a rounding of its size before projection. */
  private rounding(): f64 {
    const problem = this.problem;
    const m = problem.m;
    let total: f64 = 0;
    for (let d = 0; d < problem.responses; d++) {
      let size = problem.y.sizes[d];
      for (let j = 0; j < problem.p; j++) {
        for (let k = 0; k < m; k++) size += abs(problem.coefficients.get(j, d * m + k)) * problem.w.sizes[j * m + k];
      }
      total += ROUNDING * size * (ROUNDING * size + norm(this.residual.row(d), problem.n));
    }
    return total / problem.n;
  }

  /** The span of [1, Z] and every `step`-th column of W. */
  private spanOf(step: i32): Basis {
    const problem = this.problem;
    const w = problem.w.rows;
    const basis = new Basis(problem.n, problem.m + w.rows / step);
    for (let k = 0; k < problem.m; k++) basis.add(problem.modifiers.row(k));
    for (let row = 0; row < w.rows; row += step) basis.add(w.row(row));
    return basis;
  }
}
