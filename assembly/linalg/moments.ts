// Column means, scales and covariances of a data matrix, all with denominator n.
import { Matrix } from "../memory/matrix";
import { newVector, Vector } from "../memory/vector";
import { multiplyAdd, TRANSPOSE_A, UPPER } from "./product";
import { mirrorUpper } from "./rearrange";
import { axpy, hadamard } from "./vector";

/** The column means. They are summed about the first row, so a constant column's mean is exact. */
export function columnMeans(x: Matrix): Vector {
  const means = newVector(x.cols);
  for (let i = 1; i < x.rows; i++) {
    for (let j = 0; j < x.cols; j++) means[j] += x.get(i, j) - x.get(0, j);
  }
  for (let j = 0; j < x.cols; j++) means[j] = x.get(0, j) + means[j] / x.rows;
  return means;
}

/** Subtracts `means` from every row. */
export function centerColumns(x: Matrix, means: Vector): void {
  for (let i = 0; i < x.rows; i++) axpy(x.row(i), -1, means.data, x.cols);
}

/**
 * Centres the columns, and returns their means. A mean is rounded at the size of the offset, which may dwarf the
 * spread, so what the first pass leaves is removed by a second. Each entry is then right to a rounding of the spread.
 */
export function removeMeans(x: Matrix): Vector {
  const means = columnMeans(x);
  centerColumns(x, means);
  const rest = columnMeans(x);
  centerColumns(x, rest);
  axpy(means.data, 1, rest.data, x.cols);
  return means;
}

/**
 * The standard deviation of each column, with 1 in place of 0. It allows for the error of `means`, by the corrected
 * two-pass algorithm (Chan, Golub and LeVeque 1983).
 */
export function columnScales(x: Matrix, means: Vector): Vector {
  const scales = newVector(x.cols);
  const errors = newVector(x.cols);
  for (let i = 0; i < x.rows; i++) {
    for (let j = 0; j < x.cols; j++) {
      const deviation = x.get(i, j) - means[j];
      scales[j] += deviation * deviation;
      errors[j] += deviation;
    }
  }
  for (let j = 0; j < x.cols; j++) {
    const squares = scales[j] < Infinity ? scales[j] - errors[j] * (errors[j] / x.rows) : scales[j];
    scales[j] = squares > 0 ? sqrt(squares / x.rows) : 1;
  }
  return scales;
}

/** Divides each column by its scale. */
export function divideColumns(x: Matrix, scales: Vector): void {
  for (let i = 0; i < x.rows; i++) {
    for (let j = 0; j < x.cols; j++) x.set(i, j, x.get(i, j) / scales[j]);
  }
}

/** C ← XᵀY / n. With Y the same view as X, C is exactly symmetric and costs half. */
export function crossMoments(c: Matrix, x: Matrix, y: Matrix): void {
  multiplyAdd(c.clear(), 1 / f64(x.rows), x, y, x === y ? TRANSPOSE_A | UPPER : TRANSPOSE_A);
  if (x === y) mirrorUpper(c);
}

/** B ← diag(d) A diag(d), exactly symmetric if A is. B may be A. */
export function scaleBothSides(b: Matrix, a: Matrix, d: Vector): void {
  for (let i = 0; i < a.rows; i++) hadamard(b.row(i), d[i], a.row(i), d.data, a.cols);
}
