// A predictor-corrector interior-point method. Each row is scaled by its bound, so that bc = c⁺ − c⁻ and the
// force is bζ, with slacks s⁺ = 1 − ζ and s⁻ = 1 + ζ. A row whose bound is zero then needs no care. The
// method follows
//
//     W(θ − y) + Aᵀ(bζ) = 0,   c⁺s⁺ = c⁻s⁻ = μ
//
// as μ → 0. Aiming those products at τ± gives δζ = (b(c + δc) − aim) / J, where J = c⁺/s⁺ + c⁻/s⁻ and
// aim = τ⁺/s⁺ − τ⁻/s⁻, and what is left is the banded system with Q = b²/J.
import { axpy, combine, hadamard } from "../../linalg/vector";
import { scratchVector, Vector } from "../../memory/vector";
import { Solver, Status } from "../../solve/solver";
import { BestFit } from "./best";
import { Face } from "./face";
import { Certificate } from "./gap";
import { ANCHOR, LIMP, TrendProblem } from "./problem";

/** A pair's force is its stiffness times a difference of two cells, so a larger one would return only rounding. */
const MAX_PAIR_STIFFNESS = 1e10;
/** The gap, as a share of the tolerance, at which to stop waiting for every row to decide. */
const PATIENCE = 1e-4;
/** The relative gap below which rounding may undo a step, so that each one is certified. */
const NOISY = 1e-12;
/** A relative gap that rounding does not let the method pass. */
const FLOOR = 1e-17;
/** How far a warm start moves from the last solution towards a cold one. */
const RETREAT = 0.02;
/** Several times what any problem was seen to need. */
const MAX_STEPS = 300;

export class TrendInterior extends Solver {
  /** θ − y. */
  private readonly residual: Vector;
  private readonly up: Vector;
  private readonly down: Vector;
  private readonly upSlack: Vector;
  private readonly downSlack: Vector;
  /** 1/J. */
  private readonly give: Vector;
  /** τ⁺/s⁺ and τ⁻/s⁻, and then δc⁺ and δc⁻. */
  private readonly upStep: Vector;
  private readonly downStep: Vector;
  private readonly forceStep: Vector;
  private readonly cellStep: Vector;
  private readonly rowStep: Vector;
  private readonly best: BestFit;

  /** Σ c±s±, which is the gap once the first equation holds. */
  private products: f64 = 0;
  /** The objective of the iterate, which no rounding of θ disturbs. */
  private estimate: f64 = 0;
  /** The share of the first equation's defect that is left. */
  private infeasibility: f64 = 1;
  /** `products` after the predictor's longest step. */
  private predicted: f64 = 0;
  private undecided: i32 = 0;
  private mustMove: bool = false;
  /** The next run is close to the last. */
  warm: bool = false;

  constructor(
    private readonly problem: TrendProblem,
    private readonly face: Face,
    private readonly certificate: Certificate,
  ) {
    super();
    this.residual = scratchVector(problem.cells);
    this.cellStep = scratchVector(problem.cells);
    this.up = scratchVector(problem.rows);
    this.down = scratchVector(problem.rows);
    this.upSlack = scratchVector(problem.rows);
    this.downSlack = scratchVector(problem.rows);
    this.give = scratchVector(problem.rows);
    this.upStep = scratchVector(problem.rows);
    this.downStep = scratchVector(problem.rows);
    this.forceStep = scratchVector(problem.rows);
    this.rowStep = scratchVector(problem.rows);
    this.best = new BestFit(face, certificate);
  }

  step(): bool {
    if (this.iterations === 0) this.begin();
    this.linearize();
    this.solveNewton();
    this.predict();

    const progress = this.products / this.estimate + this.infeasibility;
    if (!(progress > FLOOR) || this.iterations >= MAX_STEPS) this.status = Status.Stalled;
    const ready = progress <= max(this.tolerance * (this.undecided === 0 ? 0.5 : PATIENCE), NOISY);
    if (this.status !== Status.Running || (ready && !this.mustMove)) return true;

    this.aim();
    this.solveNewton();
    const length = this.correct();
    if (length > 0) this.move(length);
    else this.status = Status.Stalled;
    this.mustMove = false;
    return ready;
  }

  missed(): void {
    this.mustMove = true;
    if (this.gap < this.best.gap) this.best.save(this);
  }

