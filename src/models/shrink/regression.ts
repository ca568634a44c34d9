// The regression that a precision matrix implies: β = ΩΣxy.

import { type Matrix, withNames } from "../../core/matrix.js";
import type { Arena } from "../../generated/modules/shrink.js";
import type { Problem, Responses } from "./problem.js";
import type { Fit, Regression } from "./types.js";

/** base + sign · left · right, where `base` is one row for all, or zero. */
function addProduct(arena: Arena, base: Float64Array | undefined, sign: number, left: Matrix, right: Matrix): Matrix {
  return arena.scoped(() => {
    const result = arena.wasm.newMatrix(left.rows, right.cols);
    const { data } = arena.viewMatrix(result);
    for (let at = 0; base && at < data.length; at += right.cols) data.set(base, at);
    arena.wasm.multiplyAdd(result, sign, arena.matrix(left), arena.matrix(right), 0);
    return arena.readMatrix(result);
  });
}

export function regressionOf(
  arena: Arena,
  { precision, characteristic }: Pick<Fit, "precision" | "characteristic">,
  { c, means = new Float64Array(), scales }: Problem,
  responses: Responses,
): Regression {
  const { rows, cols, rowNames, colNames } = responses.cross;
  const beta = addProduct(arena, undefined, 1, precision, responses.cross);
  for (let i = 0; i < rows; i++) {
    for (let j = 0, k = i * characteristic.cols; j < cols; j++, k++) {
      if (responses.penalized && characteristic.data[k] === 0) beta.data[i * cols + j] = c?.data[k] ?? 0;
      if (scales) beta.data[i * cols + j] /= scales[i];
    }
  }
  const intercept = addProduct(arena, responses.means, -1, { rows: 1, cols: rows, data: means }, beta).data;
  return { coefficients: withNames(beta, rowNames, colNames), intercept };
}

export function predictions(arena: Arena, { coefficients, intercept }: Regression, x: Matrix): Matrix {
  return withNames(addProduct(arena, intercept, 1, x, coefficients), x.rowNames, coefficients.colNames);
}
