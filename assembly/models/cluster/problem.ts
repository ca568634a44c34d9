// Sparse convex clustering (Wang, Zhang, Sun and Fang 2018), for X centred by column:
//
//     minimise  ½ ‖X − A‖² + Σₑ rₑ ‖(DA)ₑ‖ + Σ_f t_f ‖A._f‖,     rₑ = γ₁wₑ,  t_f = γ₂u_f,
//
// where row e = (i, j) of DA is Aᵢ − Aⱼ. The dual has a multiplier λₑ for each edge, with ‖λₑ‖ ≤ rₑ.
// With Z = X − DᵀΛ, and A(Λ) that matrix with each column shrunk by its t_f, it is
//
//     maximise  ½ ‖X‖² − ½ ‖A(Λ)‖²,     whose gradient is D·A(Λ).
//
// Every solver keeps its dual point here. Rows are padded with a zero to a whole number of SIMD pairs.
import { addProduct, combine, hadamard, norm, scale } from "../../linalg/vector";
import { Matrix, newMatrix } from "../../memory/matrix";
import { newVector, Vector } from "../../memory/vector";
import { Graph } from "./graph";

export class ClusterProblem {
  readonly x: Matrix;
  /** Λ, with a row for each edge in the graph's order. */
  multipliers: Matrix;
  gamma1: f64 = 0;
  readonly thresholds: Vector;
  /** Whether any threshold is above zero. */
  sparse: bool = false;

  /** `offsets` are the column means that were taken out of `centered`. */
  constructor(
    centered: Matrix,
    readonly offsets: Vector,
    readonly graph: Graph,
  ) {
    const width = (centered.cols + 1) & ~1;
    const x = newMatrix(centered.rows, width);
    x.block(0, 0, x.rows, centered.cols).copyFrom(centered);
    this.x = x;
    this.multipliers = newMatrix(graph.size, width);
    this.thresholds = newVector(width);
  }

  /** The number of features, without the padding. */
  @inline get p(): i32 {
    return this.offsets.length;
  }

  @inline radius(e: i32): f64 {
    return this.gamma1 * this.graph.weights[e];
  }

  setPenalty(gamma1: f64, gamma2: f64, featureWeights: Vector): void {
    this.gamma1 = gamma1;
    this.sparse = gamma2 > 0;
    for (let f = 0; f < this.p; f++) this.thresholds[f] = gamma2 > 0 ? gamma2 * featureWeights[f] : 0;
  }

  /** Moves each multiplier into its ball. */
  project(): void {
    const multipliers = this.multipliers;
    for (let e = 0; e < multipliers.rows; e++) {
      const length = norm(multipliers.row(e), multipliers.cols);
      if (length > this.radius(e)) scale(multipliers.row(e), this.radius(e) / length, multipliers.cols);
    }
  }

  /** Z ← X − DᵀΛ. */
  residual(z: Matrix): void {
    this.graph.addDivergence(z.copyFrom(this.x), -1, this.multipliers);
  }

  /** Turns the columns' squared norms into the factors by which the thresholds shrink those columns. */
  toShrinkage(squares: Vector): void {
    for (let f = 0; f < squares.length; f++) {
      const length = sqrt(squares[f]);
      squares[f] = length > this.thresholds[f] ? 1 - this.thresholds[f] / length : 0;
    }
  }

  /** A ← Z with its columns shrunk, by the `factors` that this also writes. A may be Z. */
  shrinkColumns(a: Matrix, z: Matrix, factors: Vector): void {
    factors.fill(0);
    for (let i = 0; i < z.rows; i++) addProducts(factors, 1, z.row(i), z.row(i));
    this.toShrinkage(factors);
    for (let i = 0; i < z.rows; i++) hadamard(a.row(i), 1, z.row(i), factors.data, z.cols);
  }

  /** Guesses Λ from centroids: at its bound along their difference, and zero where they are fused. */
  alignWith(centroids: Matrix): void {
    const graph = this.graph;
    for (let e = 0; e < graph.size; e++) {
      const row = this.multipliers.row(e);
      combine(row, 1, centroids.row(graph.from[e]), -1, centroids.row(graph.to[e]), this.p);
      const factor = this.radius(e) / norm(row, this.p);
      scale(row, factor < Infinity ? factor : 0, this.p);
    }
  }
}

/** totals ← totals + α (x ∘ y), for padded rows. */
export function addProducts(totals: Vector, alpha: f64, x: usize, y: usize): void {
  const factor = f64x2.splat(alpha);
  for (let to = totals.data, end = totals.at(totals.length); to < end; to += 16, x += 16, y += 16) {
    v128.store(to, addProduct(v128.load(to), f64x2.mul(factor, v128.load(x)), v128.load(y)));
  }
}
