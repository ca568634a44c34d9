// Mehrotra's predictor-corrector interior-point method. With the variables of cone.ts it follows
//
//     W(θ − y) + Aᵀ(bζ) = 0,   c⁺s⁺ = c⁻s⁻ = μ
//
// as μ → 0, at one banded factorisation and two solves a step. It goes on past the tolerance, which costs a few
// steps, until each row has shown whether it is zero.
import { SLACK } from "../../linalg/banded";
import { axpy, combine, dot, hadamard, sumAbs } from "../../linalg/vector";
import { newVector, scratchVector, Vector } from "../../memory/vector";
import { clamp } from "../../prox/soft-threshold";
import { Solver, Status } from "../../solve/solver";
import { BestFit } from "./best";
import { Cone, MAX_PAIR_HESSIAN } from "./cone";
import { Estimate } from "./estimate";
import { TrendGap } from "./gap";
import { ANCHOR, TrendProblem } from "./problem";

/** The gap, as a share of the tolerance, at which to stop waiting for every row to decide. */
const UNDECIDED_GAP = 1e-4;
/** The relative gap below which rounding may undo a step, so that each one is certified. */
const NOISY = 1e-12;
/** A relative gap that rounding does not let the method pass. */
const LEAST_GAP = 1e-17;
/** How far a warm start moves from the last solution towards a cold one. */
const RETREAT = 0.02;
/** How close to its bound an estimated multiplier may start. */
const MAX_START_ZETA = 0.9;
/** The iterate's missing cells are as good as its others, so the fit on its support may be held firmly to them. */
const FIRM_ANCHOR = 1e-3;
/** Several times what a problem that converges was seen to need. */
const MAX_STEPS = 300;

/** What a run starts from. */
export enum Origin {
  Cold,
  /** An estimate that has just been certified. */
  Guess,
  LastRun,
}

export class TrendInterior extends Solver {
  origin: Origin = Origin.Cold;
  private readonly cone: Cone;
  private readonly best: BestFit;
  /** θ − y. */
  private readonly residual: Vector;
  /** The Newton system's gradients, and then its solution δθ and δc. */
  private readonly cellStep: Vector;
  private readonly rowStep: Vector;
  /** The objective of the iterate. */
  private objective: f64 = 0;
  /** The share of the first equation's defect that is left. */
  private infeasibility: f64 = 1;
  /** The iterate has been certified, and fell short. */
  private mustMove: bool = false;

  constructor(
    private readonly problem: TrendProblem,
    private readonly estimate: Estimate,
    private readonly prover: TrendGap,
  ) {
    super();
    this.cone = new Cone(problem, estimate);
    this.best = new BestFit(estimate);
    this.residual = scratchVector(problem.cells);
    this.cellStep = scratchVector(problem.cells);
    this.rowStep = newVector(problem.bounds.length);
  }

  step(): bool {
    const cone = this.cone;
    if (this.iterations === 0) this.begin();
    cone.linearize(this.rowStep);
    this.problem.system.factor(this.problem.anchored, this.estimate.hessian);
    this.objective = this.setCellGradients() + cone.penalty + 1e-90;
    this.problem.system.solve(this.cellStep, this.rowStep);
    cone.predict(this.rowStep);

    const progress = cone.products / this.objective + this.infeasibility;
    const ready = progress <= max(this.tolerance * (cone.undecided === 0 ? 0.5 : UNDECIDED_GAP), NOISY);
    if (!(progress > LEAST_GAP) || this.iterations >= MAX_STEPS) this.status = Status.Stalled;
    else if (!ready || this.mustMove) this.move();
    return ready;
  }

  private move(): void {
    const cone = this.cone;
    cone.aim(this.rowStep);
    this.setCellGradients();
    this.problem.system.solve(this.cellStep, this.rowStep);
    const margin = max(1e-4, min(cone.shrinkage, 0.01));
    const length = min(1, (1 - margin) * cone.correct(this.rowStep));
    if (length > 0) {
      cone.move(this.rowStep, length);
      axpy(this.residual.data, length, this.cellStep.data, this.problem.cells);
      this.infeasibility *= 1 - length;
    } else this.status = Status.Stalled;
    this.mustMove = false;
  }

  /** Sets the gradient of the loss, and returns the loss. */
  private setCellGradients(): f64 {
    const cells = this.problem.cells;
    hadamard(this.cellStep.data, 1, this.problem.sample.weights.data, this.residual.data, cells);
    return dot(this.cellStep.data, this.residual.data, cells) / 2;
  }

  private begin(): void {
    if (this.origin === Origin.LastRun) this.cone.retreat(RETREAT, (RETREAT * this.objective) / f64(this.problem.rows));
    else this.startAfresh(this.origin === Origin.Guess);
    this.best.certificate.gap = Infinity;
    this.infeasibility = 1;
    this.mustMove = false;
  }

  /**
   * Starts from the fit under a quadratic penalty. From cold, that only shows the scale of the objective. With an
   * earlier fit's rows in the estimate, the quadratic touches the penalty there, and its multipliers are worth keeping.
   */
  private startAfresh(guided: bool): void {
    const problem = this.problem;
    const estimate = this.estimate;
    const bounds = problem.bounds;
    const nearness = guided ? RETREAT : 1;
    const share = (nearness * (guided ? this.prover.objective : problem.flatLoss) + 1e-30) / f64(problem.rows);
    for (let r = 0; r < problem.rows; r++) {
      const hessian = (bounds[r] * bounds[r]) / (2 * share + (guided ? bounds[r] * abs(estimate.value[r]) : 0));
      estimate.hessian[r] = r < problem.cells ? hessian + SLACK : min(hessian, MAX_PAIR_HESSIAN);
    }
    this.fitQuadratic();

    const scaled = this.rowStep.fill(0);
    const zetas = estimate.multiplier.fill(0);
    for (let r = 0; r < problem.rows; r++) {
      if (bounds[r] === 0 || estimate.hessian[r] === MAX_PAIR_HESSIAN) continue;
      scaled[r] = bounds[r] * estimate.value[r];
      if (guided) zetas[r] = clamp((estimate.hessian[r] * estimate.value[r]) / bounds[r], MAX_START_ZETA);
    }
    const objective = this.setCellGradients() + sumAbs(scaled.data, scaled.length) + 1e-100;
    this.cone.start(scaled, zetas, (nearness * objective) / f64(problem.rows));
  }

  /** The iterate ← the minimiser of the loss and the rows' Hessian. */
  private fitQuadratic(): void {
    const problem = this.problem;
    const sample = problem.sample;
    const weights = this.cellStep;
    for (let k = 0; k < problem.cells; k++) {
      weights[k] = sample.weights[k] === 0 && problem.anchored[k] > 0 ? ANCHOR : sample.weights[k];
    }
    hadamard(this.residual.data, -1, weights.data, sample.y.data, problem.cells);
    problem.system.factor(weights, this.estimate.hessian);
    problem.system.solve(this.residual, this.estimate.value.fill(0));
    axpy(this.residual.data, -1, sample.y.data, problem.cells);
  }

  certify(): void {
    combine(this.estimate.theta.data, 1, this.problem.sample.y.data, 1, this.residual.data, this.problem.cells);
    this.estimate.fit(FIRM_ANCHOR);
    this.prover.certify(this);
    if (this.status === Status.Stalled && !(this.certificate.gap <= this.best.certificate.gap)) this.best.restore(this);
  }

  missed(): void {
    this.mustMove = true;
    if (this.certificate.gap < this.best.certificate.gap) this.best.save(this);
  }
}
