// A mixture of Student's t distributions, by EM (Peel and McLachlan 2000). It places the borders between clusters
// of unequal size, spread and shape, and its heavy tails keep far rows from moving them.
import { cholesky, choleskyLogDet } from "../../../linalg/cholesky";
import { multiply, TRANSPOSE_B, UPPER } from "../../../linalg/product";
import { transposed } from "../../../linalg/select";
import { solveUpperTransposed } from "../../../linalg/triangular";
import { axpy, combine, dot, entry, hadamard, setEntry, sum } from "../../../linalg/vector";
import { mark, release } from "../../../memory/arena";
import { Matrix, newMatrix, scratchMatrix } from "../../../memory/matrix";
import { Indices, newVector, scratchVector } from "../../../memory/vector";

/** The degrees of freedom that Lange, Little and Taylor (1989) advise where they are not estimated. */
const DEGREES: f64 = 4;

export class Mixture {
  /** The points, with a row for each coordinate. */
  private readonly x: Matrix;
  /** For each cluster and point, the chance that it is the point's, and the point's weight if so. */
  private readonly chances: Matrix;
  private readonly weights: Matrix;
  /** The least variance, which keeps clusters of equal points finite. */
  private readonly floor: f64;

  /** `labels` start it, and `improve` rewrites them. */
  constructor(
    points: Matrix,
    private readonly labels: Indices,
    count: i32,
  ) {
    const chances = newMatrix(count, points.rows);
    const weights = newMatrix(count, points.rows);
    for (let i = 0; i < points.rows; i++) {
      chances.set(labels[i], i, 1);
      weights.set(labels[i], i, 1);
    }
    this.chances = chances;
    this.weights = weights;
    this.floor = (f64.EPSILON * dot(points.data, points.data, points.size)) / points.size;
    this.x = transposed(points);
  }

  /** One iteration. Returns the mean log-likelihood, but for a constant. */
  improve(): f64 {
    const start = mark();
    const count = this.chances.rows;
    const d = this.x.rows;
    const means = newMatrix(count, d);
    const scatters = newMatrix(count * d, d);
    const pooled = newMatrix(d, d);
    for (let c = 0; c < count; c++) {
      this.measure(c, means.row(c), scatters.block(c * d, 0, d, d));
      axpy(pooled.data, 1, scatters.row(c * d), pooled.size);
    }
    // A covariance has this many entries. Its prior counts as that many rows: of the pooled one, and for that a sphere.
    const prior = 0.5 * d * (d + 1);
    const n = f64(this.x.cols);
    let trace: f64 = 0;
    for (let f = 0; f < d; f++) trace += pooled.get(f, f);
    for (let f = 0; f < d; f++) pooled.add(f, f, prior * (trace / (n * d) + this.floor));
    for (let c = 0; c < count; c++) {
      const size = sum(this.chances.row(c), this.x.cols);
      const shape = scatters.block(c * d, 0, d, d);
      combine(shape.data, 1 / (size + prior), shape.data, prior / (size + prior) / (n + prior), pooled.data, d * d);
      this.weigh(c, size, means.row(c), shape);
    }
    const likelihood = this.normalize();
    release(start);
    return likelihood;
  }

  /** The points less `mean`. */
  private about(mean: usize): Matrix {
    const x = this.x;
    const ones = scratchVector(x.cols).fill(1);
    const result = scratchMatrix(x.rows, x.cols);
    for (let f = 0; f < x.rows; f++) combine(result.row(f), 1, x.row(f), -entry(mean, f), ones.data, x.cols);
    return result;
  }

  /** A cluster's weighted mean, and the upper triangle of its scatter. */
  private measure(c: i32, mean: usize, scatter: Matrix): void {
    const start = mark();
    const n = this.x.cols;
    const shares = scratchVector(n);
    hadamard(shares.data, 1, this.chances.row(c), this.weights.row(c), n);
    const total = max(sum(shares.data, n), f64.MIN_NORMAL_VALUE);
    for (let f = 0; f < this.x.rows; f++) setEntry(mean, f, dot(this.x.row(f), shares.data, n) / total);
    const deviations = this.about(mean);
    for (let i = 0; i < n; i++) shares[i] = sqrt(shares[i]);
    for (let f = 0; f < deviations.rows; f++) hadamard(deviations.row(f), 1, deviations.row(f), shares.data, n);
    multiply(scatter, deviations, deviations, TRANSPOSE_B | UPPER);
    release(start);
  }

  /** Sets a cluster's weights, and writes the logs of its densities over its chances. It factors `shape`. */
  private weigh(c: i32, size: f64, mean: usize, shape: Matrix): void {
    const start = mark();
    const whitened = this.about(mean);
    const squares = newVector(whitened.cols);
    const power = DEGREES + shape.rows;
    cholesky(shape);
    solveUpperTransposed(shape, whitened);
    for (let f = 0; f < whitened.rows; f++) {
      hadamard(whitened.row(f), 1, whitened.row(f), whitened.row(f), whitened.cols);
      axpy(squares.data, 1, whitened.row(f), whitened.cols);
    }
    const peak = Math.log(size) - 0.5 * choleskyLogDet(shape);
    for (let i = 0; i < squares.length; i++) {
      const weight = power / (DEGREES + squares[i]);
      this.weights.set(c, i, weight);
      this.chances.set(c, i, peak + 0.5 * power * Math.log(weight));
    }
    release(start);
  }

  /** Turns those logs into chances and labels. */
  private normalize(): f64 {
    const chances = this.chances;
    let likelihood: f64 = 0;
    for (let i = 0; i < chances.cols; i++) {
      let best = 0;
      for (let c = 1; c < chances.rows; c++) if (chances.get(c, i) > chances.get(best, i)) best = c;
      const largest = chances.get(best, i);
      let total: f64 = 0;
      for (let c = 0; c < chances.rows; c++) {
        chances.set(c, i, Math.exp(chances.get(c, i) - largest));
        total += chances.get(c, i);
      }
      for (let c = 0; c < chances.rows; c++) chances.set(c, i, chances.get(c, i) / total);
      this.labels[i] = best;
      likelihood += largest + Math.log(total);
    }
    return likelihood / chances.cols;
  }
}
