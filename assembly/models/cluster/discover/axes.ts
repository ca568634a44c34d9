// Places on a line for the rows of two groups, with the first group's to the left.
import { cholesky } from "../../../linalg/cholesky";
import { multiply, TRANSPOSE_A, UPPER } from "../../../linalg/product";
import { solveUpperTransposedVector } from "../../../linalg/triangular";
import { axpy, combine, dot, squaredDistance, sum } from "../../../linalg/vector";
import { Matrix, newMatrix } from "../../../memory/matrix";
import { Indices, newVector, Vector } from "../../../memory/vector";
import { meansOf } from "./means";

/** The straight axis leans to the line between the means, as if each dimension had this many more rows, in a sphere. */
const PRIOR_ROWS: f64 = 4;
/** A row's distance from a group is that from this many of its rows. */
export const NEAREST = 8;

/**
 * On Fisher's discriminant, less each row's own pull on that axis, which in many dimensions would open a gap
 * between any two groups. It overwrites x.
 */
export function straightPlaces(x: Matrix, sides: Indices): Vector {
  const d = x.cols;
  const groups = meansOf(x, sides, 2);
  const means = groups.sums;
  const scatter = newMatrix(d, d);
  const axis = newVector(d);
  const places = newVector(x.rows);
  for (let k = 0; k < x.rows; k++) axpy(x.row(k), -1, means.row(sides[k]), d);
  combine(axis.data, 1, means.row(1), -1, means.row(0), d);
  multiply(scatter, x, x, TRANSPOSE_A | UPPER);
  const ridge = (PRIOR_ROWS * dot(x.data, x.data, x.size)) / x.rows + f64.EPSILON * dot(axis.data, axis.data, d);
  for (let f = 0; f < d; f++) scatter.add(f, f, ridge);
  if (!cholesky(scatter)) return places;
  solveUpperTransposedVector(scatter, axis.data);
  const distance = dot(axis.data, axis.data, d);
  for (let k = 0; k < x.rows; k++) {
    solveUpperTransposedVector(scatter, x.row(k));
    const along = dot(x.row(k), axis.data, d);
    const pull = (dot(x.row(k), x.row(k), d) - (along * along) / distance) / groups.sizes[sides[k]];
    places[k] = sides[k] ? distance + along - pull : along + pull;
  }
  return places;
}

/** Puts `square` among the `NEAREST` ascending ones in a row of `lists`, if it is less than the last. */
function offer(lists: Matrix, row: i32, square: f64): void {
  let slot = NEAREST - 1;
  if (square >= lists.get(row, slot)) return;
  for (; slot > 0 && lists.get(row, slot - 1) > square; slot--) lists.set(row, slot, lists.get(row, slot - 1));
  lists.set(row, slot, square);
}

/** Across a border of any shape: the distance from the first group, less that from the second. Each has over `NEAREST` rows. */
export function curvedPlaces(x: Matrix, sides: Indices): Vector {
  const lists = Matrix.over(newVector(2 * x.rows * NEAREST).fill(Infinity), 2 * x.rows, NEAREST);
  const places = newVector(x.rows);
  for (let i = 0; i < x.rows; i++) {
    for (let j = 0; j < i; j++) {
      const square = squaredDistance(x.row(i), x.row(j), x.cols);
      offer(lists, 2 * i + sides[j], square);
      offer(lists, 2 * j + sides[i], square);
    }
  }
  for (let i = 0; i < x.rows; i++)
    places[i] = sqrt(sum(lists.row(2 * i), NEAREST)) - sqrt(sum(lists.row(2 * i + 1), NEAREST));
  return places;
}
