// ADMM on the constraint UV = I, or VU = I (Brown et al. 2025): weighted least squares for U, then a
// lasso for V. The driver's z is V, and its ax is V + c(UV − I), so that ax − z is the constraint's
// residual. The problem is not convex, and the iteration circles if ρ is too small; so ρ has a floor,
// which rises whenever progress ends.
import { axpy, scale, sum } from "../../linalg/vector";
import { mark, release } from "../../memory/arena";
import { Matrix, newMatrix, scratchMatrix } from "../../memory/matrix";
import { Vector } from "../../memory/vector";
import { Admm } from "../../solve/admm";
import { Status } from "../../solve/solver";
import { certify } from "./gap";
import { Growth } from "./growth";
import { InspreProblem } from "./problem";
import { LossBlock, PenaltyBlock } from "./updates";

/** The iterations without a lower residual after which ρ's floor rises. */
const MAX_IDLE_STEPS = 50;
const MAX_FLOOR = 1e12;

export class InspreAdmm extends Admm {
  private readonly loss: LossBlock;
  private readonly penalty!: PenaltyBlock;
  /** Θ, the multiplier divided by the constraint's weight. */
  private readonly dual!: Matrix;
  private readonly axMatrix!: Matrix;
  /** The last V that was found to have an inverse. */
  private readonly safe: Matrix;
  private growth: Growth;
  private floor: f64 = 0;
  private lowest: f64 = Infinity;
  private lowestAt: i32 = 0;

  constructor(
    private readonly problem: InspreProblem,
    uFirst: bool,
    private readonly innerIterations: i32,
  ) {
    super(problem.r.size, problem.r.size);
    const d = problem.d;
    this.loss = new LossBlock(problem, uFirst);
    this.safe = newMatrix(d, d);
    this.growth = new Growth(problem);
    this.penalty = new PenaltyBlock(problem, this.loss, Matrix.over(this.z, d, d), !uFirst);
    this.dual = Matrix.over(this.u, d, d);
    this.axMatrix = Matrix.over(this.ax, d, d);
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
    const c = this.loss.c;
    scale(this.loss.x.copyFrom(problem.u).data, c, problem.u.size);
    const errors = problem.errors(problem.subgradient);
    this.loss.addProduct(this.dual.clear(), (-c * c) / (this.rho * problem.meanWeight), errors, this.loss.x, true);
    if (!this.isFinite()) this.dual.clear();
  }

  /** ax ← V + c(UV − I). */
  private measure(): Matrix {
    const d = this.problem.d;
    const ax = this.axMatrix.copyFrom(this.penalty.x);
    this.loss.addProduct(ax, 1, this.loss.x, this.penalty.x, false);
    for (let i = 0; i < d; i++) ax.add(i, i, -this.loss.c);
    return ax;
  }

  private isFinite(): bool {
    return isFinite(sum(this.z.data, this.z.length) + sum(this.u.data, this.u.length));
  }

  step(): bool {
    const due = super.step();
    if (!this.isFinite()) this.backOff();
    return due;
  }

  updateX(): void {
    if (this.rho < this.floor) this.setRho(this.floor);
    this.loss.weight = this.rho * this.problem.meanWeight;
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

  /** Returns from a singular or overflowing step, to go on with shorter ones. */
  private backOff(): void {
    this.floor = 2 * this.rho;
    if (this.floor > MAX_FLOOR) this.status = Status.Stalled;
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
    certify(this.certificate, problem, this.growth);
  }

  /** The μ that U's update implies: E + ΘVᵀ + diag(μ) = 0, with Θ unscaled. */
  private findMultipliers(): void {
    const problem = this.problem;
    const start = mark();
    const product = scratchMatrix(problem.d, problem.d).clear();
    this.loss.addProduct(product, this.rho * this.problem.meanWeight, this.dual, this.penalty.x, true);
    for (let i = 0; i < problem.d; i++) {
      problem.multipliers[i] = problem.w.get(i, i) * (problem.r.get(i, i) - 1) - product.get(i, i);
    }
    release(start);
  }

  missed(): void {
    const problem = this.problem;
    super.missed();
    // `certify` has fallen back on the safe V if this one is singular.
    if (memory.compare(problem.v.data, this.z.data, usize(this.z.length) << 3) !== 0) this.backOff();
    this.safe.copyFrom(problem.v);
    if (this.growth.diverged) this.status = Status.Unbounded;
    if (this.certificate.gap < this.lowest) {
      this.lowest = this.certificate.gap;
      this.lowestAt = this.iterations;
    } else if (this.iterations - this.lowestAt >= MAX_IDLE_STEPS && this.iterations <= this.options.adaptUntil) {
      this.floor = 2 * this.rho;
      this.lowest = this.certificate.gap;
      this.lowestAt = this.iterations;
    }
  }
}
