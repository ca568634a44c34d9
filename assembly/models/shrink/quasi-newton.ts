// Projected L-BFGS on the dual (Kim, Sra and Dhillon 2010). When A and B are both large, a new Ω = W⁻¹ and its
// gradient cost less than one product with the Hessian. So where conjugate gradients would go on with a stale choice
// of the entries that are held on the box's edge, this chooses them again at every step, for nothing.
import { addLanes, combine, dot, hadamard, loadLanes, storeLanes } from "../../linalg/vector";
import { mark, release } from "../../memory/arena";
import { newVector, scratchVector, Vector } from "../../memory/vector";
import { clampPair } from "../../prox/soft-threshold";
import { Secants } from "../../solve/secants";
import { Derivatives } from "./derivatives";
import { ShrinkProblem } from "./problem";
import { Stage } from "./stage";

/** The held entries change too often for older secants to help: with a difference matrix, 2 do nearly as well as 8. */
const DEPTH = 3;
/**
 * Outside the box, h* adds 1/l2 to an entry's diagonal. Once H has less than this share of the sum, the entry hardly
 * feels the others. It is held out of the secants, and takes a plain scaled gradient step, which is zero if l2 = 0.
 */
const MIN_SMOOTH_SHARE = 1.0 / 16;
/** The work of a step on each entry of Y, in operations of a matrix product. */
const ENTRY_COST = 150;

/** The operations in a step. Factoring and inverting are p³, at half the speed of a product. */
export function quasiNewtonCost(problem: ShrinkProblem): f64 {
  return 2 * f64(problem.omega.size) * problem.p + 2 * problem.mapCost + ENTRY_COST * f64(problem.size);
}

export class QuasiNewton {
  /** What the last `ascend` gained, and the operations that it took. */
  gain: f64 = 0;
  spent: f64 = 0;

  private readonly secants: Secants;
  /** The gradient of the whole dual, R − h*′(Y). */
  private readonly gradient: Vector;
  /** 1 for an entry that is free, and 0 for one that is held. */
  private readonly free: Vector;
  /** The first guess at the inverse Hessian is `scale` times `weights`, the inverse of its diagonal. */
  private readonly weights: Vector;
  private scale: f64 = 1;

  constructor(
    private readonly problem: ShrinkProblem,
    private readonly stage: Stage,
    private readonly derivatives: Derivatives,
  ) {
    this.secants = new Secants(problem.size, DEPTH);
    this.gradient = newVector(problem.size);
    this.free = newVector(problem.size);
    this.weights = newVector(problem.size);
  }

  /** Readies for another stage. */
  restart(): void {
    this.secants.restart();
  }

  /** Steps until the free entries' gradient is down to `accuracy` of itself. False if it is not, after `budget` operations. */
  ascend(accuracy: f64, budget: f64): bool {
    const cost = quasiNewtonCost(this.problem);
    this.gradient.copyFrom(this.derivatives.gradient);
    let size = this.chooseFree();
    const goal = accuracy * accuracy * size;
    this.gain = 0;
    for (this.spent = 0; size > goal && this.spent < budget; this.spent += cost) {
      const start = mark();
      size = this.step();
      release(start);
    }
    return size <= goal && this.spent > 0;
  }

  /** Completes the gradient from R, and sets `free` and `weights`. Returns the gradient's weighted sum of squares. */
  private chooseFree(): f64 {
    const n = this.gradient.length;
    let size = f64x2.splat(0);
    for (let k = 0; k + 1 < n; k += 2) size = f64x2.add(size, inline.always(this.chooseAt<v128>(k)));
    return addLanes(size) + (n & 1 ? f64x2.extract_lane(this.chooseAt<f64>(n - 1), 0) : 0);
  }

