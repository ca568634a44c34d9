// Where few columns carry the principal components, the others add only noise to them. Each column's loadings are
// therefore weighted by its chance of carrying them, under the two-groups model of Efron (2008): its sum of squares
// on r components, over its variance off them, is χ² on r degrees, or else that times an unknown factor. If all the
// columns carry a little, their chances are alike and nothing changes.
import { multiply, TRANSPOSE_A } from "../../../linalg/product";
import { hadamard } from "../../../linalg/vector";
import { Matrix, scratchMatrix } from "../../../memory/matrix";
import { newVector, Vector } from "../../../memory/vector";

const EM_STEPS = 30;

/** Each statistic's chance of having the factor, with that and the share that have it found by EM. */
function chancesOf(statistics: Vector, degrees: f64): Vector {
  const chances = newVector(statistics.length);
  let share = 0.5;
  let factor = 2.0;
  for (let step = 0; step < EM_STEPS; step++) {
    const odds = Math.log((1 - share) / share) + 0.5 * degrees * Math.log(factor);
    // One more column in each group keeps the share inside its bounds.
    let count = 1.0;
    let total = factor * degrees;
    for (let f = 0; f < chances.length; f++) {
      chances[f] = 1 / (1 + Math.exp(odds - 0.5 * statistics[f] * (1 - 1 / factor)));
      count += chances[f];
      total += chances[f] * statistics[f];
    }
    share = count / (chances.length + 2);
    factor = max(total / (count * degrees), 1);
  }
  return chances;
}

/** The weighted loadings of x on `scores`, which are orthonormal columns. There is a row for each. */
export function weightedLoadings(x: Matrix, scores: Matrix): Matrix {
  const loadings = scratchMatrix(scores.cols, x.cols);
  const statistics = newVector(x.cols);
  multiply(loadings, scores, x, TRANSPOSE_A);
  for (let f = 0; f < x.cols; f++) {
    let total: f64 = 0;
    let explained: f64 = 0;
    for (let i = 0; i < x.rows; i++) total += x.get(i, f) * x.get(i, f);
    for (let k = 0; k < loadings.rows; k++) explained += loadings.get(k, f) * loadings.get(k, f);
    if (total > 0)
      statistics[f] = (explained / max(total - explained, f64.EPSILON * total)) * (x.rows - 1 - scores.cols);
  }
  const chances = chancesOf(statistics, scores.cols);
  for (let k = 0; k < loadings.rows; k++) hadamard(loadings.row(k), 1, loadings.row(k), chances.data, x.cols);
  return loadings;
}
