// One curve's problem with Dθ held at zero on all but a few rows, at a cost that depends on their number alone.
//
// Those rows cut the sites into the pieces of piece.ts. A Riccati recursion over the pieces then solves for any signs
// at the cuts, and for any subset of them.
import { Matrix, scratchMatrix } from "../../memory/matrix";
import { Indices, Vector } from "../../memory/vector";
import { Piece, summarize } from "./piece";
import { TrendProblem } from "./problem";

export class Pieces {
  private readonly all: Matrix;
  private readonly steps: Matrix;
  /** The bytes from one row of `steps` to the next. */
  private readonly stride: usize;
  /** The state at the first site, but for x₃. */
  private x0: f64 = 0;
  private x1: f64 = 0;
  private x2: f64 = 0;

  /**
   * Piece j starts after row `cuts[j]`, and ends at the site `cuts[j + 1]`. Dθ has the sign `signs[j]` on that first
   * row, or is held at zero if that is 0. `theta` decides what nothing else does at the missing sites.
   */
  constructor(
    private readonly problem: TrendProblem,
    private readonly cuts: Indices,
    private readonly signs: Vector,
    private readonly count: i32,
    theta: Vector,
  ) {
    this.all = scratchMatrix(count, offsetof<Piece>() / 8);
    this.steps = problem.system.steps;
    this.stride = usize(problem.system.steps.stride) << 3;
    for (let j = 0; j < count; j++) summarize(this.at(j), problem, cuts[j] + 1, cuts[j + 1], theta);
  }

  @inline private at(j: i32): Piece {
    return changetype<Piece>(this.all.row(j));
  }

  /** Minimises the loss plus λ Σⱼ signⱼ · jumpⱼ, and sets `jumps`. Returns false if rounding has spoilt a pivot. */
  solve(jumps: Vector): bool {
    if (!this.eliminate()) return false;
    let x0 = this.x0;
    let x1 = this.x1;
    let x2 = this.x2;
    let x3: f64 = 0;
    for (let j = 0; j < this.count; j++) {
      const piece = this.at(j);
      const before = x3;
      if (j === 0 || this.signs[j] !== 0) x3 = piece.bestTop(x0, x1, x2);
      jumps[j] = x3 - before;
      x0 += piece.f01 * x1 + piece.f02 * x2 + piece.f03 * x3;
      x1 += piece.f12 * x2 + piece.f13 * x3;
      x2 += piece.f23 * x3;
    }
    return isFinite(x2);
  }

  /** Goes backwards with the least cost of all later pieces, ½ xᵀPx − qᵀx. Sets the gains, and the first state. */
  private eliminate(): bool {
    const order = this.problem.order;
    const bound = this.problem.bounds[0];
    let p00: f64 = 0;
    let p01: f64 = 0;
    let p02: f64 = 0;
    let p03: f64 = 0;
    let p11: f64 = 0;
    let p12: f64 = 0;
    let p13: f64 = 0;
    let p22: f64 = 0;
    let p23: f64 = 0;
    let p33: f64 = 0;
    let q0: f64 = 0;
    let q1: f64 = 0;
    let q2: f64 = 0;
    let q3: f64 = 0;
    for (let j = this.count - 1; j >= 0; j--) {
      // P ← G + ΦᵀPΦ and q ← b + Φᵀq, by way of M = PΦ.
      const piece = this.at(j);
      let m12 = p12 + p11 * piece.f12;
      let m13 = p13 + p11 * piece.f13 + p12 * piece.f23;
      let m22 = p22 + p12 * piece.f12;
      let m23 = p23 + p12 * piece.f13 + p22 * piece.f23;
      let m33 = p33 + p13 * piece.f13 + p23 * piece.f23;
      q3 += piece.b3 + piece.f13 * q1 + piece.f23 * q2;
      q2 += piece.b2 + piece.f12 * q1;
      q1 += piece.b1;
      if (order === 3) {
        p11 += p01 * piece.f01;
        m12 += p01 * piece.f02;
        m13 += p01 * piece.f03;
        m22 += p02 * piece.f02;
        m23 += p02 * piece.f03;
        m33 += p03 * piece.f03;
      }
      p11 += piece.g11;
      p12 = piece.g12 + m12;
      p13 = piece.g13 + m13;
      p22 = piece.g22 + m22 + piece.f12 * m12;
      p23 = piece.g23 + m23 + piece.f12 * m13;
      p33 = piece.g33 + m33 + piece.f13 * m13 + piece.f23 * m23;
      if (order === 3) {
        const m01 = p01 + p00 * piece.f01;
        const m02 = p02 + p00 * piece.f02 + p01 * piece.f12;
        const m03 = p03 + p00 * piece.f03 + p01 * piece.f13 + p02 * piece.f23;
        p00 += piece.g00;
        p01 = piece.g01 + m01;
        p02 = piece.g02 + m02;
        p03 = piece.g03 + m03;
        p11 += piece.f01 * m01;
        p12 += piece.f01 * m02;
        p13 += piece.f01 * m03;
        p22 += piece.f02 * m02;
        p23 += piece.f02 * m03;
        p33 += piece.f03 * m03;
        q3 += piece.f03 * q0;
        q2 += piece.f02 * q0;
        q1 += piece.f01 * q0;
        q0 += piece.b0;
      }
      if (j > 0 && this.signs[j] === 0) continue;

      // At a knot x₃ is free, at the price of the multiplier.
      if (!(p33 > 0)) return false;
      const multiplier = this.signs[j] * bound;
      const inverse = 1 / p33;
      const k1 = p13 * inverse;
      const k2 = p23 * inverse;
      const k3 = (q3 - multiplier) * inverse;
      piece.k0 = p03 * inverse;
      piece.k1 = k1;
      piece.k2 = k2;
      piece.k3 = k3;
      if (order === 3) {
        p00 -= piece.k0 * p03;
        p01 -= piece.k0 * p13;
        p02 -= piece.k0 * p23;
        q0 -= k3 * p03;
      }
      p11 -= k1 * p13;
      p12 -= k1 * p23;
      p22 -= k2 * p23;
      q1 -= k3 * p13;
      q2 -= k3 * p23;
      q3 = multiplier;
      p03 = p13 = p23 = p33 = 0;
    }

    // At the first site the rest of x is free too.
    p00 -= (p02 * p02) / p22;
    p01 -= (p02 * p12) / p22;
    p11 -= (p12 * p12) / p22;
    q0 -= (p02 * q2) / p22;
    q1 -= (p12 * q2) / p22;
    this.x0 = order === 3 ? (q0 - (p01 * q1) / p11) / (p00 - (p01 * p01) / p11) : 0;
    this.x1 = order >= 2 ? (q1 - p01 * this.x0) / p11 : 0;
    this.x2 = (q2 - p02 * this.x0 - p12 * this.x1) / p22;
    return p22 > 0;
  }

