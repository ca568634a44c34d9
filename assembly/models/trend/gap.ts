// The duality gap. Take multipliers with |z| ≤ b, and let g be the gradient of the loss at θ. With the defects
// e = g + Aᵀz and the complementarity C = Σᵣ (bᵣ|cᵣ| − zᵣcᵣ), the objective at θ + Δ is at least that at θ, less
//
//     C − Σᵢ (eᵢΔᵢ + Bᵢ(Δᵢ)),
//
// where Bᵢ is what the loss of cell i exceeds its tangent by. loss.ts bounds that sum at the optimum. It needs e to all
// but vanish at the missing cells, and at a large λ one double cannot hold z finely enough for that or for the rest.
// So z is corrected by a banded solve, the correction is kept apart as its low digits, and the sum is scaled
// into the bounds. The θ in question is that of witness.ts.
//
// Rounding, to first order in ε:
// - The objective and the bound are sums of terms no larger than the objective. Each term is within 3ε, and the
//   compensated sums, C's differences and the defects' add as much again each: 12ε of the objective.
// - The witness and the loss bound their own errors.
// - Each level of Aᵀz rounds four times, so the computed e is exact for an A whose spans are off by 2ε. That changes
//   zᵀAθ by at most 2ε Σₖ ‖uₖ‖₁ ‖xₖ‖∞, where xₖ are θ's divided differences of degree k, and uₖ their multipliers.
import { MAX_ORDER } from "../../linalg/banded";
import { axpy, combine, dot, sumAbs } from "../../linalg/vector";
import { mark, release } from "../../memory/arena";
import { newVector, scratchVector, Vector } from "../../memory/vector";
import { Solver } from "../../solve/solver";
import { Estimate } from "./estimate";
import { Loss } from "./loss";
import { TrendProblem } from "./problem";
import { Witness } from "./witness";

/** A correction balances every cell, or while the missing ones dominate the gap those alone, and so keeps shrinking. */
const CORRECTIONS = 16;
/** A correction of every cell is repeated only if it left less than this share of the gap. */
const PROGRESS = 0.1;
/** Caps on the pairs' Hessian. A high one lets them take up a large correction, and a low one adds less rounding error. */
const SOFT_PAIRS = 1;
const FIRM_PAIRS = 1e7;
/** The share of the tolerance that the rounding of stored values may take, before the splines are certified instead. */
const STORED_SHARE = 1e-3;
/**
 * The floor for each cell, whose data and weight are near 1. Residuals of size r have errors of a few ε · r, which is
 * below 10⁻⁶ r² + (2¹³ε)² whatever r is.
 */
const CELL_FLOOR = 8192 * f64.EPSILON * (8192 * f64.EPSILON);

export class TrendGap {
  readonly witness: Witness;
  /** The ‖uₖ‖₁ of the multipliers in hand. */
  private readonly totals: Vector = newVector(MAX_ORDER + 1);
  // These four are in the sample's units, and without its offset.
  objective: f64 = 0;
  private gap: f64 = 0;
  private rounding: f64 = 0;
  private goal: f64 = 0;

  constructor(
    private readonly problem: TrendProblem,
    private readonly estimate: Estimate,
    readonly loss: Loss,
  ) {
    this.witness = new Witness(problem);
  }

  /** Issues the solver's certificate for the estimate's θ, from its multipliers. */
  certify(solver: Solver): void {
    const problem = this.problem;
    const sample = problem.sample;
    const unit = sample.weightUnit * sample.yUnit * sample.yUnit;
    const floor = CELL_FLOOR * f64(problem.cells);
    this.chooseWitness(solver.tolerance);
    const objective = this.objective + sample.offset;

    // Zero multipliers are always feasible.
    this.gap = this.objective;
    this.goal = solver.tolerance * objective + floor;
    this.search(SOFT_PAIRS);
    if (sample.groups > 1 && this.bound() > this.goal) this.search(FIRM_PAIRS);
    // In units so small that the objective underflows, a gap of zero would pass any fit.
    solver.certificate.issue(objective * unit, this.bound() === 0 ? 0 : max(this.bound() * unit, f64.MIN_VALUE), 0);
    solver.certificate.floor = floor * unit;
  }

  /** The least gap so far, with the rounding errors of its sums. */
  private bound(): f64 {
    return (this.gap + this.rounding) * (1 + f64(this.problem.rows) * f64.EPSILON);
  }

  /** Settles on the estimate's θ or its spare, and on values or splines. */
  private chooseWitness(tolerance: f64): void {
    const estimate = this.estimate;
    const spare = this.problem.sample.groups > 1 ? this.weighValues(estimate.spare) : Infinity;
    const witness = this.witness;
    let cost = this.weighValues(estimate.theta);
    if (this.problem.order > 0 && !(witness.stray + witness.rounding < STORED_SHARE * tolerance * cost)) {
      const splines = witness.takeSplines(estimate.theta, estimate.free) ? this.weigh() : Infinity;
      cost = splines < cost ? splines : this.weighValues(estimate.theta);
    }
    if (spare < Infinity && !(cost <= spare * (1 + tolerance / 2))) {
      this.weighValues(estimate.theta.copyFrom(estimate.spare));
    }
  }

