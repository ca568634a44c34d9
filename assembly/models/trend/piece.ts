// A run of sites on which θ is one polynomial, whose coefficients are the state x of banded.ts at its first site. One
// pass over the sites gives its loss, ½ xᵀGx − bᵀx, and the matrix Φ that takes x to the next piece. As in
// banded-single.ts the state has four entries, of which a lower order leaves the first ones idle.
import { addProduct } from "../../linalg/vector";
import { Vector } from "../../memory/vector";
import { ANCHOR, TrendProblem } from "./problem";

@unmanaged
export class Piece {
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

/** The weight with which a missing site is drawn to its last value. */
function anchorAt(value: f64): f64 {
  return ANCHOR / (1 + value * value);
}

// At each site θ = aᵀx, where a is the first row of Φ that is in use. Neighbouring entries of a row go in one
// register, and a name gives the first of the two. One loop for every order would run out of registers.

/** For orders 1 and 2, which leave the first row of G and b unset. */
function sumLowOrder(piece: Piece, problem: TrendProblem, first: i32, last: i32, theta: Vector): void {
  const y = problem.sample.y;
  const weights = problem.sample.weights;
  const quadratic = problem.order === 2;
  const stride = usize(problem.system.steps.stride) << 3;
  let g11: f64 = 0;
  let b1: f64 = 0;
  let g12 = f64x2.splat(0);
  let g22 = g12;
  let squares = g12;
  let b2 = g12;
  let f12 = g12;
  let f22 = f64x2(1, 0);
  for (let i = first, steps = problem.system.steps.row(first); i <= last; i++, steps += stride) {
    const aim = weights[i] === 0 ? theta[i] : y[i];
    const weight = weights[i] === 0 ? anchorAt(aim) : weights[i];
    const a2 = quadratic ? f12 : f22;
    const wa2 = f64x2.mul(f64x2.splat(weight), a2);
    g11 += weight;
    b1 += weight * aim;
    g12 = f64x2.add(g12, wa2);
    g22 = addProduct(g22, f64x2.shuffle(a2, a2, 0, 0), wa2);
    squares = addProduct(squares, a2, wa2);
    b2 = addProduct(b2, f64x2.splat(aim), wa2);
    f12 = addProduct(f12, v128.load64_splat(steps, 8), f22);
    const step = v128.load64_zero(steps, 16);
    f22 = f64x2.add(f22, f64x2.shuffle(step, step, 1, 0));
  }
  const at = changetype<usize>(piece);
  v128.store(at, g12, offsetof<Piece>("g12"));
  v128.store(at, g22, offsetof<Piece>("g22"));
  v128.store(at, b2, offsetof<Piece>("b2"));
  v128.store(at, f12, offsetof<Piece>("f12"));
  piece.g11 = g11;
  piece.b1 = b1;
  piece.g33 = f64x2.extract_lane(squares, 1);
  piece.f23 = f64x2.extract_lane(f22, 1);
  piece.f01 = piece.f02 = piece.f03 = 0;
}

function sumCubic(piece: Piece, problem: TrendProblem, first: i32, last: i32, theta: Vector): void {
  const y = problem.sample.y;
  const weights = problem.sample.weights;
  const stride = usize(problem.system.steps.stride) << 3;
  let g00 = f64x2.splat(0);
  let g02 = g00;
  let g12 = g00;
  let g22 = g00;
  let b0 = g00;
  let b2 = g00;
  let f02 = g00;
  let f12 = g00;
  let g11: f64 = 0;
  let g33: f64 = 0;
  let f01: f64 = 0;
  let f23: f64 = 0;
  for (let i = first, steps = problem.system.steps.row(first); i <= last; i++, steps += stride) {
    const aim = weights[i] === 0 ? theta[i] : y[i];
    const weight = weights[i] === 0 ? anchorAt(aim) : weights[i];
    const wa0 = f64x2(weight, weight * f01);
    const wa2 = f64x2.mul(f64x2.splat(weight), f02);
    g00 = f64x2.add(g00, wa0);
    g02 = f64x2.add(g02, wa2);
    g11 += weight * f01 * f01;
    g12 = addProduct(g12, f64x2.splat(f01), wa2);
    g22 = addProduct(g22, f64x2.shuffle(f02, f02, 0, 0), wa2);
    g33 += f64x2.extract_lane(f64x2.mul(f02, wa2), 1);
    b0 = addProduct(b0, f64x2.splat(aim), wa0);
    b2 = addProduct(b2, f64x2.splat(aim), wa2);
    f01 += load<f64>(steps);
    f02 = addProduct(f02, v128.load64_splat(steps), f12);
    f12 = addProduct(f12, v128.load64_splat(steps, 8), f64x2(1, f23));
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

/** Sets G, b and Φ for the sites from `first` to `last`. A missing site is drawn faintly to `theta`. */
export function summarize(piece: Piece, problem: TrendProblem, first: i32, last: i32, theta: Vector): void {
  if (problem.order === 3) sumCubic(piece, problem, first, last, theta);
  else sumLowOrder(piece, problem, first, last, theta);
}
