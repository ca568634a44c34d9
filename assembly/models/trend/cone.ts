// The interior-point method's variables for the rows of the penalty, and their part in a step.
//
// Each row is scaled by its bound, so that bc = c⁺ − c⁻ and the multiplier is bζ, with slacks s⁺ = 1 − ζ and
// s⁻ = 1 + ζ. A row whose bound is zero then needs no care. Aiming the products c±s± at τ± inverses
//
//     δζ = (b(c + δc) − aim) / J,   J = c⁺/s⁺ + c⁻/s⁻,   aim = τ⁺/s⁺ − τ⁻/s⁻,
//
// so the row adds b²/J to the Hessian in c, and b(ζ + (bc − aim)/J) to the gradient.
//
// Rows go two at a time. An odd count is padded with a row whose bound is zero.
import { SLACK } from "../../linalg/banded";
import { addLanes } from "../../linalg/vector";
import { Matrix, scratchMatrix } from "../../memory/matrix";
import { Vector } from "../../memory/vector";
import { Estimate } from "./estimate";
import { TrendProblem } from "./problem";

/** A pair's multiplier is its Hessian times a difference of two cells, so a larger one would return only rounding. */
export const MAX_PAIR_HESSIAN = 1e10;

/** Two rows' variables, a lane for each. */
@unmanaged
class Rows {
  up: v128;
  down: v128;
  upSlack: v128;
  downSlack: v128;
  /** 1/J. */
  inverse: v128;
  /** The predictor's δc±δs±/s±. */
  upCross: v128;
  downCross: v128;
  /** The corrector's δc± and δζ. */
  upStep: v128;
  downStep: v128;
  zetaStep: v128;
}

function add(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}

function sub(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}

function mul(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}

function div(a: v128, b: v128): v128 {
  return f64x2.div(a, b);
}

/** τ/s, where τ is the target less the predictor's second-order term. */
function aimOf(target: v128, slack: v128, cross: v128): v128 {
  return sub(div(target, slack), cross);
}

function largerLane(pair: v128): f64 {
  return max(f64x2.extract_lane(pair, 0), f64x2.extract_lane(pair, 1));
}

export class Cone {
  /** Σ c±s±, which is the gap once the multipliers balance. */
  products: f64 = 0;
  /** Σ b|c|, which no rounding of θ disturbs. */
  penalty: f64 = 0;
  /** The share of `products` that the predictor's longest step would leave. */
  shrinkage: f64 = 1;
  /** The rows that the predictor could not call zero or nonzero. */
  undecided: i32 = 0;
  private readonly all: Matrix;

  constructor(
    private readonly problem: TrendProblem,
    private readonly estimate: Estimate,
  ) {
    this.all = scratchMatrix((problem.rows + 1) / 2, offsetof<Rows>() / 8);
  }

  @inline private at(r: i32): Rows {
    return changetype<Rows>(this.all.row(r >> 1));
  }

  /** Puts c⁺ and c⁻ at `mu` above the parts of bc, which `scaled` holds, and ζ at `zetas`. */
  start(scaled: Vector, zetas: Vector, mu: f64): void {
    const one = f64x2.splat(1);
    const zero = f64x2.splat(0);
    for (let r = 0; r < scaled.length; r += 2) {
      const rows = this.at(r);
      const value = v128.load(scaled.at(r));
      const zeta = v128.load(zetas.at(r));
      rows.up = add(f64x2.pmax(value, zero), f64x2.splat(mu));
      rows.down = add(f64x2.pmax(f64x2.neg(value), zero), f64x2.splat(mu));
      rows.upSlack = sub(one, zeta);
      rows.downSlack = add(one, zeta);
      v128.store(this.estimate.multiplier.at(r), mul(zeta, v128.load(this.problem.bounds.at(r))));
    }
  }