  private chooseAt<T>(k: i32): v128 {
    const penalty = this.stage.penalty;
    const y = loadLanes<T>(this.problem.y.at(k));
    const diagonal = loadLanes<T>(this.derivatives.diagonal.at(k));
    let gradient = loadLanes<T>(this.gradient.at(k));
    const ridge = v128.andnot(f64x2.splat(1 / penalty.l2), penalty.inside(y, gradient));
    const reciprocal = f64x2.div(f64x2.splat(1), f64x2.add(diagonal, ridge));
    const weight = v128.and(reciprocal, f64x2.lt(reciprocal, f64x2.splat(Infinity)));
    const free = f64x2.gt(f64x2.mul(weight, diagonal), f64x2.splat(MIN_SMOOTH_SHARE));
    if (penalty.l2 > 0) {
      gradient = f64x2.sub(gradient, f64x2.mul(ridge, f64x2.sub(y, clampPair(y, f64x2.splat(penalty.l1)))));
      storeLanes<T>(this.gradient.at(k), gradient);
    }
    storeLanes<T>(this.free.at(k), v128.and(f64x2.splat(1), free));
    storeLanes<T>(this.weights.at(k), weight);
    return f64x2.mul(f64x2.mul(gradient, weight), gradient);
  }

  /** Returns the new size of the gradient, or NaN if Y could not move. */
  private step(): f64 {
    const y = this.problem.y;
    const n = y.length;
    const aim = scratchVector(n);
    const move = scratchVector(n);
    let gain = this.propose(aim, move);
    if (!(gain > 0)) {
      // Clipping can spoil a quasi-Newton direction, but never a scaled gradient.
      this.secants.restart();
      gain = this.propose(aim, move);
    }
    const length = gain > 0 ? this.stage.search(aim, gain) : 0;
    if (length === 0) return NaN;

    const change = aim.copyFrom(this.gradient);
    this.problem.characterize(this.gradient);
    const size = this.chooseFree();
    combine(change.data, 1, change.data, -1, this.gradient.data, n);
    // The trapezium rule loses no digits to the dual's value.
    this.gain += length * (gain - 0.5 * dot(move.data, change.data, n));
    hadamard(move.data, length, move.data, this.free.data, n);
    hadamard(change.data, 1, change.data, this.free.data, n);
    this.learn(move, change);
    return size;
  }

  /** Writes the end of a full step, which stops at the box's edge, and the `move` to it. Returns its linear gain. */
  private propose(aim: Vector, move: Vector): f64 {
    const y = this.problem.y;
    const n = y.length;
    hadamard(move.data, 1, this.gradient.data, this.free.data, n);
    this.secants.unwind(move.data);
    hadamard(move.data, this.scale, move.data, this.weights.data, n);
    this.secants.rewind(move.data);
    for (let k = 0; k + 1 < n; k += 2) inline.always(this.aimAt<v128>(aim, move, k));
    if (n & 1) this.aimAt<f64>(aim, move, n - 1);
    combine(move.data, 1, aim.data, -1, y.data, n);
    return dot(move.data, this.gradient.data, n);
  }

  private aimAt<T>(aim: Vector, move: Vector, k: i32): void {
    const penalty = this.stage.penalty;
    const y = loadLanes<T>(this.problem.y.at(k));
    const gradient = loadLanes<T>(this.gradient.at(k));
    const free = f64x2.gt(loadLanes<T>(this.free.at(k)), f64x2.splat(0));
    const plain = f64x2.mul(loadLanes<T>(this.weights.at(k)), gradient);
    const end = f64x2.add(y, v128.bitselect(loadLanes<T>(move.at(k)), plain, free));
    const clipped = clampPair(end, f64x2.splat(penalty.l1));
    storeLanes<T>(aim.at(k), v128.bitselect(clipped, end, penalty.inside(y, gradient)));
  }

  /** Records a secant, and scales the first guess to agree with it (Nocedal and Wright 2006, equation 7.20). */
  private learn(move: Vector, change: Vector): void {
    const n = move.length;
    const curvature = this.secants.record(move.data, change.data);
    hadamard(move.data, 1, change.data, this.weights.data, n);
    const scale = curvature / dot(move.data, change.data, n);
    if (scale > 0 && scale < Infinity) this.scale = scale;
  }
}