  certify(): void {
    combine(this.face.theta.data, 1, this.problem.sample.y.data, 1, this.residual.data, this.problem.cells);
    this.face.fit();
    this.certificate.certify(this);
    if (this.status === Status.Stalled && !(this.gap <= this.best.gap)) this.best.restore(this);
  }

  target(): f64 {
    return super.target() + this.certificate.rounding;
  }

  private begin(): void {
    if (this.warm) this.retreat();
    else this.startCold();
    this.best.gap = Infinity;
    this.infeasibility = 1;
    this.mustMove = false;
  }

  /** Starts from the last run's end, drawn a little way towards the centre of the cone. */
  private retreat(): void {
    const bounds = this.problem.bounds;
    const force = this.face.force;
    const mu = (RETREAT * this.estimate) / f64(bounds.length);
    for (let r = 0; r < bounds.length; r++) {
      this.up[r] += mu;
      this.down[r] += mu;
      this.upSlack[r] += RETREAT * (1 - this.upSlack[r]);
      this.downSlack[r] += RETREAT * (1 - this.downSlack[r]);
      force[r] = 0.5 * bounds[r] * (this.downSlack[r] - this.upSlack[r]);
    }
  }

  /** Starts from the fit under a quadratic penalty of the right scale. */
  private startCold(): void {
    const problem = this.problem;
    const sample = problem.sample;
    const face = this.face;
    const bounds = problem.bounds;
    const share = (problem.flatLoss + 1e-30) / f64(problem.rows);
    for (let r = 0; r < problem.rows; r++) {
      const stiffness = (bounds[r] * bounds[r]) / (2 * share);
      face.stiffness[r] = r < problem.cells ? max(stiffness, LIMP) : min(stiffness, MAX_PAIR_STIFFNESS);
    }
    const weights = this.cellStep;
    for (let k = 0; k < problem.cells; k++) weights[k] = max(sample.weights[k], problem.anchored[k] > 0 ? ANCHOR : 0);
    hadamard(this.residual.data, -1, weights.data, sample.y.data, problem.cells);
    problem.system.factor(weights, face.stiffness);
    problem.system.solve(this.residual, face.value.fill(0));
    axpy(this.residual.data, -1, sample.y.data, problem.cells);

    let objective = this.loss();
    for (let r = 0; r < problem.rows; r++) {
      const capped = r >= problem.cells && face.stiffness[r] === MAX_PAIR_STIFFNESS;
      this.up[r] = capped ? 0 : bounds[r] * face.value[r];
      objective += abs(this.up[r]);
    }
    const mu = (objective + 1e-100) / f64(problem.rows);
    for (let r = 0; r < problem.rows; r++) {
      this.down[r] = max(-this.up[r], 0) + mu;
      this.up[r] = max(this.up[r], 0) + mu;
      this.upSlack[r] = this.downSlack[r] = 1;
    }
    face.force.fill(0);
  }

  private loss(): f64 {
    const weights = this.problem.sample.weights;
    const residual = this.residual;
    let loss: f64 = 0;
    for (let k = 0, cells = residual.length; k < cells; k++) loss += weights[k] * residual[k] * residual[k];
    return loss / 2;
  }

  /** Factors the Newton system, and sets the rows' slopes for τ = 0. */
  private linearize(): void {
    const problem = this.problem;
    const face = this.face;
    const cells = problem.cells;
    let products: f64 = 0;
    let penalty: f64 = 0;
    for (let r = 0, rows = problem.rows; r < rows; r++) {
      const bound = problem.bounds[r];
      const up = this.up[r];
      const down = this.down[r];
      const upSlack = this.upSlack[r];
      const downSlack = this.downSlack[r];
      const slacks = upSlack * downSlack;
      const cap = r < cells ? 0 : bound * bound * slacks * (1 / MAX_PAIR_STIFFNESS);
      const give = slacks / (up * downSlack + down * upSlack + cap);
      const stiffness = bound * bound * give;
      this.give[r] = give;
      face.stiffness[r] = stiffness + LIMP;
      this.rowStep[r] = face.force[r] + stiffness * face.value[r];
      products += up * upSlack + down * downSlack;
      penalty += abs(up - down);
    }
    this.products = products;
    this.estimate = this.loss() + penalty + 1e-90;
    problem.system.factor(problem.anchored, face.stiffness);
  }

  /** Turns the slopes in `rowStep` into δc, and finds δθ. */
  private solveNewton(): void {
    hadamard(this.cellStep.data, 1, this.problem.sample.weights.data, this.residual.data, this.problem.cells);
    this.problem.system.solve(this.cellStep, this.rowStep);
  }