  /** Moves ζ by `share` of its way to 0, and adds `mu` to c⁺ and c⁻. */
  retreat(share: f64, mu: f64): void {
    const bounds = this.problem.bounds;
    const kept = f64x2.splat(1 - share);
    for (let r = 0; r < bounds.length; r += 2) {
      const rows = this.at(r);
      rows.up = add(rows.up, f64x2.splat(mu));
      rows.down = add(rows.down, f64x2.splat(mu));
      rows.upSlack = add(mul(kept, rows.upSlack), f64x2.splat(share));
      rows.downSlack = add(mul(kept, rows.downSlack), f64x2.splat(share));
      const zeta = mul(f64x2.splat(0.5), sub(rows.downSlack, rows.upSlack));
      v128.store(this.estimate.multiplier.at(r), mul(v128.load(bounds.at(r)), zeta));
    }
  }

  /** Sets the rows' Hessian, and their gradients for τ = 0. */
  linearize(gradients: Vector): void {
    const bounds = this.problem.bounds;
    const cells = this.problem.cells;
    const estimate = this.estimate;
    let products = f64x2.splat(0);
    let penalty = products;
    for (let r = 0, count = bounds.length; r < count; r += 2) {
      const rows = this.at(r);
      const bound = v128.load(bounds.at(r));
      const square = mul(bound, bound);
      const slacks = mul(rows.upSlack, rows.downSlack);
      let denominator = add(mul(rows.up, rows.downSlack), mul(rows.down, rows.upSlack));
      // The last row of a D has a bound of zero, so it may share this with a pair's.
      if (r + 1 >= cells) denominator = add(denominator, mul(mul(square, slacks), f64x2.splat(1 / MAX_PAIR_HESSIAN)));
      const inverse = div(slacks, denominator);
      const hessian = mul(square, inverse);
      products = add(products, add(mul(rows.up, rows.upSlack), mul(rows.down, rows.downSlack)));
      penalty = add(penalty, f64x2.abs(sub(rows.up, rows.down)));
      rows.inverse = inverse;
      v128.store(estimate.hessian.at(r), add(hessian, f64x2.splat(SLACK)));
      v128.store(
        gradients.at(r),
        add(v128.load(estimate.multiplier.at(r)), mul(hessian, v128.load(estimate.value.at(r)))),
      );
    }
    this.products = addLanes(products);
    this.penalty = addLanes(penalty);
  }

  /** b(c + δc). */
  @inline private reached(r: i32, changes: Vector): v128 {
    return mul(
      v128.load(this.problem.bounds.at(r)),
      add(v128.load(this.estimate.value.at(r)), v128.load(changes.at(r))),
    );
  }

  /**
   * Reads the δc that aims at τ = 0. That step takes a share a of each slack and 1 − a of its partner. Whatever a
   * row's scale, a tends to 1 if the row is nonzero at the optimum and to 0 if not, which tells the support.
   */
  predict(changes: Vector): void {
    const free = this.estimate.free;
    const one = f64x2.splat(1);
    let largest = one;
    let crossed = f64x2.splat(0);
    let undecided = 0;
    for (let r = 0, count = changes.length; r < count; r += 2) {
      const rows = this.at(r);
      const change = mul(this.reached(r, changes), rows.inverse);
      const upShare = div(change, rows.upSlack);
      const downShare = div(f64x2.neg(change), rows.downSlack);
      const share = f64x2.pmax(upShare, downShare);
      const upCross = mul(rows.up, mul(upShare, sub(one, upShare)));
      const downCross = mul(rows.down, mul(downShare, sub(one, downShare)));
      largest = f64x2.pmax(largest, f64x2.pmax(share, sub(one, f64x2.pmin(upShare, downShare))));
      crossed = add(crossed, add(mul(upCross, rows.upSlack), mul(downCross, rows.downSlack)));
      rows.upCross = upCross;
      rows.downCross = downCross;
      const nonzero = i64x2.bitmask(f64x2.gt(share, f64x2.splat(0.6)));
      free[r] = u8(nonzero & 1);
      free[r + 1] = u8(nonzero >> 1);
      undecided += popcnt(i64x2.bitmask(f64x2.lt(f64x2.abs(sub(share, f64x2.splat(0.5))), f64x2.splat(0.3))));
    }
    const length = 1 / largerLane(largest);
    this.shrinkage = max(1 - length + (length * length * addLanes(crossed)) / this.products, 0);
    this.undecided = undecided;
  }