  /** θ ← the last solution, at every site. */
  evaluate(theta: Vector): void {
    const order = this.problem.order;
    const stride = this.stride;
    let steps = this.steps.data;
    let x0 = this.x0;
    let x1 = this.x1;
    let x2 = this.x2;
    let x3: f64 = 0;
    for (let j = 0; j < this.count; j++) {
      if (j === 0 || this.signs[j] !== 0) x3 = this.at(j).bestTop(x0, x1, x2);
      for (let i = this.cuts[j] + 1, last = this.cuts[j + 1]; i <= last; i++, steps += stride) {
        if (order === 2) theta[i] = x1;
        else if (order === 1) theta[i] = x2;
        else {
          theta[i] = x0;
          x0 += load<f64>(steps) * x1;
        }
        x1 += load<f64>(steps, 8) * x2;
        x2 += load<f64>(steps, 16) * x3;
      }
    }
  }

  /**
   * z ← the multipliers of every row, for the θ of `evaluate`. With p the gradient of the later sites' loss in the state,
   * z = −p₃. What rounding has added to a knot's z is taken out through the gains, so that it cannot grow.
   */
  findMultipliers(z: Vector, theta: Vector): void {
    const order = this.problem.order;
    const y = this.problem.sample.y;
    const weights = this.problem.sample.weights;
    const stride = this.stride;
    let steps = this.steps.row(y.length - 1);
    let p0: f64 = 0;
    let p1: f64 = 0;
    let p2: f64 = 0;
    let p3: f64 = 0;
    for (let j = this.count - 1; j >= 0; j--) {
      for (let i = this.cuts[j + 1], cut = this.cuts[j]; i > cut; i--, steps -= stride) {
        const gradient = weights[i] * (theta[i] - y[i]);
        z[i] = -p3;
        p3 += load<f64>(steps, 16) * p2;
        if (order === 2) {
          p2 += load<f64>(steps, 8) * p1;
          p1 += gradient;
        } else if (order === 1) p2 += gradient;
        else {
          p2 += load<f64>(steps, 8) * p1;
          p1 += load<f64>(steps) * p0;
          p0 += gradient;
        }
      }
      if (this.signs[j] === 0) continue;
      const piece = this.at(j);
      const multiplier = this.signs[j] * this.problem.bounds[0];
      const error = p3 + multiplier;
      p0 -= error * piece.k0;
      p1 -= error * piece.k1;
      p2 -= error * piece.k2;
      p3 = -multiplier;
    }
  }
}
