// The duality gap. For forces with |z| ≤ b and s = Aᵀz, the objective at θ exceeds the optimum θ* by at most
//
//     Σ_observed (wᵢ (yᵢ − θᵢ) − sᵢ)² / 2wᵢ + Σᵣ (bᵣ |cᵣ| − zᵣ cᵣ) + Σ_missing |sᵢ| |θ*ᵢ − θᵢ|,
//
// a sum of terms that are never negative. The last needs s to all but vanish at the missing cells (missing.ts
// bounds the other factor), and at a large λ one double cannot hold z finely enough for that or for the first.
// So z is corrected by a banded solve, the correction is kept apart as its low digits, and the sum is scaled
// into the bounds.
import { raiseDifferences } from "../../linalg/differences";
import { axpy, dot, hadamard } from "../../linalg/vector";
import { mark, release } from "../../memory/arena";
import { newVector, scratchVector, Vector } from "../../memory/vector";
import { Solver } from "../../solve/solver";
import { Face } from "./face";
import { MissingCells } from "./missing";
import { TrendProblem } from "./problem";

/** The first correction may be large. The second removes the rounding error of the first. */
const CORRECTIONS = 2;

/** A sum whose error does not grow with its length (Kahan's). */
@unmanaged
class Total {
  value: f64;
  lost: f64;

  @inline add(term: f64): void {
    const corrected = term - this.lost;
    const next = this.value + corrected;
    this.lost = next - this.value - corrected;
    this.value = next;
  }
}

export class Certificate {
  /** ε Σₖ λₖ ‖|D||θₖ|‖₁, in the caller's units: what storing θ in doubles can cost. */
  rounding: f64 = 0;
  private readonly missing: MissingCells;
  /** Aθ, as it is computed from the stored θ. */
  readonly values: Vector;
  private objective: f64 = 0;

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
    const high = scratchVector(problem.rows).copyFrom(this.face.force);
    const low = newVector(problem.rows);
    const pull = scratchVector(problem.cells);
    problem.apply(this.values, this.face.theta);
    this.objective = this.evaluate();
    this.rounding = this.storageCost() * unit;
    solver.objective = (this.objective + sample.offset) * unit;
    solver.gap = Infinity;

    // Zero forces are always feasible.
    let gap = this.objective;
    const allowance = this.sumErrors();
    for (let pass = 0; pass <= CORRECTIONS && !(solver.gap <= solver.target()); pass++) {
      if (pass === 1) problem.system.factor(sample.weights, this.face.stiffness);
      axpy(high.data, 1, low.data, problem.rows);
      problem.applyAdjoint(pull, high);
      if (pass > 0) this.correct(low, pull);
      const found = this.gapAt(high, low, pull);
      if (found < gap) gap = found;
      solver.gap = (gap + allowance) * (1 + f64(problem.rows) * f64.EPSILON) * unit;
    }
    release(start);
  }

  /** The objective, less the sample's offset. */
  private evaluate(): f64 {
    const problem = this.problem;
    const sample = problem.sample;
    const theta = this.face.theta;
    const total = changetype<Total>(newVector(2));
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

  /** low ← the change of forces, least by the face's stiffness, that balances the residuals. Adds Aᵀlow to `pull`. */
  private correct(low: Vector, pull: Vector): void {
    const problem = this.problem;
    const sample = problem.sample;
    const theta = this.face.theta;
    const start = mark();
    const cells = scratchVector(problem.cells);
    for (let k = 0; k < problem.cells; k++) cells[k] = pull[k] - sample.weights[k] * (sample.y[k] - theta[k]);
    problem.system.solve(cells, low.fill(0));
    hadamard(low.data, 1, low.data, this.face.stiffness.data, problem.rows);
    for (let r = 0; r < problem.rows; r++) if (problem.bounds[r] === 0) low[r] = 0;
    problem.applyAdjoint(cells, low);
    axpy(pull.data, 1, cells.data, problem.cells);
    release(start);
  }

  /** The bound at the head of this file, for the forces high + low once scaled. `pull` is Aᵀ of them. */
  private gapAt(high: Vector, low: Vector, pull: Vector): f64 {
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
    return unbalanced === 0 ? gap : gap + unbalanced * this.missing.reach(theta, this.objective);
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