  /** σμ, with Mehrotra's σ: the cube of the predictor's shrinkage. */
  private get target(): f64 {
    return (this.shrinkage * this.shrinkage * this.shrinkage * this.products) / f64(2 * this.problem.bounds.length);
  }

  /** Sets the gradients for the corrector. */
  aim(gradients: Vector): void {
    const bounds = this.problem.bounds;
    const estimate = this.estimate;
    const target = f64x2.splat(this.target);
    for (let r = 0, count = bounds.length; r < count; r += 2) {
      const rows = this.at(r);
      const bound = v128.load(bounds.at(r));
      const upAim = aimOf(target, rows.upSlack, rows.upCross);
      const downAim = aimOf(target, rows.downSlack, rows.downCross);
      const excess = sub(mul(bound, v128.load(estimate.value.at(r))), sub(upAim, downAim));
      v128.store(gradients.at(r), add(v128.load(estimate.multiplier.at(r)), mul(bound, mul(excess, rows.inverse))));
    }
  }

  /** Completes the step from its δc. Returns the length at which it meets the boundary, or NaN if it is not finite. */
  correct(changes: Vector): f64 {
    const one = f64x2.splat(1);
    let largest = f64x2.splat(0);
    let total = largest;
    const target = f64x2.splat(this.target);
    for (let r = 0, count = changes.length; r < count; r += 2) {
      const rows = this.at(r);
      const upAim = aimOf(target, rows.upSlack, rows.upCross);
      const downAim = aimOf(target, rows.downSlack, rows.downCross);
      const change = mul(sub(this.reached(r, changes), sub(upAim, downAim)), rows.inverse);
      const upShare = div(change, rows.upSlack);
      const downShare = div(f64x2.neg(change), rows.downSlack);
      const upStep = sub(upAim, mul(rows.up, sub(one, upShare)));
      const downStep = sub(downAim, mul(rows.down, sub(one, downShare)));
      const fall = f64x2.neg(f64x2.pmin(div(upStep, rows.up), div(downStep, rows.down)));
      largest = f64x2.pmax(largest, f64x2.pmax(fall, f64x2.pmax(upShare, downShare)));
      total = add(total, change);
      rows.zetaStep = change;
      rows.upStep = upStep;
      rows.downStep = downStep;
    }
    return isFinite(addLanes(total)) ? 1 / largerLane(largest) : NaN;
  }

  /** Takes the step. The multiplier is kept apart from the slacks, which have none of its digits far inside a large bound. */
  move(changes: Vector, length: f64): void {
    const bounds = this.problem.bounds;
    const value = this.estimate.value;
    const multiplier = this.estimate.multiplier;
    const factor = f64x2.splat(length);
    for (let r = 0, count = changes.length; r < count; r += 2) {
      const rows = this.at(r);
      const change = mul(factor, rows.zetaStep);
      rows.up = add(rows.up, mul(factor, rows.upStep));
      rows.down = add(rows.down, mul(factor, rows.downStep));
      rows.upSlack = sub(rows.upSlack, change);
      rows.downSlack = add(rows.downSlack, change);
      v128.store(value.at(r), add(v128.load(value.at(r)), mul(factor, v128.load(changes.at(r)))));
      v128.store(multiplier.at(r), add(v128.load(multiplier.at(r)), mul(change, v128.load(bounds.at(r)))));
    }
  }
}
