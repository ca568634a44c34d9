import type { Matrix } from "../../core/matrix.js";
import type { Arena } from "../../generated/modules/pliable.js";
import type { Score } from "../../run/model.js";
import { predictions } from "./regression.js";
import type { Fit } from "./types.js";

export type Holdout = Record<"x" | "z" | "y", Matrix>;

/** The mean squared error over the held-out rows and all the responses. */
export function scorer(arena: Arena, { x, z, y }: Holdout): (fit: Fit) => Score {
  const observed = arena.vector(y.data);
  const count = y.data.length;
  return (fit) => ({
    score: arena.wasm.squaredDistance(arena.entries(predictions(arena, fit, x, z)), observed, count) / count,
  });
}