  /**
   * Reads the step that aims at μ = 0. It takes a share a of each slack and 1 − a of its partner, and a tends
   * to 1 on the rows that are nonzero at the optimum and to 0 on the rest, whatever their scale.
   */
  private predict(): void {
    const bounds = this.problem.bounds;
    const face = this.face;
    let largest: f64 = 1;
    let crossed: f64 = 0;
    let undecided = 0;
    for (let r = 0, rows = bounds.length; r < rows; r++) {
      const change = bounds[r] * (face.value[r] + this.rowStep[r]) * this.give[r];
      const upShare = change / this.upSlack[r];
      const downShare = -change / this.downSlack[r];
      const share = larger(upShare, downShare);
      const upCross = this.up[r] * upShare * (1 - upShare);
      const downCross = this.down[r] * downShare * (1 - downShare);
      this.upStep[r] = upCross;
      this.downStep[r] = downCross;
      face.free[r] = u8(share > 0.6);
      undecided += i32(abs(share - 0.5) < 0.3);
      largest = larger(largest, larger(share, larger(1 - upShare, 1 - downShare)));
      crossed += upCross * this.upSlack[r] + downCross * this.downSlack[r];
    }
    const length = 1 / largest;
    this.predicted = (1 - length) * this.products + length * length * crossed;
    this.undecided = undecided;
  }

  /** Sets the slopes for τ = σμ less the predictor's second-order term, with Mehrotra's σ. */
  private aim(): void {
    const bounds = this.problem.bounds;
    const value = this.face.value;
    const force = this.face.force;
    const ratio = max(this.predicted / this.products, 0);
    const centre = (ratio * ratio * ratio * this.products) / f64(2 * bounds.length);
    for (let r = 0, rows = bounds.length; r < rows; r++) {
      const upAim = centre / this.upSlack[r] - this.upStep[r];
      const downAim = centre / this.downSlack[r] - this.downStep[r];
      this.upStep[r] = upAim;
      this.downStep[r] = downAim;
      this.rowStep[r] = force[r] + bounds[r] * (bounds[r] * value[r] - upAim + downAim) * this.give[r];
    }
  }

  /** Completes the corrected step, and returns the length to take. */
  private correct(): f64 {
    const bounds = this.problem.bounds;
    const value = this.face.value;
    let largest: f64 = 0;
    let check: f64 = 0;
    for (let r = 0, rows = bounds.length; r < rows; r++) {
      const aim = this.upStep[r] - this.downStep[r];
      const change = (bounds[r] * (value[r] + this.rowStep[r]) - aim) * this.give[r];
      const upShare = change / this.upSlack[r];
      const downShare = -change / this.downSlack[r];
      const upStep = this.upStep[r] - this.up[r] * (1 - upShare);
      const downStep = this.downStep[r] - this.down[r] * (1 - downShare);
      this.forceStep[r] = change;
      this.upStep[r] = upStep;
      this.downStep[r] = downStep;
      largest = larger(largest, larger(upShare, downShare));
      if (-upStep > largest * this.up[r]) largest = -upStep / this.up[r];
      if (-downStep > largest * this.down[r]) largest = -downStep / this.down[r];
      check += change;
    }
    return isFinite(check) ? min(1, (1 - max(1e-4, min(this.predicted / this.products, 0.01))) / largest) : 0;
  }

  private move(length: f64): void {
    const rows = this.problem.rows;
    axpy(this.residual.data, length, this.cellStep.data, this.problem.cells);
    axpy(this.face.value.data, length, this.rowStep.data, rows);
    axpy(this.up.data, length, this.upStep.data, rows);
    axpy(this.down.data, length, this.downStep.data, rows);
    axpy(this.upSlack.data, -length, this.forceStep.data, rows);
    axpy(this.downSlack.data, length, this.forceStep.data, rows);
    // Far inside a large bound, the slacks have none of the force's digits.
    hadamard(this.forceStep.data, 1, this.forceStep.data, this.problem.bounds.data, rows);
    axpy(this.face.force.data, length, this.forceStep.data, rows);
    this.infeasibility *= 1 - length;
  }
}

/** max, without its branch on NaN. */
function larger(a: f64, b: f64): f64 {
  return f64x2.extract_lane(f64x2.pmax(f64x2.splat(a), f64x2.splat(b)), 0);
}
