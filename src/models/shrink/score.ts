import type { Matrix } from "../../core/matrix.js";
import type { Arena } from "../../wasm/arena.js";
import type { LikelihoodHoldout } from "../precision/score.js";
import { predictions } from "./regression.js";
import type { Regression } from "./types.js";

interface HeldOutRows {
  criterion: "mse";
  x: Matrix;
  y: Matrix;
}

export type Holdout = LikelihoodHoldout | HeldOutRows;

/** The mean over the rows and the responses. */
export function meanSquaredError(arena: Arena, fit: Regression, { x, y }: HeldOutRows): number {
  const count = y.data.length;
  return arena.wasm.squaredDistance(arena.vector(predictions(arena, fit, x).data), arena.vector(y.data), count) / count;
}
