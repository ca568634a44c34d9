// A fit as a regression: its predictions, and its least-squares refit.
import type { Arena } from "../../generated/modules/pie.js";
import type { Pointer } from "../../wasm/pointer.js";
import { makeTerm, tableOf } from "./terms.js";
import type { Fit, Refit } from "./types.js";

export type Predictor = Pick<Fit, "terms" | "intercept" | "beta" | "means" | "scales">;

function onScaleOf(arena: Arena, { means, scales }: Predictor, x: Pointer<"Matrix">): Pointer<"PieRows"> {
  return arena.wasm.pieRows(x, arena.vector(means), scales ? arena.vector(scales) : 0);
}

/** y + weight · (the predictions at x). */
export function addPredictions(
  arena: Arena,
  fit: Predictor,
  x: Pointer<"Matrix">,
  y: Float64Array,
  weight: number,
): Pointer<"Vector"> {
  const total = arena.vector(y);
  const values = arena.viewVector(total);
  for (let i = 0; i < values.length; i++) values[i] += weight * fit.intercept;
  const terms = arena.matrix(tableOf(fit.terms));
  arena.wasm.pieAddPrediction(onScaleOf(arena, fit, x), total, weight, arena.vector(fit.beta), terms);
  return total;
}

export function meanSquaredError(arena: Arena, fit: Predictor, x: Pointer<"Matrix">, y: Float64Array): number {
  const residual = addPredictions(arena, fit, x, y, -1);
  return arena.wasm.dot(residual, residual, y.length) / y.length;
}

/** Least squares is trusted with fewer terms than this, given n rows. */
export function termLimit(n: number): number {
  return n / Math.log(n);
}

/** Regresses what the main effects leave of y on an intercept and the fit's products. `error` is RSS/n. */
export function leastSquares(arena: Arena, fit: Fit, x: Pointer<"Matrix">, y: Float64Array): Refit & { error: number } {
  const { wasm } = arena;
  const residual = addPredictions(arena, { ...fit, terms: [] }, x, y, -1);
  const found = arena.readVector(wasm.pieRefit(onScaleOf(arena, fit, x), residual, arena.matrix(tableOf(fit.terms))));
  return {
    terms: fit.terms.map(({ i, j }, a) => makeTerm(i, j, found[a + 1], fit.colNames)),
    intercept: fit.intercept + found[0],
    error: wasm.dot(residual, residual, y.length) / y.length,
  };
}
