// Ascent on the dual with Nesterov's momentum, restarted whenever a step loses ground. Z is linear
// in Λ, so it is extrapolated alongside.
import { axpy, combine, dot, hadamard } from "../../linalg/vector";
import { mark, release } from "../../memory/arena";
import { Matrix, newMatrix, scratchMatrix } from "../../memory/matrix";
import { scratchVector, Vector } from "../../memory/vector";
import { AcceleratedGradient, ProximalGradient } from "../../solve/accelerated-gradient";
import { Solver } from "../../solve/solver";
import { Finish } from "./finish";
import { columnSquares } from "./padded";
import { ClusterProblem } from "./problem";

/** The furthest that a warm start is extrapolated, in units of the last change of γ₁. */
const MAX_REACH: f64 = 3;
/** The whole secant would keep a multiplier on its bound once its edge has fused, where ascent is slow. */
const DAMPING = 0.85;

/** Moves these `shares` of the entries of a padded row to `part`. */
function takeShare(part: usize, row: usize, shares: Vector): void {
  for (let k: usize = 0, bytes = usize(shares.length) << 3; k < bytes; k += 16) {
    const taken = f64x2.mul(v128.load(shares.data + k), v128.load(row + k));
    v128.store(part + k, taken);
    v128.store(row + k, f64x2.sub(v128.load(row + k), taken));
  }
}

export abstract class Ascent extends Solver implements ProximalGradient {
  private readonly accelerated: AcceleratedGradient = new AcceleratedGradient();
  /** How often this run has lost ground. */
  protected restarts: i32 = 0;
  /** The weight of the last extrapolation. */
  private beta: f64 = 0;
  protected z: Matrix;
  private lastZ: Matrix;
  private lastMultipliers: Matrix;
  /** ‖A(Λ)‖², which the dual minimises. */
  private energy: f64 = Infinity;
  private nextGap: i32 = 0;
  /** The γ₁ of the last run, and the γ₁ and Λ of the run before. */
  private lastGamma1: f64 = 0;
  private earlierGamma1: f64 = 0;
  private earlier: Matrix;

  constructor(
    protected readonly problem: ClusterProblem,
    protected readonly finish: Finish,
  ) {
    super();
    const x = problem.x;
    this.z = newMatrix(x.rows, x.cols);
    this.lastZ = newMatrix(x.rows, x.cols);
    this.lastMultipliers = newMatrix(problem.graph.size, x.cols);
    this.earlier = newMatrix(problem.graph.size, x.cols);
  }

  /**
   * Steps from `current` + β(`current` − Λ) and writes the feasible result over Λ, which on entry is the
   * point before `current`. `a` is A at the extrapolated point, and takes each change as Z would.
   */
  abstract sweep(a: Matrix, current: Matrix, beta: f64): void;

  /** Takes up the problem's penalty, from the secant through the last two solutions. */
  prepare(): void {
    const problem = this.problem;
    const guess = this.earlier;
    const ratio = (problem.gamma1 - this.lastGamma1) / (this.lastGamma1 - this.earlierGamma1);
    const reach = isFinite(ratio) ? DAMPING * min(max(ratio, -1), MAX_REACH) : 0;
    problem.projectMix(guess, reach);
    this.earlier = problem.multipliers;
    problem.multipliers = guess;
    this.earlierGamma1 = this.lastGamma1;
    this.lastGamma1 = problem.gamma1;
    this.restart();
    this.restarts = 0;
    this.energy = Infinity;
    this.nextGap = this.finish.reset();
  }

  /** Drops the momentum, and with it the rounding that Z has gathered. */
  private restart(): void {
    this.restarts++;
    this.accelerated.restart();
    this.problem.residual(this.z);
  }

  /** Swaps the last point with the present one, to be written over. Z is extrapolated here, and Λ by `sweep`. */
  extrapolate(beta: f64): void {
    this.beta = beta;
    const multipliers = this.lastMultipliers;
    const z = this.lastZ;
    this.lastMultipliers = this.problem.multipliers;
    this.lastZ = this.z;
    combine(z.data, 1 + beta, this.lastZ.data, -beta, z.data, z.size);
    this.problem.multipliers = multipliers;
    this.z = z;
  }

  /** Sweeps with the columns' multipliers M = Z − A held fixed. Returns the new energy. */
  private climb(beta: f64): f64 {
    const z = this.z;
    if (!this.problem.sparse) {
      this.sweep(z, this.lastMultipliers, beta);
      return dot(z.data, z.data, z.size);
    }
    const start = mark();
    const a = scratchMatrix(z.rows, z.cols);
    const factors = scratchVector(z.cols);
    const squares = scratchVector(z.cols);
    this.problem.toShrinkage(columnSquares(factors, z));
    for (let i = 0; i < z.rows; i++) takeShare(a.row(i), z.row(i), factors);
    this.sweep(a, this.lastMultipliers, beta);
    axpy(z.data, 1, a.data, z.size);
    this.problem.toShrinkage(factors.copyFrom(columnSquares(squares, z)));
    hadamard(squares.data, 1, squares.data, factors.data, z.cols);
    const energy = dot(squares.data, factors.data, z.cols);
    release(start);
    return energy;
  }

  stepFromExtrapolated(): bool {
    const energy = this.climb(this.beta);
    const lostGround = energy > this.energy * (1 + 4 * f64.EPSILON);
    if (lostGround) this.restart();
    this.energy = energy;
    return !lostGround;
  }

  step(): bool {
    this.accelerated.step(this);
    return this.iterations + 1 >= this.nextGap;
  }

  certify(): void {
    this.finish.certify(this);
  }

  missed(): void {
    this.finish.review(this);
    this.nextGap = this.iterations + this.finish.wait(this);
  }
}
