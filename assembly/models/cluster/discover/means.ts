// k-means, from the seeds of Arthur and Vassilvitskii (2007).
import { multiplyAdd, PLAIN } from "../../../linalg/product";
import { transposed } from "../../../linalg/select";
import { ThinSvd } from "../../../linalg/thin-svd";
import { copy, scale, squaredDistance, sum } from "../../../linalg/vector";
import { mark, release } from "../../../memory/arena";
import { Matrix, newMatrix } from "../../../memory/matrix";
import { Indices, newIndices, newVector, Vector } from "../../../memory/vector";
import { nearestCenters } from "../labels";
import { Partition } from "../partition";

/** The mean of each cluster's rows, and its size. Those of an empty cluster are zero. */
export function meansOf(x: Matrix, labels: Indices, count: i32): Partition {
  const clusters = new Partition(labels, count, x.cols).tally(x, count);
  for (let c = 0; c < count; c++) scale(clusters.sums.row(c), 1 / max(clusters.sizes[c], 1), x.cols);
  return clusters;
}

/** Picks a row for each of the uniform `draws`, with chances as the squared distances from those before. Labels by them. */
export function seedCenters(x: Matrix, draws: Vector): Indices {
  const centers = newMatrix(draws.length, x.cols);
  const squares = newVector(x.rows).fill(1);
  for (let c = 0; c < centers.rows; c++) {
    let chosen = 0;
    for (let left = draws[c] * sum(squares.data, x.rows); chosen < x.rows - 1 && left >= squares[chosen]; chosen++)
      left -= squares[chosen];
    copy(centers.row(c), x.row(chosen), x.cols);
    for (let i = 0; i < x.rows; i++) {
      const square = squaredDistance(x.row(i), centers.row(c), x.cols);
      if (c === 0 || square < squares[i]) squares[i] = square;
    }
  }
  return nearestCenters(x, centers);
}

/** One of Lloyd's iterations, unless it would empty a cluster. Returns the number of rows that moved. */
export function lloyd(x: Matrix, labels: Indices, count: i32): i32 {
  const start = mark();
  const nearest = nearestCenters(x, meansOf(x, labels, count).sums);
  const sizes = newIndices(count);
  let moved = 0;
  for (let i = 0; i < x.rows; i++) {
    moved += i32(nearest[i] !== labels[i]);
    sizes[nearest[i]] += 1;
  }
  for (let c = 0; c < count; c++) if (sizes[c] === 0) moved = 0;
  if (moved > 0) labels.copyFrom(nearest);
  release(start);
  return moved;
}

export function withinSquares(x: Matrix, labels: Indices, count: i32): f64 {
  const start = mark();
  const means = meansOf(x, labels, count).sums;
  let total: f64 = 0;
  for (let i = 0; i < x.rows; i++) total += squaredDistance(x.row(i), means.row(labels[i]), x.cols);
  release(start);
  return total;
}

/** Gives independent standard `normals` the covariance of the centred x. */
export function correlateLike(normals: Matrix, x: Matrix): Matrix {
  const root = new ThinSvd(transposed(x)).root;
  const result = newMatrix(normals.rows, x.cols);
  multiplyAdd(result, 1 / sqrt(f64(x.rows)), normals.block(0, 0, normals.rows, root.rows), root, PLAIN);
  return result;
}
