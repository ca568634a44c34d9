// The shared kernels, for the tests and the benchmark. No entry point imports it.
import { LeastSquares } from "../infer/least-squares";
import { Matrix } from "../memory/matrix";
import { Vector } from "../memory/vector";

export * from "../linalg/index";
export * from "../memory/index";
export { softThreshold } from "../prox/soft-threshold";
export { totalVariationProx } from "../prox/total-variation";

/** Adds each of `toggles` that is no member, and drops each that is. Writes β, and returns the residual's squares. */
export function toggleColumns(beta: Vector, gram: Matrix, withResponse: Vector, squares: f64, toggles: Vector): f64 {
  const fit = new LeastSquares(gram.rows);
  fit.reset(squares);
  for (let k = 0; k < toggles.length; k++) {
    const j = i32(toggles[k]);
    for (let slot = 0; slot < fit.count; slot++) fit.products[slot] = gram.get(j, fit.members[slot]);
    if (fit.slotOf(j) >= 0) fit.drop(fit.slotOf(j));
    else if (fit.weigh(gram.get(j, j), withResponse[j])) fit.add(j);
  }
  for (let slot = 0; slot < fit.count; slot++) beta[fit.members[slot]] = fit.coefficients[slot];
  return fit.residualSquares;
}
