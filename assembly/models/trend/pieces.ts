// One curve's problem with Dθ held at zero on all but a few rows, at a cost that depends on their number alone.
//
// Those rows cut the sites into pieces. On each, θ is a polynomial, whose coefficients are the state x of banded.ts at
// the piece's first site. One pass over the sites gives each piece's loss, ½ xᵀGx − bᵀx, and the matrix Φ that takes x
// to the next piece. A Riccati recursion over the pieces then solves for any signs at the cuts, and for any subset of
// them. As in banded-single.ts the state has four entries, of which a lower order leaves the first ones idle.
import { addProduct } from "../../linalg/vector";
import { Matrix, scratchMatrix } from "../../memory/matrix";
import { Indices, Vector } from "../../memory/vector";
import { ANCHOR, TrendProblem } from "./problem";

@unmanaged
class Piece {
  g00: f64;
  g01: f64;
  g02: f64;
  g03: f64;
  g11: f64;
  g12: f64;
  g13: f64;
  g22: f64;
  g23: f64;
  g33: f64;
  b0: f64;
  b1: f64;
  b2: f64;
  b3: f64;
  /** Φ, which is unit upper triangular. */
  f01: f64;
  f02: f64;
  f03: f64;
  f12: f64;
  f13: f64;
  f23: f64;
  /** If the piece starts at a knot, the best x₃ is k₃ − k₀x₀ − k₁x₁ − k₂x₂. */
  k0: f64;
  k1: f64;
  k2: f64;
  k3: f64;

  @inline bestTop(x0: f64, x1: f64, x2: f64): f64 {
    return this.k3 - this.k0 * x0 - this.k1 * x1 - this.k2 * x2;
  }
}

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
   * row, or is held at zero if that is 0. A missing site is drawn faintly to `theta`, which decides what nothing else does.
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
    for (let j = 0; j < count; j++) this.summarize(this.at(j), cuts[j] + 1, cuts[j + 1], theta);
  }

  @inline private at(j: i32): Piece {
    return changetype<Piece>(this.all.row(j));
  }

  private summarize(piece: Piece, first: i32, last: i32, theta: Vector): void {
    const order = this.problem.order;
    const y = this.problem.sample.y;
    const weights = this.problem.sample.weights;
    const stride = this.stride;
    const zero = f64x2.splat(0);
    // Neighbouring entries of a row go in one register. A name gives the first of the two.
    let g00 = zero;
    let g02 = zero;
    let g12 = zero;
    let g22 = zero;
    let b0 = zero;
    let b2 = zero;
    let f02 = zero;
    let f12 = zero;
    let g11: f64 = 0;
    let g33: f64 = 0;
    let f01: f64 = 0;
    let f23: f64 = 0;
    for (let i = first, steps = this.steps.row(first); i <= last; i++, steps += stride) {
      let weight = weights[i];
      let aim = y[i];
      if (weight === 0) {
        aim = theta[i];
        weight = ANCHOR / (1 + aim * aim);
      }
      // θᵢ = aᵀx, where a is the first row of Φ that is in use.
      const lastRow = f64x2(1, f23);
      const a1 = order === 3 ? f01 : 1;
      const a2 = order === 3 ? f02 : order === 2 ? f12 : lastRow;
      const wa0 = f64x2(weight, weight * a1);
      const wa2 = f64x2.mul(f64x2.splat(weight), a2);
      g11 += weight * a1 * a1;
      g12 = addProduct(g12, f64x2.splat(a1), wa2);
      g22 = addProduct(g22, f64x2.splat(f64x2.extract_lane(a2, 0)), wa2);
      g33 += f64x2.extract_lane(f64x2.mul(a2, wa2), 1);
      b0 = addProduct(b0, f64x2.splat(aim), wa0);
      b2 = addProduct(b2, f64x2.splat(aim), wa2);
      if (order === 3) {
        g00 = f64x2.add(g00, wa0);
        g02 = f64x2.add(g02, wa2);
        f01 += load<f64>(steps);
        f02 = addProduct(f02, v128.load64_splat(steps), f12);
      }
      f12 = addProduct(f12, v128.load64_splat(steps, 8), lastRow);
      f23 += load<f64>(steps, 16);
    }
    const at = changetype<usize>(piece);
    v128.store(at, g00, offsetof<Piece>("g00"));
    v128.store(at, g02, offsetof<Piece>("g02"));
    v128.store(at, g12, offsetof<Piece>("g12"));
    v128.store(at, g22, offsetof<Piece>("g22"));
    v128.store(at, b0, offsetof<Piece>("b0"));
    v128.store(at, b2, offsetof<Piece>("b2"));
    v128.store(at, f02, offsetof<Piece>("f02"));
    v128.store(at, f12, offsetof<Piece>("f12"));
    piece.g11 = g11;
    piece.g33 = g33;
    piece.f01 = f01;
    piece.f23 = f23;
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
      const m11 = p11 + p01 * piece.f01;
      const m12 = p12 + p01 * piece.f02 + p11 * piece.f12;
      const m13 = p13 + p01 * piece.f03 + p11 * piece.f13 + p12 * piece.f23;
      const m22 = p22 + p02 * piece.f02 + p12 * piece.f12;
      const m23 = p23 + p02 * piece.f03 + p12 * piece.f13 + p22 * piece.f23;
      const m33 = p33 + p03 * piece.f03 + p13 * piece.f13 + p23 * piece.f23;
      p11 = piece.g11 + m11;
      p12 = piece.g12 + m12;
      p13 = piece.g13 + m13;
      p22 = piece.g22 + m22 + piece.f12 * m12;
      p23 = piece.g23 + m23 + piece.f12 * m13;
      p33 = piece.g33 + m33 + piece.f13 * m13 + piece.f23 * m23;
      q3 += piece.b3 + piece.f03 * q0 + piece.f13 * q1 + piece.f23 * q2;
      q2 += piece.b2 + piece.f02 * q0 + piece.f12 * q1;
      q1 += piece.b1 + piece.f01 * q0;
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
        q0 += piece.b0;
      }
      if (j > 0 && this.signs[j] === 0) continue;

      // At a knot x₃ is free, at the price of the multiplier.
      if (!(p33 > 0)) return false;
      const multiplier = this.signs[j] * bound;
      const inverse = 1 / p33;
      piece.k0 = p03 * inverse;
      piece.k1 = p13 * inverse;
      piece.k2 = p23 * inverse;
      piece.k3 = (q3 - multiplier) * inverse;
      p00 -= piece.k0 * p03;
      p01 -= piece.k0 * p13;
      p02 -= piece.k0 * p23;
      p11 -= piece.k1 * p13;
      p12 -= piece.k1 * p23;
      p22 -= piece.k2 * p23;
      q0 -= piece.k3 * p03;
      q1 -= piece.k3 * p13;
      q2 -= piece.k3 * p23;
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
