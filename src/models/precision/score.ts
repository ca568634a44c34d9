import type { Matrix } from "../../core/matrix.js";
import type { Arena } from "../../generated/modules/precision.js";
import type { Sample } from "./sample.js";
import type { Fit } from "./types.js";

/** Held-out rows, as their number and their second moments about the training means. */
export interface LikelihoodHoldout {
  criterion: "loglik" | "penloglik" | "aic" | "bic";
  covariance: Matrix;
  size: number;
}

export type Holdout = LikelihoodHoldout | { criterion: "ebic"; gamma: number };

/** As much of a fit as a score needs. */
export type Trial = Omit<Fit, "covariance">;

export function countNonzeros(values: Float64Array): number {
  let count = 0;
  for (let k = 0; k < values.length; k++) if (values[k] !== 0) count++;
  return count;
}

/** The nonzeros above the diagonal. */
export function countEdges({ rows, data }: Matrix): number {
  return (countNonzeros(data) - rows) / 2;
}

/** Scores fits to `training` by their likelihood on held-out rows. `df` counts a fit's free parameters. */
export function likelihoodScorer<F extends Trial>(
  arena: Arena,
  { criterion, covariance, size }: LikelihoodHoldout,
  training: Sample,
  df: (fit: F) => number,
): (fit: F) => number {
  const { wasm } = arena;
  const entries = covariance.data.length;
  // The held-out loss is the training loss plus tr((Sᵥ − S)Ω), which spares a determinant.
  const shift = arena.vector(covariance.data);
  arena.scoped(() => wasm.axpy(shift, -1, arena.vector(training.s.data), entries));
  return (fit) => {
    const loss = (-2 * Number(fit.logLikelihood)) / Number(training.size);
    const deviance = (size / 2) * (loss + wasm.dot(shift, arena.vector(fit.precision.data), entries));
    if (criterion === "loglik") return deviance;
    if (criterion === "penloglik") return deviance + (fit.objective - loss);
    return deviance + df(fit) * (criterion === "aic" ? 1 : Math.log(size) / 2);
  };
}

/** −2 log L + E (log n + 4γ log p) for E edges (Foygel and Drton 2010). */
export function extendedBic(fit: Trial, size: number, gamma: number): number {
  const charge = Math.log(size) + 4 * gamma * Math.log(fit.precision.rows);
  return -2 * Number(fit.logLikelihood) + countEdges(fit.precision) * charge;
}
