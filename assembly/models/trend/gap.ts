// The duality gap. For forces with |z| ≤ b and s = Aᵀz, the objective at θ exceeds the optimum θ* by at most
//
//     Σ_observed (wᵢ (yᵢ − θᵢ) − sᵢ)² / 2wᵢ + Σᵣ (bᵣ |cᵣ| − zᵣ cᵣ) + Σ_missing |sᵢ| |θ*ᵢ − θᵢ|,
//
// a sum of terms that are never negative. The last needs s to all but vanish at the missing cells (missing.ts
// bounds the other factor), and at a large λ one double cannot hold z finely enough for that or for the first.
// So z is corrected by a banded solve, the correction is kept apart as its low digits, and the sum is scaled
// into the bounds.
import { CompensatedSum } from "../../linalg/compensated";
import { raiseDifferences } from "../../linalg/differences";
import { axpy, dot } from "../../linalg/vector";
import { mark, release } from "../../memory/arena";
import { newVector, scratchVector, Vector } from "../../memory/vector";
import { Solver } from "../../solve/solver";
import { Face } from "./face";
import { MissingCells } from "./missing";
import { TrendProblem } from "./problem";

/** The first correction balances every cell. The rest refine the missing cells alone, and so keep shrinking. */
const CORRECTIONS = 6;
/** Stiff pairs can take up a large correction, but soft ones add less rounding error to a small one. */
const SOFT_PAIRS = 1;
const FIRM_PAIRS = 1e7;

export class TrendGap {
  private readonly missing: MissingCells;
  /** Aθ, as it is computed from the stored θ. */
  private readonly values: Vector;
  // These four are in the sample's units.
  objective: f64 = 0;
  private gap: f64 = 0;
  private allowance: f64 = 0;
  private goal: f64 = 0;

  constructor(
    private readonly problem: TrendProblem,
    private readonly face: Face,
  ) {
    this.missing = new MissingCells(problem);
    this.values = newVector(problem.rows);
  }

  /** Sets the solver's objective and gap for the face's θ, from the face's forces. */
  certify(solver: Solver): void {
    const problem = this.problem;
    const sample = problem.sample;
    const unit = sample.weightUnit * sample.yUnit * sample.yUnit;
    const start = mark();
    const spare = sample.groups > 1 ? this.evaluate(this.face.spare) : Infinity;
    this.objective = this.evaluate(this.face.theta);
    if (spare < Infinity && !(this.objective <= spare * (1 + solver.tolerance / 2))) {
      this.objective = this.evaluate(this.face.theta.copyFrom(this.face.spare));
    }
    const floor = this.storageCost() * unit;
    const objective = (this.objective + sample.offset) * unit;

    // Zero forces are always feasible.
    this.gap = this.objective;
    this.allowance = this.sumErrors();
    this.goal = (solver.tolerance * objective + floor) / unit;
    this.search(SOFT_PAIRS);
    if (sample.groups > 1 && this.bound() > this.goal) this.search(FIRM_PAIRS);
    // In units so small that the objective underflows, a gap of zero would pass any fit.
    solver.certificate.issue(objective, this.bound() === 0 ? 0 : max(this.bound() * unit, f64.MIN_VALUE), 0);
    solver.certificate.floor = floor;
    release(start);
  }

  /** The least gap so far, with the rounding errors of its sums. */
  private bound(): f64 {
    return (this.gap + this.allowance) * (1 + f64(this.problem.rows) * f64.EPSILON);
  }

  /** Tries the face's forces, and then corrections of them in which no pair is stiffer than `cap`. */
  private search(cap: f64): void {
    const problem = this.problem;
    const start = mark();
    const high = this.face.force;
    const low = newVector(problem.rows);
    const pull = scratchVector(problem.cells);
    problem.applyAdjoint(pull, high);
    this.consider(high, low, pull);
    if (this.bound() > this.goal) {
      const stiffness = scratchVector(problem.bounds.length).copyFrom(this.face.stiffness);
      for (let r = problem.cells; r < problem.rows; r++) stiffness[r] = min(stiffness[r], cap);
      problem.system.factor(problem.anchored, stiffness);
      for (let pass = 0, balanced = false; pass < CORRECTIONS && !balanced && this.bound() > this.goal; pass++) {
        this.correct(low, pull, stiffness, pass === 0);
        balanced = this.consider(high, low, pull);
      }
    }
    release(start);
  }

