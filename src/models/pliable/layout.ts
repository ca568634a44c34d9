// A fit's coefficients as the caller sees them, and as WASM holds them: a row for each predictor, made
// of a block (β, θ₁ … θ_K) for each response. The intercepts are one more such row.
import { type Matrix, withNames } from "../../core/matrix.js";
import type { Problem } from "./problem.js";
import type { Fit } from "./types.js";

export type Coefficients = Pick<Fit, "beta" | "theta" | "intercept" | "theta0">;

export interface Packed {
  coefficients: Matrix;
  /** Responses × (1 + modifiers). */
  intercepts: Matrix;
}

function tabulate(rows: number, cols: number, entry: (i: number, j: number) => number): Matrix {
  const data = new Float64Array(rows * cols);
  for (let i = 0; i < rows; i++) for (let j = 0; j < cols; j++) data[i * cols + j] = entry(i, j);
  return { rows, cols, data };
}

export function pack({ beta, theta, intercept, theta0 }: Coefficients): Packed {
  const { rows: p, cols: responses } = beta;
  const m = theta0.rows + 1;
  const coefficients = tabulate(p, responses * m, (j, position) => {
    const d = Math.floor(position / m);
    const k = position - d * m;
    return k === 0 ? beta.data[j * responses + d] : theta[d].data[j * (m - 1) + k - 1];
  });
  const intercepts = tabulate(responses, m, (d, k) => (k === 0 ? intercept[d] : theta0.data[(k - 1) * responses + d]));
  return { coefficients, intercepts };
}

export function unpack({ coefficients, intercepts }: Packed, { x, z, y }: Problem): Coefficients {
  const { rows: p, cols: size, data } = coefficients;
  const { rows: responses, cols: m } = intercepts;
  const beta = tabulate(p, responses, (j, d) => data[j * size + d * m]);
  const theta = (d: number): Matrix => tabulate(p, m - 1, (j, k) => data[j * size + d * m + k + 1]);
  const theta0 = tabulate(m - 1, responses, (k, d) => intercepts.data[d * m + k + 1]);
  return {
    beta: withNames(beta, x.colNames, y.colNames),
    theta: Array.from({ length: responses }, (_, d) => withNames(theta(d), x.colNames, z.colNames)),
    intercept: Float64Array.from({ length: responses }, (_, d) => intercepts.data[d * m]),
    theta0: withNames(theta0, z.colNames, y.colNames),
  };
}
