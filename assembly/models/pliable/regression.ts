import { multiply, PLAIN } from "../../linalg/product";
import { axpy, dot } from "../../linalg/vector";
import { Matrix, newMatrix } from "../../memory/matrix";

/** Ŷ, from coefficients laid out as the problem's and its D × m `intercepts`. */
export function pliablePredict(x: Matrix, z: Matrix, coefficients: Matrix, intercepts: Matrix): Matrix {
  const m = intercepts.cols;
  const predictions = newMatrix(x.rows, intercepts.rows);
  // Row i's response d is [1, zᵢ] times block d of row i of this.
  const local = newMatrix(x.rows, intercepts.size);
  multiply(local, x, coefficients, PLAIN);
  for (let i = 0; i < x.rows; i++) {
    axpy(local.row(i), 1, intercepts.data, local.cols);
    for (let d = 0; d < intercepts.rows; d++) {
      predictions.set(i, d, local.get(i, d * m) + dot(local.at(i, d * m + 1), z.row(i), z.cols));
    }
  }
  return predictions;
}