  /** The objective, less the sample's offset. It sets `values`. */
  private evaluate(theta: Vector): f64 {
    const problem = this.problem;
    const sample = problem.sample;
    problem.apply(this.values, theta);
    const total = new CompensatedSum();
    for (let k = 0; k < problem.cells; k++) {
      const residual = sample.y[k] - theta[k];
      total.add(0.5 * sample.weights[k] * residual * residual);
    }
    for (let block = 0, r = 0; r < problem.rows; block++) {
      const excess = problem.excess[block];
      for (const end = r + sample.n; r < end; r++) {
        if (this.values[r] !== 0) total.add(problem.bounds[r] * abs(this.values[r]) * excess);
      }
    }
    return total.value;
  }

  private storageCost(): f64 {
    const problem = this.problem;
    const n = problem.sample.n;
    const start = mark();
    const magnitudes = scratchVector(problem.cells);
    problem.magnitudes(magnitudes, this.face.theta);
    let cost: f64 = 0;
    for (let g = 0; g < problem.sample.groups; g++) {
      cost += f64.EPSILON * dot(problem.bounds.at(g * n), magnitudes.at(g * n), n) * problem.excess[g];
    }
    release(start);
    return cost;
  }

  /** What rounding can hide in the objective's sums, and in the means of tied rows. */
  private sumErrors(): f64 {
    const sample = this.problem.sample;
    let size = this.objective + (this.objective > 0 ? sample.offset : 0);
    for (let k = 0; sample.tied && k < sample.y.length; k++) {
      size += (sample.weights[k] * abs(sample.y[k] * (sample.y[k] - this.face.theta[k]))) / 4;
    }
    return 8 * f64.EPSILON * (size + sample.offset);
  }

  /** Adds to `low` the least change of forces that balances the missing cells, and if `full` the others too. */
  private correct(low: Vector, pull: Vector, stiffness: Vector, full: bool): void {
    const problem = this.problem;
    const sample = problem.sample;
    const theta = this.face.theta;
    const start = mark();
    const cells = scratchVector(problem.cells);
    const rows = newVector(problem.rows);
    for (let k = 0; k < problem.cells; k++) {
      const weight = sample.weights[k];
      cells[k] = full || weight === 0 ? pull[k] - weight * (sample.y[k] - theta[k]) : 0;
    }
    problem.system.solve(cells, rows);
    for (let r = 0; r < problem.rows; r++) rows[r] *= problem.bounds[r] > 0 ? stiffness[r] : 0;
    problem.applyAdjoint(cells, rows);
    axpy(low.data, 1, rows.data, problem.rows);
    axpy(pull.data, 1, cells.data, problem.cells);
    release(start);
  }

  /**
   * Lowers the gap to that of the forces high + low, once scaled. `pull` is Aᵀ of them. Returns whether the
   * missing cells are the lesser part of it.
   */
  private consider(high: Vector, low: Vector, pull: Vector): bool {
    const problem = this.problem;
    const sample = problem.sample;
    const theta = this.face.theta;
    let shrink: f64 = 1;
    for (let r = 0; r < problem.rows; r++) {
      const size = abs(high[r] + low[r]);
      if (size * shrink > problem.bounds[r]) shrink = problem.bounds[r] / size;
    }
    shrink *= 1 - 2 * f64.EPSILON;

    let gap = this.differenceErrors(high, low);
    for (let block = 0, r = 0; r < problem.rows; block++) {
      const excess = problem.excess[block];
      for (const end = r + sample.n; r < end; r++) {
        const value = this.values[r];
        if (value !== 0) gap += problem.bounds[r] * abs(value) * excess - shrink * (high[r] + low[r]) * value;
      }
    }
    let unbalanced: f64 = 0;
    for (let k = 0; k < problem.cells; k++) {
      const weight = sample.weights[k];
      const defect = weight * (sample.y[k] - theta[k]) - shrink * pull[k];
      if (weight > 0) gap += (0.5 * defect * defect) / weight;
      else unbalanced += abs(defect);
    }
    const missing = unbalanced === 0 ? 0 : unbalanced * this.missing.reach(theta, this.objective);
    if (gap + missing < this.gap) this.gap = max(gap, 0) + missing;
    return missing <= gap / 8;
  }

  /** What rounding can hide in zᵀDθ. Each level of D errs by at most 2ε of what it computes from Δθ. */
  private differenceErrors(high: Vector, low: Vector): f64 {
    const problem = this.problem;
    const t = problem.sample.t;
    const theta = this.face.theta;
    const start = mark();
    const sizes = newVector(t.length);
    let total: f64 = 0;
    for (let first = 0; first < problem.cells; first += t.length) {
      for (let i = 0; i < t.length - 1; i++) sizes[i] = abs(theta[first + i + 1] - theta[first + i]);
      raiseDifferences(sizes.data, t, problem.order, 1);
      for (let i = 0; i < t.length; i++) total += sizes[i] * abs(high[first + i] + low[first + i]);
    }
    release(start);
    return f64(2 * problem.order + 1) * f64.EPSILON * total;
  }
}
