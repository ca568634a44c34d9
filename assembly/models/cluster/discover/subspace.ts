// The principal components that stand above the noise, by subspace iteration.
import { cholesky } from "../../../linalg/cholesky";
import { symmetricEigen } from "../../../linalg/eigen";
import { centerColumns, columnMeans, columnScales } from "../../../linalg/moments";
import { multiply, PLAIN, TRANSPOSE_A, TRANSPOSE_B, UPPER } from "../../../linalg/product";
import { transposed } from "../../../linalg/select";
import { quantile, sorted } from "../../../linalg/sort";
import { solveUpperTransposed } from "../../../linalg/triangular";
import { axpy, copy, dot, norm, scale } from "../../../linalg/vector";
import { mark, release } from "../../../memory/arena";
import { Matrix, newMatrix, scratchMatrix } from "../../../memory/matrix";
import { newVector } from "../../../memory/vector";
import { weightedLoadings } from "./loadings";

/** The upper 1% point of the Tracy-Widom law. */
const TRACY_WIDOM = 2.02;
/** One normal value in 2000 is this many standard deviations out. */
const FAR_OUT = 3.5;
/** A sum of squares below this share of the whole is lost in the rounding of the rest. */
const NEGLIGIBLE = 1e-12;

/** What the largest squared singular value of rows × cols of unit noise rarely exceeds (Johnstone 2001). */
function noiseEdge(rows: f64, cols: f64): f64 {
  const edge = sqrt(rows) + sqrt(cols);
  return edge * (edge + TRACY_WIDOM * Math.cbrt(1 / sqrt(rows) + 1 / sqrt(cols)));
}

/** Draws in the entries that are far out in their columns. The second pass measures columns that the first has calmed. */
function tameEntries(x: Matrix): void {
  for (let pass = 0; pass < 2; pass++) {
    const limits = columnScales(x, newVector(x.cols));
    scale(limits.data, FAR_OUT, x.cols);
    for (let i = 0; i < x.rows; i++) {
      for (let f = 0; f < x.cols; f++) if (abs(x.get(i, f)) > limits[f]) x.set(i, f, copysign(limits[f], x.get(i, f)));
    }
  }
}

/** Draws each row in to Tukey's fence of the norms. */
function tameRows(x: Matrix): void {
  const norms = newVector(x.rows);
  for (let i = 0; i < x.rows; i++) norms[i] = norm(x.row(i), x.cols);
  const ascending = sorted(norms);
  const upper = quantile(ascending, 0.75);
  const fence = upper + 1.5 * (upper - quantile(ascending, 0.25));
  for (let i = 0; i < x.rows; i++) if (fence > 0 && norms[i] > fence) scale(x.row(i), fence / norms[i], x.cols);
}

/** Gram-Schmidt, twice over. A row that depends on those before it becomes zero. */
function orthonormalize(basis: Matrix): void {
  for (let k = 0; k < basis.rows; k++) {
    const row = basis.row(k);
    const before = norm(row, basis.cols);
    for (let pass = 0; pass < 2; pass++) {
      for (let j = 0; j < k; j++) axpy(row, -dot(row, basis.row(j), basis.cols), basis.row(j), basis.cols);
    }
    const after = norm(row, basis.cols);
    scale(row, after > NEGLIGIBLE * before ? 1 / after : 0, basis.cols);
  }
}

/** The coordinates of x's rows along the rows of `directions`. */
export function projectRows(x: Matrix, directions: Matrix): Matrix {
  const scores = scratchMatrix(x.rows, directions.rows);
  multiply(scores, x, directions, TRANSPOSE_B);
  return scores;
}

/** Remixes the `directions` that gave `points`, so that those would be uncorrelated and of one spread. It centres them. */
export function sphereDirections(points: Matrix, directions: Matrix): void {
  const scatter = newMatrix(points.cols, points.cols);
  centerColumns(points, columnMeans(points));
  multiply(scatter, points, points, TRANSPOSE_A | UPPER);
  const total = dot(points.data, points.data, points.size);
  for (let f = 0; f < points.cols; f++) scatter.add(f, f, NEGLIGIBLE * total);
  if (!cholesky(scatter)) return;
  solveUpperTransposed(scatter, directions);
  scale(directions.data, sqrt(total / points.cols), directions.size);
}

export class Subspace {
  /** Takes over x, which is centred on its columns' medians, and `basis`, whose rows are random. */
  constructor(
    private readonly x: Matrix,
    private readonly basis: Matrix,
  ) {
    // No outlier may make a component of its own.
    tameRows(x);
    tameEntries(x);
    centerColumns(x, columnMeans(x));
  }

  /** Multiplies the basis by XᵀX. */
  improve(): void {
    const start = mark();
    multiply(this.basis, projectRows(this.x, this.basis), this.x, TRANSPOSE_A);
    orthonormalize(this.basis);
    release(start);
  }

  /**
   * The leading directions as rows, down to the last of the first `most` that is too large to be noise of the size
   * that remains after it. If fewer than `least` are, there are `least`.
   */
  directions(least: i32, most: i32): Matrix {
    const x = this.x;
    const size = this.basis.rows;
    const scores = projectRows(x, this.basis);
    const rotation = newMatrix(size, size);
    const squares = newVector(size);
    multiply(rotation, scores, scores, TRANSPOSE_A | UPPER);
    symmetricEigen(rotation, squares);

    const total = dot(x.data, x.data, x.size);
    let count = min(least, size);
    for (let k = 0, rest = total; k < most; k++) {
      const square = squares[size - 1 - k];
      const rows = f64(x.rows - 1 - k);
      const cols = f64(x.cols - k);
      rest -= square;
      const noise = rest / ((rows - 1) * (cols - 1));
      if (square > NEGLIGIBLE * total && square > noise * noiseEdge(rows, cols)) count = max(count, k + 1);
    }
    const leading = newMatrix(count, size);
    const directions = newMatrix(count, x.cols);
    for (let k = 0; k < count; k++) copy(leading.row(k), rotation.row(size - 1 - k), size);
    if (count > 0) multiply(directions, leading, this.basis, PLAIN);
    return directions;
  }

  /** Moves the directions off the columns that are noise. */
  sharpen(directions: Matrix): void {
    const start = mark();
    const scores = projectRows(directions, this.x);
    orthonormalize(scores);
    orthonormalize(directions.copyFrom(weightedLoadings(this.x, transposed(scores))));
    release(start);
  }
}
