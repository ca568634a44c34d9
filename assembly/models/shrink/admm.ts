// The linearised ADMM of Molstad and Rothman (2018), on AΩB − C = Z. The step in Ω would couple the
// entries through AᵀA and BBᵀ. Bounding that term by τ‖Ω − Ωₖ‖² leaves one eigendecomposition.
//
// It works on X = D⁻¹ΩD⁻¹, with D the variables' units, and with every row of AD and BᵀD scaled to
// norm 1. Then no variable's or response's units matter.
import { symmetricEigen } from "../../linalg/eigen";
import { scaleBothSides } from "../../linalg/moments";
import { axpy, combine, dot, hadamard, squaredDistance } from "../../linalg/vector";
import { mark, release } from "../../memory/arena";
import { Matrix, newMatrix, scratchMatrix } from "../../memory/matrix";
import { newVector, scratchVector, Vector } from "../../memory/vector";
import { logDetProx } from "../../prox/log-det";
import { soft } from "../../prox/soft-threshold";
import { Admm } from "../../solve/admm";
import { Status } from "../../solve/solver";
import { Existence } from "./existence";
import { Factor } from "./factor";
import { ShrinkGap } from "./gap";
import { ShrinkProblem } from "./problem";

/** The squared spectral norm of a factor, in the solver's units. */
function squaredNorm(factor: Factor, units: Vector): f64 {
  const start = mark();
  const gram = factor.normalizedGram(units);
  const values = scratchVector(factor.cols);
  const largest = gram !== null && symmetricEigen(gram, values) ? max(1, values[factor.cols - 1]) : 1;
  release(start);
  return largest;
}

/** What each entry of R is multiplied by. */
function entryWeights(problem: ShrinkProblem): Vector {
  const weights = newVector(problem.size);
  const rows = problem.left.rowNorms(problem.units);
  const cols = problem.right.rowNorms(problem.units);
  for (let i = 0, k = 0; i < rows.length; i++) {
    for (let j = 0; j < cols.length; j++, k++) weights[k] = rows[i] * cols[j] > 0 ? 1 / (rows[i] * cols[j]) : 1;
  }
  return weights;
}

export class ShrinkAdmm extends Admm {
  private readonly existence: Existence;
  private readonly prover: ShrinkGap;
  private readonly weights: Vector;
  private readonly tau: f64;
  private readonly x: Matrix;
  /** X⁻¹, as the optimality of the last step in X gives it. */
  private readonly inverse: Matrix;

  constructor(private readonly problem: ShrinkProblem) {
    super(problem.size, problem.s.size);
    this.existence = new Existence(problem);
    this.prover = new ShrinkGap(problem);
    this.weights = entryWeights(problem);
    this.tau = squaredNorm(problem.left, problem.units) * squaredNorm(problem.right, problem.units);
    this.x = newMatrix(problem.p, problem.p);
    this.inverse = newMatrix(problem.p, problem.p);
  }

  /** Starts from the problem's Ω and Y. Later penalties go on from where the last one ended. */
  prepare(): void {
    const problem = this.problem;
    const start = mark();
    const reciprocals = scratchVector(problem.p);
    for (let k = 0; k < problem.p; k++) reciprocals[k] = 1 / problem.units[k];
    scaleBothSides(this.x, problem.omega, reciprocals);
    release(start);
    this.measure();
    this.z.copyFrom(this.ax);
    for (let k = 0; k < problem.size; k++) this.u[k] = problem.y[k] / (this.rho * this.weights[k]);
  }

  /**
   * While Z is zero the primal residual is all of AΩB − C however small, and balancing would raise ρ
   * for ever. X hardly moves once ρτ is above the mean curvature of log det X, so ρ stops there.
   */
  step(): bool {
    const before = this.rho;
    const due = super.step();
    const curvature = dot(this.inverse.data, this.inverse.data, this.inverse.size) / this.problem.p;
    if (this.rho > before && this.rho * this.tau > curvature) this.setRho(before);
    return due;
  }

  private measure(): void {
    this.problem.characterize(this.ax);
    hadamard(this.ax.data, 1, this.ax.data, this.weights.data, this.ax.length);
  }

  /** W ← the dual's covariance for the scaled multipliers v, in the solver's units. */
  private covarianceAt(w: Matrix, v: Vector): Matrix {
    const y = scratchVector(v.length);
    hadamard(y.data, this.rho, v.data, this.weights.data, v.length);
    this.problem.dualCovariance(w, y);
    scaleBothSides(w, w, this.problem.units);
    return w;
  }

  updateX(): void {
    if (!this.existence.possible()) {
      this.status = Status.Unbounded;
      return;
    }
    const n = this.ax.length;
    const x = this.x;
    const proximalWeight = this.rho * this.tau;
    const start = mark();
    const v = scratchVector(n);
    combine(v.data, 1, this.ax.data, -1, this.z.data, n);
    axpy(v.data, 1, this.u.data, n);
    axpy(this.covarianceAt(this.inverse, v).data, -proximalWeight, x.data, x.size);
    release(start);
    if (!logDetProx(x.copyFrom(this.inverse), proximalWeight)) this.status = Status.Stalled;
    axpy(this.inverse.data, proximalWeight, x.data, x.size);
    scaleBothSides(this.problem.omega, x, this.problem.units);
    this.measure();
  }

  updateZ(v: Vector): void {
    const penalty = this.problem.penalty;
    for (let k = 0; k < v.length; k++) {
      const step = 1 / (this.rho * this.weights[k]);
      this.z[k] = soft(v[k], step * penalty.l1) / (1 + (step * penalty.l2) / this.weights[k]);
    }
  }

  adjointNorm(v: Vector): f64 {
    const start = mark();
    const s = scratchMatrix(this.x.rows, this.x.rows);
    scaleBothSides(s, this.problem.s, this.problem.units);
    const distance = this.distanceTo(s, v);
    release(start);
    return distance / this.rho;
  }

  /** With the linearisation's error, it is W − X⁻¹. */
  dualResidual(_: Vector): f64 {
    return this.distanceTo(this.inverse, this.u);
  }

  /** The distance from the dual's covariance at v to `other`. */
  private distanceTo(other: Matrix, v: Vector): f64 {
    const start = mark();
    const w = this.covarianceAt(scratchMatrix(other.rows, other.rows), v);
    const distance = sqrt(squaredDistance(w.data, other.data, w.size));
    release(start);
    return distance;
  }

  certify(): void {
    const problem = this.problem;
    hadamard(problem.y.data, this.rho, this.u.data, this.weights.data, problem.size);
    problem.penalty.rescale(problem.y, 1);
    this.prover.certify(this);
  }
}
