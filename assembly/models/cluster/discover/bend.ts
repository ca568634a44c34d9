// Whether a group is an arc. Arcs of one curve crowd where they turn from a straight axis, and so look apart on it.
import { fisherTail } from "../../../infer/tails";
import { centerColumns, columnMeans } from "../../../linalg/moments";
import { axpy, dot, entry, hadamard, norm, scale } from "../../../linalg/vector";
import { Matrix, newMatrix } from "../../../memory/matrix";
import { newVector, Vector } from "../../../memory/vector";

const LEVEL = 0.01;
/** An arc is much longer than it is wide, so a few steps of the power method find its axis. */
const POWER_STEPS = 6;
/** A bend of less than half the group's thickness is a lopsided shape, and no arc. This compares their squares. */
const LEAST_BEND = 0.25;

/** Takes out of `values` their part along the first `count` rows of `basis`. */
function removeFit(values: usize, basis: Matrix, count: i32): void {
  for (let k = 0; k < count; k++) axpy(values, -dot(values, basis.row(k), basis.cols), basis.row(k), basis.cols);
}

/** The orthonormal polynomials of degrees 0, 1 and 2 in some places. */
function polynomials(places: usize, n: i32): Matrix {
  const basis = newMatrix(3, n);
  for (let i = 0; i < n; i++) basis.set(0, i, 1 / sqrt(f64(n)));
  for (let k = 1; k < 3; k++) {
    hadamard(basis.row(k), 1, basis.row(k - 1), places, n);
    removeFit(basis.row(k), basis, k);
    scale(basis.row(k), 1 / norm(basis.row(k), n), n);
  }
  return basis;
}

/** The rows' places along the direction in which they covary with `weights`. */
function placesAlong(x: Matrix, weights: usize): Vector {
  const direction = newVector(x.cols);
  const places = newVector(x.rows);
  for (let i = 0; i < x.rows; i++) axpy(direction.data, entry(weights, i), x.row(i), x.cols);
  scale(direction.data, 1 / norm(direction.data, x.cols), x.cols);
  for (let i = 0; i < x.rows; i++) places[i] = dot(x.row(i), direction.data, x.cols);
  return places;
}

/** Whether the rows follow a parabola along their longest axis. Those of a normal group follow a line. It centres x. */
export function isBent(x: Matrix): bool {
  const n = x.rows;
  if (x.cols === 1 || n <= 3) return false;
  centerColumns(x, columnMeans(x));
  let along = newVector(n);
  let furthest = 0;
  for (let i = 1; i < n; i++) if (norm(x.row(i), x.cols) > norm(x.row(furthest), x.cols)) furthest = i;
  along[furthest] = 1;
  for (let step = 0; step < POWER_STEPS; step++) along = placesAlong(x, along.data);
  const basis = polynomials(along.data, n);
  const across = placesAlong(x, basis.row(2));
  const explained = dot(across.data, basis.row(2), n) ** 2;
  removeFit(across.data, basis, 3);
  const ratio = explained / dot(across.data, across.data, n);
  return ratio > LEAST_BEND && fisherTail((ratio * (n - 3)) / (x.cols - 1), x.cols - 1, n - 3) < LEVEL;
}
