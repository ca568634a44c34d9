// ADMM on the constraint UV = I, or VU = I (Brown et al. 2025): weighted least squares for U, then a
// lasso for V. The driver's z is V, and its ax is V + (UV − I), so that ax − z is the constraint's
// residual. The problem is not convex, and the iteration circles if ρ is too small; so ρ has a floor,
// which rises whenever progress ends.
import { axpy, dot, sum } from "../../linalg/vector";
import { mark, release } from "../../memory/arena";
import { Matrix, newMatrix, scratchMatrix } from "../../memory/matrix";
import { Vector } from "../../memory/vector";
import { softThreshold } from "../../prox/soft-threshold";
import { Admm } from "../../solve/admm";
import { Status } from "../../solve/solver";
import { Block } from "./block";
import { Growth } from "./growth";
import { InspreProblem } from "./problem";

/** The iterations without a lower residual after which ρ's floor rises. */
const PATIENCE = 50;

/** h(U) is the loss, divided by the constraint's weight. */
class LossBlock extends Block {
  weight: f64 = 1;

  constructor(
    private readonly problem: InspreProblem,
    first: bool,
  ) {
    super(newMatrix(problem.d, problem.d), first);
  }

  prox(y: Matrix, step: f64): void {
    const problem = this.problem;
    for (let i = 0; i < y.rows; i++) {
      for (let j = 0; j < y.cols; j++) {
        const pull = (step / this.weight) * problem.w.get(i, j);
        y.set(i, j, (y.get(i, j) + pull * problem.r.get(i, j)) / (1 + pull));
      }
      if (problem.dag) y.set(i, i, 1);
    }
  }
}

/** h(V) is the penalty, divided by the constraint's weight. −γ log |det V| enters by its tangent, −γUᵀ. */
class PenaltyBlock extends Block {
  constructor(
    private readonly problem: InspreProblem,
    private readonly loss: LossBlock,
    v: Matrix,
    first: bool,
  ) {
    super(v, first);
  }

  prox(y: Matrix, step: f64): void {
    const problem = this.problem;
    const u = this.loss.x;
    const reach = step / this.loss.weight;
    for (let i = 0; problem.gamma > 0 && i < y.rows; i++) {
      for (let j = 0; j < y.cols; j++) y.add(i, j, reach * problem.gamma * u.get(j, i));
    }
    problem.constrain(y, 1);
    for (let i = 0; i < y.rows; i++) {
      const diagonal = y.get(i, i);
      softThreshold(y.row(i), y.row(i), reach * problem.lambda, 0, y.cols);
      y.set(i, i, diagonal);
    }
  }
}

export class InspreAdmm extends Admm {
  private readonly loss: LossBlock;
  private readonly penalty!: PenaltyBlock;
  /** Θ, the multiplier divided by the constraint's weight. */
  private readonly dual!: Matrix;
  /** The last V that was found to have an inverse. */
  private readonly safe: Matrix;
  /** The constraint's weight at ρ = 1: the loss's curvature, in the units of UV. */
  private readonly unit: f64;
  private growth: Growth;
  private floor: f64 = 0;
  private lowest: f64 = Infinity;
  private lowestAt: i32 = 0;
  private singular: bool = false;

  constructor(
    private readonly problem: InspreProblem,
    uFirst: bool,
    private readonly innerIterations: i32,
  ) {
    super(problem.r.size, problem.r.size);
    const d = problem.d;
    this.loss = new LossBlock(problem, uFirst);
    this.safe = newMatrix(d, d);
    this.unit = (problem.meanWeight * dot(problem.u.data, problem.u.data, d * d)) / d;
    this.growth = new Growth(problem);
    this.penalty = new PenaltyBlock(problem, this.loss, Matrix.over(this.z, d, d), !uFirst);
    this.dual = Matrix.over(this.u, d, d);
  }

  /** Starts a run from the problem's V, which has been evaluated. */
  prepare(): void {
    this.growth = new Growth(this.problem);
    this.floor = 0;
    this.lowest = Infinity;
    this.lowestAt = 0;
    this.adopt();
  }

  /** Takes the problem's V and U, and the multiplier −EUᵀ at which that U is optimal. */
  private adopt(): void {
    const problem = this.problem;
    this.penalty.x.copyFrom(this.safe.copyFrom(problem.v));
    this.loss.x.copyFrom(problem.u);
    const errors = problem.errors(problem.slope);
    this.loss.addProduct(this.dual.clear(), -1 / (this.rho * this.unit), errors, problem.u, true);
  }

  /** ax ← V + (UV − I). */
  private measure(): Matrix {
    const d = this.problem.d;
    const ax = Matrix.over(this.ax.copyFrom(this.z), d, d);
    this.loss.addProduct(ax, 1, this.loss.x, this.penalty.x, false);
    for (let i = 0; i < d; i++) ax.add(i, i, -1);
    return ax;
  }

  updateX(): void {
    if (this.singular || !isFinite(sum(this.z.data, this.z.length))) this.backOff();
    if (this.rho < this.floor) this.setRho(this.floor);
    this.loss.weight = this.rho * this.unit;
    const misfit = this.measure();
    axpy(misfit.data, -1, this.z.data, misfit.size);
    axpy(misfit.data, 1, this.u.data, misfit.size);
    this.loss.update(this.penalty.x, misfit, this.innerIterations);
    axpy(misfit.data, -1, this.u.data, misfit.size);
    axpy(misfit.data, 1, this.z.data, misfit.size);
  }

  /** The driver passes Θ + (the relaxed residual) + V in u, and takes the new Θ to be what is left less the new V. */
  updateZ(v: Vector): void {
    axpy(v.data, -1, this.z.data, v.length);
    this.penalty.update(this.loss.x, this.dual, this.innerIterations);
    axpy(v.data, 1, this.z.data, v.length);
    this.measure();
  }

  private backOff(): void {
    this.singular = false;
    this.floor = 2 * this.rho;
    this.problem.v.copyFrom(this.safe);
    this.problem.evaluate();
    this.adopt();
  }

  certify(): void {
    const problem = this.problem;
    problem.v.copyFrom(this.penalty.x);
    if (problem.dag) this.findMultipliers();
    if (!problem.evaluate()) {
      problem.v.copyFrom(this.safe);
      problem.evaluate();
    }
    this.objective = problem.objective;
    this.gap = problem.exactResidual();
  }

  /** The μ that U's update implies: E + ΘVᵀ + diag(μ) = 0, with Θ unscaled. */
  private findMultipliers(): void {
    const problem = this.problem;
    const start = mark();
    const force = scratchMatrix(problem.d, problem.d).clear();
    this.loss.addProduct(force, this.rho * this.unit, this.dual, this.penalty.x, true);
    for (let i = 0; i < problem.d; i++) {
      problem.multipliers[i] = problem.w.get(i, i) * (problem.r.get(i, i) - 1) - force.get(i, i);
    }
    release(start);
  }

  missed(): void {
    const problem = this.problem;
    super.missed();
    this.singular = memory.compare(problem.v.data, this.z.data, usize(this.z.length) << 3) !== 0;
    this.safe.copyFrom(problem.v);
    if (this.growth.diverged) this.status = Status.Unbounded;
    if (this.gap < this.lowest) {
      this.lowest = this.gap;
      this.lowestAt = this.iterations;
    } else if (this.iterations - this.lowestAt >= PATIENCE && this.iterations <= i32(this.options.adaptUntil)) {
      this.floor = 2 * this.rho;
      this.lowest = this.gap;
      this.lowestAt = this.iterations;
    }
  }

  target(): f64 {
    return this.tolerance / this.growth.factor;
  }
}
