import type { Matrix } from "../../core/matrix.js";
import type { Arena } from "../../generated/modules/pie.js";
import type { Score } from "../../run/model.js";
import { leastSquares, meanSquaredError, termLimit } from "./regression.js";
import type { Fit, Term } from "./types.js";

/** The rows to score on: held-out ones for "mse", and the training rows for "bic". */
export interface Holdout {
  criterion: "bic" | "mse";
  x: Matrix;
  y: Matrix;
}

export interface Scored extends Score {
  /** The BIC's fits are of all the data. One that is the best so far comes back, and need not be made again. */
  fit?: Fit;
}

/** The BIC search ends at this many times the terms that can be refitted. */
const WELL_PAST = 2;

const samePairs = (a: readonly Term[], b: readonly Term[]): boolean =>
  a.length === b.length && a.every(({ i, j }, k) => i === b[k].i && j === b[k].j);

export function scorer(arena: Arena, holdout: Holdout): (fit: Fit) => Scored {
  const x = arena.matrix(holdout.x);
  const y = holdout.y.data;
  if (holdout.criterion === "mse") return (fit) => ({ score: meanSquaredError(arena, fit, x, y) });
  const n = y.length;
  // Fits with the same terms have the same refit. They get the very same score, so that rounding breaks no tie.
  let known: { terms: Term[]; error: number } | undefined;
  let least = Infinity;
  return (fit) => {
    const count = fit.terms.length;
    const terms = count < termLimit(n) ? fit.terms : [];
    if (!known || !samePairs(terms, known.terms))
      known = { terms, error: leastSquares(arena, { ...fit, terms }, x, y).error };
    // A perfect fit keeps a finite score, which still counts its terms.
    const score = n * Math.log(Math.max(known.error, Number.MIN_VALUE)) + count * Math.log(n);
    const leads = score < least;
    if (leads) least = score;
    return { score, last: count > WELL_PAST * termLimit(n), ...(leads && { fit }) };
  };
}
