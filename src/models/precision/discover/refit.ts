import { runOnce } from "../../../run/model.js";
import type { Steps } from "../../../run/steps.js";
import { sampleOfCorrelations } from "../correlations.js";
import { precisionModel } from "../model.js";
import type { Finding, Fit } from "../types.js";
import type { Prepared } from "./prepare.js";

/** The maximum likelihood Ω whose other entries are zero. A constant stands alone in it, with variance 1. */
export function refit(data: Prepared, findings: readonly Finding[], standardize: boolean): Steps<Fit> {
  const fitted = data.ranks ?? data;
  const p = fitted.r.rows;
  const r = { ...fitted.r, data: fitted.r.data.slice() };
  const weights = new Float64Array(p * p).fill(Infinity);
  for (let j = 0; j < p; j++) [r.data[j * p + j], weights[j * p + j]] = [1, 0];
  for (const { i, j } of findings) weights[i * p + j] = weights[j * p + i] = 0;
  const sample = sampleOfCorrelations({ ...fitted, r }, standardize);
  const problem = {
    ...sample,
    semidefinite: sample.semidefinite && data.variables !== undefined,
    penalizeDiagonal: false,
    penaltyWeights: { rows: p, cols: p, data: weights },
  };
  return runOnce(precisionModel, problem, { lambda: 0, alpha: 1 });
}
