// An approximate inverse of the Gauss-Newton matrix Δ ↦ Uᵀ(W∘(UΔU))Uᵀ, on the entries that are free.
//
// While few are free, its diagonal h serves. For a W of rank one, abᵀ, the whole matrix is Δ ↦ AΔB with
// A = Uᵀdiag(a)U and B = U diag(b)Uᵀ. Keeping only some of the entries draws its spectrum toward the
// mean, much as a ridge would. So once many are free, the approximation is
//
//     Δ ↦ h^−½ ∘ (Ã + sI)⁻¹ (h^−½ ∘ Δ) (B̃ + sI)⁻¹,
//
// where Ã and B̃ have unit diagonals, and the ridge s vanishes as the share of free entries nears 1.
import { cholesky, choleskyInvert } from "../../linalg/cholesky";
import { addRows } from "../../linalg/matvec";
import { scaleBothSides } from "../../linalg/moments";
import { multiply, TRANSPOSE_A, TRANSPOSE_B, UPPER } from "../../linalg/product";
import { transpose } from "../../linalg/rearrange";
import { multiplyCoarsely } from "../../linalg/rough-product";
import { hadamard, scale, sum } from "../../linalg/vector";
import { mark, release } from "../../memory/arena";
import { Matrix, scratchMatrix } from "../../memory/matrix";
import { newVector, scratchVector, Vector } from "../../memory/vector";
import { InspreProblem } from "./problem";

/** Added to every weight, as a share of their mean, so that a missing entry has some curvature. */
const LEAST_WEIGHT = 1e-6;
/** A ridge of this much keeps the factors so well conditioned that four digits of their products are enough. */
const COARSE_RIDGE = 0.02;

/** `factor` ← (C + ridge · I)⁻¹, where C is Xᵀdiag(weights)X scaled to a unit diagonal. It overwrites X. */
function invertFactor(factor: Matrix, x: Matrix, weights: Vector, ridge: f64): bool {
  const d = x.rows;
  for (let i = 0; i < d; i++) scale(x.row(i), sqrt(weights[i]), d);
  multiply(factor, x, x, TRANSPOSE_A | UPPER);
  const scales = scratchVector(d);
  for (let i = 0; i < d; i++) scales[i] = 1 / sqrt(factor.get(i, i));
  scaleBothSides(factor, factor, scales);
  for (let i = 0; i < d; i++) factor.add(i, i, ridge);
  if (!cholesky(factor)) return false;
  choleskyInvert(factor);
  return true;
}

export class Metric {
  /** h^−½. */
  private readonly scales: Matrix;
  private readonly left: Matrix;
  private readonly right: Matrix;
  coupled: bool = false;
  private ridge: f64 = 0;

  constructor(private readonly problem: InspreProblem) {
    this.scales = scratchMatrix(problem.d, problem.d);
    this.left = scratchMatrix(problem.d, problem.d);
    this.right = scratchMatrix(problem.d, problem.d);
  }

  /** Takes the diagonal alone, h = (U∘U)ᵀW(U∘U)ᵀ, at the problem's U. */
  measure(): void {
    const problem = this.problem;
    const h = this.scales;
    const squares = this.left;
    const least = LEAST_WEIGHT * problem.meanWeight;
    hadamard(squares.data, 1, problem.u.data, problem.u.data, h.size);
    for (let i = 0; i < h.rows; i++) {
      for (let j = 0; j < h.cols; j++) h.set(i, j, problem.w.get(i, j) + least);
      h.add(i, i, problem.kappa);
    }
    problem.multiply(this.right, 1, squares, h, TRANSPOSE_A);
    problem.multiply(h, 1, this.right, squares, TRANSPOSE_B);
    for (let i = 0; i < h.rows; i++) for (let j = 0; j < h.cols; j++) h.set(i, j, 1 / sqrt(h.get(i, j)));
    this.coupled = false;
  }

  /** Adds the two factors, after `measure`. `share` of the entries are free. */
  couple(share: f64): void {
    const problem = this.problem;
    const d = problem.d;
    const ridge = 0.7 * (1.01 - share) * (1.01 - share);
    this.ridge = ridge;
    const start = mark();
    const x = scratchMatrix(d, d).copyFrom(problem.u);
    const weights = scratchVector(d);
    for (let i = 0; i < d; i++) weights[i] = sum(problem.w.row(i), d);
    if (invertFactor(this.left, x, weights, ridge)) {
      const columnWeights = newVector(d);
      addRows(columnWeights.data, 1, problem.w, weights.fill(1).data);
      transpose(x, problem.u);
      this.coupled = invertFactor(this.right, x, columnWeights, ridge);
    }
    release(start);
  }

  /** C ← ABᵀ. */
  private multiply(c: Matrix, a: Matrix, b: Matrix): void {
    if (this.problem.rough && this.ridge >= COARSE_RIDGE) multiplyCoarsely(c, 1, a, b);
    else this.problem.multiply(c, 1, a, b, TRANSPOSE_B);
  }

  /** X ← the approximate inverse, applied to X. */
  apply(x: Matrix): void {
    hadamard(x.data, 1, x.data, this.scales.data, x.size);
    if (this.coupled) {
      const start = mark();
      const half = scratchMatrix(x.rows, x.cols);
      this.multiply(half, this.right, x);
      this.multiply(x, this.left, half);
      release(start);
    }
    hadamard(x.data, 1, x.data, this.scales.data, x.size);
    this.problem.constrain(x, 0);
  }
}
