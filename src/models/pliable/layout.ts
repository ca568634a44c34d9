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

const zeros = (rows: number, cols: number): Matrix => ({ rows, cols, data: new Float64Array(rows * cols) });

export function pack({ beta, theta, intercept, theta0 }: Coefficients): Packed {
  const { rows: p, cols: responses } = beta;
  const modifiers = theta0.rows;
  const [coefficients, intercepts] = [zeros(p, responses * (modifiers + 1)), zeros(responses, modifiers + 1)];
  for (let j = 0, at = 0; j < p; j++) {
    for (let d = 0; d < responses; d++) {
      coefficients.data[at++] = beta.data[j * responses + d];
      for (let k = 0; k < modifiers; k++) coefficients.data[at++] = theta[d].data[j * modifiers + k];
    }
  }
  for (let d = 0, at = 0; d < responses; d++) {
    intercepts.data[at++] = intercept[d];
    for (let k = 0; k < modifiers; k++) intercepts.data[at++] = theta0.data[k * responses + d];
  }
  return { coefficients, intercepts };
}

export function unpack({ coefficients, intercepts }: Packed, { x, z, y }: Problem): Coefficients {
  const [p, modifiers, responses] = [x.cols, z.cols, y.cols];
  const [beta, theta0, intercept] = [zeros(p, responses), zeros(modifiers, responses), new Float64Array(responses)];
  const theta = Array.from({ length: responses }, () => zeros(p, modifiers));
  for (let j = 0, at = 0; j < p; j++) {
    for (let d = 0; d < responses; d++) {
      beta.data[j * responses + d] = coefficients.data[at++];
      for (let k = 0; k < modifiers; k++) theta[d].data[j * modifiers + k] = coefficients.data[at++];
    }
  }
  for (let d = 0, at = 0; d < responses; d++) {
    intercept[d] = intercepts.data[at++];
    for (let k = 0; k < modifiers; k++) theta0.data[k * responses + d] = intercepts.data[at++];
  }
  return {
    beta: withNames(beta, x.colNames, y.colNames),
    theta: theta.map((each) => withNames(each, x.colNames, z.colNames)),
    intercept,
    theta0: withNames(theta0, z.colNames, y.colNames),
  };
}
