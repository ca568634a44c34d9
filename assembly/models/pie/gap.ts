// The lasso's duality gap. For s ≤ min(1, λ / max|G|), s times the residual is dual feasible, and
//
//     gap = (1 − s)² (loss − floor) + λ‖Ω‖₁ − s⟨Ω, G⟩.
//
// With the exact floor, the part of the residual that X cannot reach is left unscaled.
import { setColumn } from "../../linalg/rearrange";
import { dot, sumAbs } from "../../linalg/vector";
import { mark, release } from "../../memory/arena";
import { newVector, scratchVector, sequence, Vector } from "../../memory/vector";
import { Solver } from "../../solve/solver";
import { Moments } from "./moments";
import { PieProblem } from "./problem";
import { Support, Terms } from "./terms";

const ROUNDING = 16 * f64.EPSILON;

/** The problem on a list of pairs. Each vector has an entry for each pair. */
export class Restriction {
  /** The pairs, numbered as `moments` is. */
  readonly terms: Terms;
  readonly moments: Moments;
  readonly coefficients: Vector;
  /** G at `coefficients`. Whoever changes one keeps the other current. */
  readonly slopes: Vector;
  /** √(SᵢᵢSⱼⱼ). */
  readonly units: Vector;
  /** Λ. */
  private readonly linear: Vector;
  private readonly variableCount: i32;

  constructor(
    readonly problem: PieProblem,
    terms: Terms,
  ) {
    const count = terms.count;
    const support = new Support(terms, problem.p);
    this.terms = support.terms;
    this.moments = problem.moments.restrict(support.variables);
    this.variableCount = support.variables.length;
    this.coefficients = newVector(count);
    this.slopes = scratchVector(count);
    this.units = scratchVector(count);
    this.linear = scratchVector(count);

    this.findSlopes(this.linear, this.coefficients);
    for (let a = 0; a < count; a++) {
      this.coefficients[a] = terms.coefficient(a);
      this.units[a] = problem.deviations[terms.first(a)] * problem.deviations[terms.second(a)];
    }
    this.findSlopes(this.slopes, this.coefficients);
  }

  findSlopes(slopes: Vector, coefficients: Vector): void {
    const terms = this.terms;
    const start = mark();
    const variables = sequence(this.variableCount);
    setColumn(terms.table, 2, coefficients.data);
    const slope = this.moments.slope(terms, variables);
    const right = slope.right(variables);
    const base = slope.base;
    for (let a = 0; a < terms.count; a++) {
      const i = terms.first(a);
      const j = terms.second(a);
      slopes[a] = (base ? base.get(i, j) : 0) + dot(slope.left.row(i), right.row(j), right.cols);
    }
    release(start);
  }

  objective(): f64 {
    return this.loss() + this.penalty();
  }

  /** `steepest` is max|G|, or anything up to λ if max|G| is no more than λ. */
  gap(steepest: f64): f64 {
    const problem = this.problem;
    const c = this.coefficients;
    const s = steepest > problem.lambda ? problem.lambda / steepest : 1;
    const excess = max(this.loss() - problem.floor * (1 + 64 * ROUNDING), 0);
    const slack = min((1 - s) * (1 - s) * excess - s * dot(c.data, this.slopes.data, c.length), excess);
    // |Λᵢⱼ| ≤ max|y| √(SᵢᵢSⱼⱼ), which bounds every sum that the objective and the gap are made of.
    let size: f64 = 0;
    for (let a = 0; a < c.length; a++) size += abs(c[a]) * this.units[a];
    return max(slack + this.penalty(), 0) + ROUNDING * size * (problem.yLargest + size);
  }

  certify(solver: Solver, steepest: f64): void {
    solver.certificate.issue(this.objective(), this.gap(steepest), 0);
    solver.certificate.floor = this.problem.gapFloor();
  }

  private loss(): f64 {
    const c = this.coefficients;
    return -0.5 * (dot(c.data, this.linear.data, c.length) + dot(c.data, this.slopes.data, c.length));
  }

  private penalty(): f64 {
    return this.problem.lambda * sumAbs(this.coefficients.data, this.coefficients.length);
  }
}
