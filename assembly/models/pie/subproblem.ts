// Two ways to minimise over a working set. Its Hessian has the entries SᵢₖSⱼₗ + SᵢₗSⱼₖ.
import { selectEntries } from "../../linalg/select";
import { axpy, combine, hadamard } from "../../linalg/vector";
import { mark, release } from "../../memory/arena";
import { Matrix, scratchMatrix } from "../../memory/matrix";
import { newIndices, scratchVector, sequence, Vector } from "../../memory/vector";
import { soft } from "../../prox/soft-threshold";
import { AcceleratedGradient, ProximalGradient } from "../../solve/accelerated-gradient";
import { PacedLasso } from "../../solve/paced-lasso";
import { Restriction } from "./gap";
import { StoredMoments, TILE } from "./moments";
import { Terms } from "./terms";

export abstract class Subproblem {
  constructor(readonly restriction: Restriction) {}

  /** Improves the restriction's coefficients, and updates its correlations. */
  abstract step(): void;
}

function hessian(terms: Terms, s: Matrix): Matrix {
  const count = terms.count;
  const h = scratchMatrix(count, count);
  const start = mark();
  const firsts = newIndices(count);
  const seconds = newIndices(count);
  for (let a = 0; a < count; a++) {
    firsts[a] = terms.first(a);
    seconds[a] = terms.second(a);
  }
  // With S's columns laid out by pair, a row of the Hessian is two entrywise products.
  const variables = sequence(s.rows);
  const withFirst = selectEntries(s, variables, firsts);
  const withSecond = selectEntries(s, variables, seconds);
  const crossed = scratchVector(count);
  for (let a = 0; a < count; a++) {
    hadamard(h.row(a), 1, withFirst.row(firsts[a]), withSecond.row(seconds[a]), count);
    hadamard(crossed.data, 1, withSecond.row(firsts[a]), withFirst.row(seconds[a]), count);
    axpy(h.row(a), 1, crossed.data, count);
  }
  release(start);
  return h;
}

/** Coordinate descent and Newton steps, while the Hessian fits one tile. */
class GramSubproblem extends Subproblem {
  private readonly lasso: PacedLasso;

  constructor(restriction: Restriction, s: Matrix) {
    super(restriction);
    const gram = hessian(restriction.terms, s);
    const lasso = new PacedLasso(gram.rows);
    lasso.gram = gram;
    lasso.beta.copyFrom(restriction.coefficients);
    lasso.residual.copyFrom(restriction.correlations);
    lasso.l1.fill(restriction.problem.lambda);
    for (let a = 0; a < gram.rows; a++) lasso.diagonal[a] = gram.get(a, a);
    this.lasso = lasso;
  }

  step(): void {
    this.lasso.step();
    this.restriction.coefficients.copyFrom(this.lasso.beta);
    this.restriction.correlations.copyFrom(this.lasso.residual);
  }
}

/** Accelerated proximal gradient in each pair's own units. The correlations are affine, so they extrapolate too. */
class GradientSubproblem extends Subproblem implements ProximalGradient {
  private readonly accelerated: AcceleratedGradient = new AcceleratedGradient();
  /** The last iterate between steps, and the extrapolated point within one. */
  private readonly origin: Vector;
  private readonly originCorrelations: Vector;
  private readonly trial: Vector;
  private readonly trialCorrelations: Vector;
  private curvature: f64 = 1;

  constructor(restriction: Restriction) {
    super(restriction);
    const count = restriction.terms.count;
    this.origin = scratchVector(count).copyFrom(restriction.coefficients);
    this.originCorrelations = scratchVector(count).copyFrom(restriction.correlations);
    this.trial = scratchVector(count);
    this.trialCorrelations = scratchVector(count);
  }

  step(): void {
    this.accelerated.step(this);
  }

  extrapolate(beta: f64): void {
    const restriction = this.restriction;
    const count = this.origin.length;
    combine(this.origin.data, 1 + beta, restriction.coefficients.data, -beta, this.origin.data, count);
    combine(
      this.originCorrelations.data,
      1 + beta,
      restriction.correlations.data,
      -beta,
      this.originCorrelations.data,
      count,
    );
  }

  stepFromExtrapolated(): bool {
    const coefficients = this.restriction.coefficients;
    const correlations = this.restriction.correlations;
    const count = correlations.length;
    // The Hessian's trace, in these units, is at most twice its order.
    while (!this.tryStep() && this.curvature < 2 * count) this.curvature *= 1.5;
    const onward = !this.turnsBack();
    this.curvature *= 0.97;
    this.origin.copyFrom(coefficients);
    this.originCorrelations.copyFrom(correlations);
    coefficients.copyFrom(this.trial);
    correlations.copyFrom(this.trialCorrelations);
    return onward;
  }

  /** Steps from the origin. False if the loss curves more along the step than was assumed. */
  private tryStep(): bool {
    const units = this.restriction.units;
    const lambda = this.restriction.problem.lambda;
    for (let a = 0; a < units.length; a++) {
      const step = 1 / (this.curvature * units[a] * units[a]);
      this.trial[a] = soft(this.origin[a] + step * this.originCorrelations[a], step * lambda);
    }
    this.restriction.findCorrelations(this.trialCorrelations, this.trial);
    let excess: f64 = 0;
    for (let a = 0; a < units.length; a++) {
      const move = this.trial[a] - this.origin[a];
      excess +=
        move * (this.originCorrelations[a] - this.trialCorrelations[a] - this.curvature * units[a] * units[a] * move);
    }
    return excess <= 0;
  }

  private turnsBack(): bool {
    const units = this.restriction.units;
    const last = this.restriction.coefficients;
    let agreement: f64 = 0;
    for (let a = 0; a < units.length; a++) {
      agreement += units[a] * (this.trial[a] - this.origin[a]) * units[a] * (this.trial[a] - last[a]);
    }
    return agreement < 0;
  }
}

/**
 * For k pairs of v variables, a gradient step costs 3kv and the Hessian k². The few steps of a `rough` solution do not
 * repay the latter once it is the larger.
 */
export function subproblemOf(restriction: Restriction, rough: bool): Subproblem {
  if (!(restriction.moments instanceof StoredMoments)) return new GradientSubproblem(restriction);
  const s = (restriction.moments as StoredMoments).s;
  const most = rough ? min(3 * s.rows, TILE) : TILE;
  return restriction.terms.count > most ? new GradientSubproblem(restriction) : new GramSubproblem(restriction, s);
}
