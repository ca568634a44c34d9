import type { Matrix } from "../../core/matrix.js";
import type { Arena } from "../../generated/modules/pie.js";
import type { Score } from "../../run/model.js";
import { leastSquares, meanSquaredError, termLimit } from "./regression.js";
import type { Fit } from "./types.js";

/** The rows to score on: held-out ones for "mse", and the training rows for "bic". */
export interface Holdout {
  criterion: "bic" | "mse";
  x: Matrix;
  y: Matrix;
}

/** The BIC search ends at this many times the terms that can be refitted. */
const WELL_PAST = 2;

export function scorer(arena: Arena, holdout: Holdout): (fit: Fit) => Score {
  const x = arena.matrix(holdout.x);
  const y = holdout.y.data;
  if (holdout.criterion === "mse") return (fit) => ({ score: meanSquaredError(arena, fit, x, y) });
  const n = y.length;
  return (fit) => {
    const count = fit.terms.length;
    const { error } = leastSquares(arena, count < termLimit(n) ? fit : { ...fit, terms: [] }, x, y);
    // A perfect fit keeps a finite score, which still counts its terms.
    const score = n * Math.log(Math.max(error, Number.MIN_VALUE)) + count * Math.log(n);
    return { score, last: count > WELL_PAST * termLimit(n) };
  };
}
