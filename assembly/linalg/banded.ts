// The banded system W + AᵀQA, for several curves θ on n sites. W and Q are diagonal, and A stacks each
// curve's D (differences.ts) on the differences θⱼ − θₗ of each pair of curves.
//
// In the values of θ its condition number grows as n^(2·order + 2), which defeats a banded Cholesky
// factorisation. So the band is eliminated in another basis. The state at site i is x = (θᵢ, θ′ᵢ, …),
// a curve's value and its divided differences up to `order`, and
//
//     xₖ₋₁ ← xₖ₋₁ + xₖ (tᵢ₊ₖ − tᵢ) / k,   x_order ← x_order + (Dθ)ᵢ
//
// leads to the next site. Going backwards, the cost of all later sites is a quadratic Σⱼ dⱼ (Rx)ⱼ² with R
// unit upper triangular, kept by Givens rotations without square roots. No pivot dⱼ comes from a
// subtraction, so Q may span hundreds of orders of magnitude, and Dθ is found without differencing θ.
//
// Vectors come in blocks of n: `cells` has one for each curve, and `rows` one for each curve and then
// one for each pair, in the order (0, 1), (0, 2), ….
import { Matrix, newMatrix } from "../memory/matrix";
import { Vector } from "../memory/vector";

export const MAX_ORDER = 3;
/** Stands for a pivot of zero, which no observation has reached. */
export const EMPTY = 1e-140;
/** The entry of Q that holds a row of D at zero, and the one that leaves it free, since none may be zero. */
export const RIGID = 1e130;
export const SLACK = 1e-100;

/** Row i has the steps (tᵢ₊ₖ − tᵢ) / k for k = 1 … order, aligned to the right. Even positions share one row. */
function stepsOf(t: Vector, order: i32): Matrix {
  let even = true;
  for (let i = 2; even && i < t.length; i++) even = t[i] - t[i - 1] === t[1] - t[0];
  const steps = newMatrix(even ? 1 : t.length, MAX_ORDER);
  for (let k = 1; k <= order; k++) {
    for (let i = 0; i < steps.rows && i + k < t.length; i++) {
      steps.set(i, MAX_ORDER - order + k - 1, (t[i + k] - t[i]) / f64(k));
    }
  }
  return even ? Matrix.view(steps.data, t.length, MAX_ORDER, 0) : steps;
}

export abstract class Banded {
  readonly steps: Matrix;

  constructor(
    t: Vector,
    protected readonly order: i32,
  ) {
    this.steps = stepsOf(t, order);
  }

  /** Factors with W = `weights` and Q = `hessian`, which must be positive on the rows of D. */
  abstract factor(weights: Vector, hessian: Vector): void;

  /** Minimises ½ θᵀ(W + AᵀQA)θ + cellsᵀθ + rowsᵀAθ, and overwrites `cells` with θ and `rows` with Aθ. */
  abstract solve(cells: Vector, rows: Vector): void;
}

/** p ← the x that minimises ½ Σⱼ dⱼ (Rx)ⱼ² + pᵀx over the entries from `first`. `root` is R with d on its diagonal. */
export function minimizeRoot(root: Matrix, p: Vector, first: i32): void {
  const size = root.rows;
  for (let j = first; j < size; j++) {
    for (let l = j + 1; l < size; l++) p[l] -= root.get(j, l) * p[j];
  }
  for (let j = size - 1; j >= first; j--) {
    p[j] /= -root.get(j, j);
    for (let l = j + 1; l < size; l++) p[j] -= root.get(j, l) * p[l];
  }
}
