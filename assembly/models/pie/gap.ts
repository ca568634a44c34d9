// The lasso's duality gap. For s ≤ min(1, λ / max|G|), s times the residual is dual feasible, and
//
//     gap = (1 − s)² (loss − least loss) + λ‖Ω‖₁ − s⟨Ω, G⟩.
//
// With the exact least loss, the part of the residual that X cannot reach is left unscaled.
import { multiplyAdd, TRANSPOSE_B, UPPER } from "../../linalg/product";
import { setColumn } from "../../linalg/rearrange";
import { dot, sumAbs } from "../../linalg/vector";
import { mark, release } from "../../memory/arena";
import { newMatrix } from "../../memory/matrix";
import { newVector, scratchVector, sequence, Vector } from "../../memory/vector";
import { Solver } from "../../solve/solver";
import { Moments } from "./moments";
import { PieProblem } from "./problem";
import { Support, Terms } from "./terms";

/**
 * A variable is within 3 roundings of ε/2 of the exact one (two of centring, one of scaling). An entry of S or Λ has
 * at most three such factors, their products and a sum: 6ε. The objective multiplies two entries by two coefficients,
 * and adds: 16ε of the sum of its terms' sizes. This is to first order, and takes the errors within one sum not to build up.
 */
const OBJECTIVE_ERROR = 16 * f64.EPSILON;
/** The least loss comes through an orthonormal basis, whose span is as uncertain as this if X's condition number is 64. */
const LEAST_LOSS_ERROR = 64 * OBJECTIVE_ERROR;
/** With more pairs than this share of the variables squared, one matrix product is quicker than a dot product for each. */
const DENSE = 0.2;

/** The problem on a list of pairs. Each vector has an entry for each pair. */
export class Restriction {
  /** The pairs, numbered as `moments` is. */
  readonly terms: Terms;
  readonly moments: Moments;
  readonly coefficients: Vector;
  /** G at `coefficients`. Whoever changes one keeps the other current. */
  readonly correlations: Vector;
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
    this.correlations = scratchVector(count);
    this.units = scratchVector(count);
    this.linear = scratchVector(count);

    this.findCorrelations(this.linear, this.coefficients);
    for (let a = 0; a < count; a++) {
      this.coefficients[a] = terms.coefficient(a);
      this.units[a] = problem.deviations[terms.first(a)] * problem.deviations[terms.second(a)];
    }
    this.findCorrelations(this.correlations, this.coefficients);
  }

  findCorrelations(correlations: Vector, coefficients: Vector): void {
    const terms = this.terms;
    const start = mark();
    const variables = sequence(this.variableCount);
    setColumn(terms.table, 2, coefficients.data);
    const g = this.moments.correlations(terms, variables);
    const right = g.right(variables);
    const base = g.base;
    const all = terms.count > DENSE * right.rows * right.rows ? newMatrix(right.rows, right.rows) : null;
    if (all) multiplyAdd(all, 1, g.left, right, TRANSPOSE_B | UPPER);
    for (let a = 0; a < terms.count; a++) {
      const i = terms.first(a);
      const j = terms.second(a);
      correlations[a] =
        (base ? base.get(i, j) : 0) + (all ? all.get(i, j) : dot(g.left.row(i), right.row(j), right.cols));
    }
    release(start);
  }

  objective(): f64 {
    return this.loss() + this.penalty();
  }

  /** `largest` is max|G|, or anything up to λ if max|G| is no more than λ. */
  gap(largest: f64): f64 {
    return max(this.dualityGap(largest), 0) + this.rounding();
  }

  certify(solver: Solver, largest: f64): void {
    solver.certificate.issue(this.objective(), this.dualityGap(largest), this.rounding());
    solver.certificate.floor = this.problem.gapFloor();
  }

  private dualityGap(largest: f64): f64 {
    const problem = this.problem;
    const c = this.coefficients;
    const s = largest > problem.lambda ? problem.lambda / largest : 1;
    const excess = max(this.loss() - problem.leastLoss * (1 + LEAST_LOSS_ERROR), 0);
    const slack = min((1 - s) * (1 - s) * excess - s * dot(c.data, this.correlations.data, c.length), excess);
    return slack + this.penalty();
  }

  /** |Λᵢⱼ| ≤ max|y| √(SᵢᵢSⱼⱼ), which bounds every sum that the objective and the gap are made of. */
  private rounding(): f64 {
    const c = this.coefficients;
    let size: f64 = 0;
    for (let a = 0; a < c.length; a++) size += abs(c[a]) * this.units[a];
    return OBJECTIVE_ERROR * size * (this.problem.yLargest + size);
  }

  private loss(): f64 {
    const c = this.coefficients;
    return -0.5 * (dot(c.data, this.linear.data, c.length) + dot(c.data, this.correlations.data, c.length));
  }

  private penalty(): f64 {
    return this.problem.lambda * sumAbs(this.coefficients.data, this.coefficients.length);
  }
}
