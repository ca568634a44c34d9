// Sparse convex clustering (Wang, Zhang, Sun and Fang 2018), for X centred by column:
//
//     minimise  ½ ‖X − A‖² + Σₑ rₑ ‖(DA)ₑ‖ + Σ_f t_f ‖A._f‖,     rₑ = γ₁wₑ,  t_f = γ₂u_f,
//
// where row e = (i, j) of DA is Aᵢ − Aⱼ. The dual has a multiplier λₑ for each edge, with ‖λₑ‖ ≤ rₑ.
// With Z = X − DᵀΛ, and A(Λ) that matrix with each column shrunk by its t_f, it is
//
//     maximise  ½ ‖X‖² − ½ ‖A(Λ)‖²,     whose gradient is D·A(Λ).
//
// Every solver keeps its dual point here.

import { addLanes, addProduct, copy, hadamard } from "../../linalg/vector";
import { Matrix, newMatrix } from "../../memory/matrix";
import { newVector, Vector } from "../../memory/vector";
import { shrinkage } from "../../prox/group-shrink";
import { Graph } from "./graph";
import { columnSquares } from "./padded";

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
    const x = arrange(centered, graph);
    this.x = x;
    this.multipliers = newMatrix(graph.size, x.cols);
    this.thresholds = newVector(x.cols);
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
    this.projectMix(this.multipliers, 0);
  }

  /** `other` ← Λ + weight · (Λ − `other`), with each row then moved into its ball. */
  projectMix(other: Matrix, weight: f64): void {
    const bytes = usize(other.cols) << 3;
    const weights = f64x2.splat(weight);
    for (let e = 0, row = other.data, own = this.multipliers.data; e < other.rows; e++, row += bytes, own += bytes) {
      let squares = f64x2.splat(0);
      for (let k: usize = 0; k < bytes; k += 16) {
        const pair = addProduct(v128.load(own + k), weights, f64x2.sub(v128.load(own + k), v128.load(row + k)));
        v128.store(row + k, pair);
        squares = addProduct(squares, pair, pair);
      }
      const length = sqrt(addLanes(squares));
      const radius = this.radius(e);
      if (length <= radius) continue;
      const factor = f64x2.splat(radius / length);
      for (let k: usize = 0; k < bytes; k += 16) v128.store(row + k, f64x2.mul(factor, v128.load(row + k)));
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
      squares[f] = shrinkage(length, this.thresholds[f]);
    }
  }

  /** A ← Z with its columns shrunk, by the `factors` that this also writes. A may be Z. */
  shrinkColumns(a: Matrix, z: Matrix, factors: Vector): void {
    this.shrinkBySquares(a, z, columnSquares(factors, z));
  }

  /** The same, given the columns' squared norms, which become the factors. */
  shrinkBySquares(a: Matrix, z: Matrix, squares: Vector): void {
    this.toShrinkage(squares);
    for (let i = 0; i < z.rows; i++) hadamard(a.row(i), 1, z.row(i), squares.data, z.cols);
  }
}

/** A copy of the caller's rows in the graph's order, each padded with a zero to a whole number of SIMD pairs. */
export function arrange(rows: Matrix, graph: Graph): Matrix {
  const arranged = newMatrix(rows.rows, (rows.cols + 1) & ~1);
  for (let i = 0; i < rows.rows; i++) copy(arranged.row(graph.places[i]), rows.row(i), rows.cols);
  return arranged;
}
