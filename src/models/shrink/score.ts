import type { Matrix } from "../../core/matrix.js";
import type { Arena } from "../../generated/modules/shrink.js";
import { countNonzeros, type LikelihoodHoldout } from "../precision/score.js";
import type { Problem } from "./problem.js";
import { predictions } from "./regression.js";
import type { Regression } from "./types.js";

interface HeldOutRows {
  criterion: "mse";
  x: Matrix;
  y: Matrix;
}

export type Holdout = LikelihoodHoldout | HeldOutRows;

/** The characteristic's nonzeros. With identity A and B, entries (i, j) and (j, i) are one parameter. */
export function degreesOfFreedom({ cols, data }: Matrix, { a, b }: Problem): number {
  if (a || b) return countNonzeros(data);
  return (countNonzeros(data) + countNonzeros(data.filter((_, k) => k % (cols + 1) === 0))) / 2;
}

/** The mean over the rows and the responses. */
export function meanSquaredError(arena: Arena, fit: Regression, { x, y }: HeldOutRows): number {
  const count = y.data.length;
  return arena.wasm.squaredDistance(arena.vector(predictions(arena, fit, x).data), arena.vector(y.data), count) / count;
}