  private weighValues(theta: Vector): f64 {
    this.witness.takeValues(theta, this.estimate.free);
    return this.weigh();
  }

  /** Sets the witness's objective and its rounding, and returns their sum. */
  private weigh(): f64 {
    const witness = this.witness;
    this.objective = this.loss.evaluate(witness.cells) + witness.penalty;
    const sums = 12 * f64.EPSILON * (this.objective + this.problem.sample.offset);
    this.rounding = sums + witness.rounding + this.loss.rounding(witness.cells, witness.drift);
    return this.objective + this.rounding;
  }

  /** Tries the estimate's multipliers, and then corrections of them in which no pair's Hessian passes `cap`. */
  private search(cap: f64): void {
    const problem = this.problem;
    const start = mark();
    const low = newVector(problem.rows);
    const adjoint = scratchVector(problem.cells);
    const hessian = scratchVector(problem.bounds.length);
    problem.applyAdjoint(adjoint, this.estimate.multiplier, this.totals.fill(0));
    let last = this.consider(low, adjoint);
    for (let pass = 0, full = true; pass < CORRECTIONS && this.bound() > this.goal; pass++) {
      if (pass === 0) this.factor(hessian, cap);
      this.correct(low, adjoint, hessian, full);
      const gap = this.consider(low, adjoint);
      // The missing cells are refined until they are the lesser part, and the rest for as long as that pays.
      if (this.loss.balanced ? !full || !(gap < PROGRESS * last) : !full && !(gap < last)) break;
      full = this.loss.balanced;
      last = gap;
    }
    release(start);
  }

  /** Sets the rows' Hessian, and factors with it. */
  private factor(rowHessian: Vector, cap: f64): void {
    const problem = this.problem;
    rowHessian.copyFrom(this.estimate.hessian);
    for (let r = problem.cells; r < problem.rows; r++) rowHessian[r] = min(rowHessian[r], cap);
    const start = mark();
    const weights = scratchVector(problem.cells).copyFrom(this.loss.hessian);
    for (let k = 0; k < problem.cells; k++) if (weights[k] === 0) weights[k] = problem.anchored[k];
    problem.system.factor(weights, rowHessian);
    release(start);
  }

  /** Adds to `low` the least change of multipliers that balances the missing cells, and if `full` the others too. */
  private correct(low: Vector, adjoint: Vector, hessian: Vector, full: bool): void {
    const problem = this.problem;
    const loss = this.loss;
    const start = mark();
    const cells = scratchVector(problem.cells);
    const rows = newVector(problem.rows);
    combine(cells.data, 1, adjoint.data, 1, loss.gradient.data, problem.cells);
    for (let k = 0; !full && k < problem.cells; k++) if (loss.hessian[k] > loss.faint) cells[k] = 0;
    problem.system.solve(cells, rows);
    for (let r = 0; r < problem.rows; r++) rows[r] *= problem.bounds[r] > 0 ? hessian[r] : 0;
    problem.applyAdjoint(cells, rows, this.totals);
    axpy(low.data, 1, rows.data, problem.rows);
    axpy(adjoint.data, 1, cells.data, problem.cells);
    release(start);
  }

  /** Returns the gap of the estimate's multipliers plus `low`, once scaled, and keeps it if it is the least. `adjoint` is Aᵀ of them. */
  private consider(low: Vector, adjoint: Vector): f64 {
    const problem = this.problem;
    const witness = this.witness;
    const bounds = problem.bounds;
    const high = this.estimate.multiplier;
    let shrink: f64 = 1;
    for (let r = 0, rows = problem.rows; r < rows; r++) {
      const size = abs(high[r] + low[r]);
      if (size * shrink > bounds[r]) shrink = bounds[r] / size;
    }
    shrink *= 1 - 2 * f64.EPSILON;

    let complementarity: f64 = 0;
    for (let block = 0, r = 0; r < problem.rows; block++) {
      const excess = problem.excess[block];
      for (const end = r + problem.sample.n; r < end; r++) {
        const value = witness.rows[r];
        if (value !== 0) complementarity += bounds[r] * abs(value) * excess - shrink * (high[r] + low[r]) * value;
      }
    }
    const start = mark();
    const defects = scratchVector(problem.cells);
    combine(defects.data, 1, this.loss.gradient.data, shrink, adjoint.data, problem.cells);
    const bySpans = 2 * f64.EPSILON * dot(this.totals.data, witness.largest.data, MAX_ORDER + 1);
    const byDrift = witness.drift * sumAbs(defects.data, problem.cells);
    const gap = this.loss.bound(defects, complementarity + bySpans + byDrift, witness.cells, this.objective);
    if (gap < this.gap) this.gap = gap;
    release(start);
    return gap;
  }
}
