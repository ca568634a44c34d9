import type { Matrix } from "../../core/matrix.js";
import { headedBy, INTERCEPT, isMatrix, isVector, type Kind, matrixTable, nameAt, optional } from "../../io/kind.js";
import type { ResultTable, Value } from "../../io/table/write.js";
import type { Fit } from "../../models/shrink/types.js";

function nonzeros({ cols, data, rowNames, colNames }: Matrix): ResultTable {
  const rows: Value[][] = [];
  for (const [k, value] of data.entries()) {
    if (value !== 0) rows.push([nameAt(rowNames, Math.floor(k / cols)), nameAt(colNames, k % cols), value]);
  }
  return { columns: ["row", "column", "value"], rows };
}

function regression(coefficients: Matrix, intercept: Float64Array): ResultTable {
  const { columns, rows } = matrixTable(coefficients, "y");
  const terms = [INTERCEPT, ...rows.map((_, j) => nameAt(coefficients.rowNames, j))];
  return headedBy("term", terms, { columns, rows: [Array.from(intercept), ...rows] });
}

export const results: Kind<Fit> = {
  penalties: ["lambda", "alpha"],
  fields: {
    precision: isMatrix,
    covariance: isMatrix,
    characteristic: isMatrix,
    coefficients: optional(isMatrix),
    intercept: optional(isVector),
  },
  sizes: ({ precision, coefficients, intercept }) => [
    [precision.rows, precision.cols, coefficients?.rows ?? precision.rows],
    [coefficients?.cols ?? 0, intercept?.length ?? 0],
  ],
  table: ({ coefficients, intercept, characteristic }) =>
    coefficients && intercept ? regression(coefficients, intercept) : nonzeros(characteristic),
};
