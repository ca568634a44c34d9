import { checkOptions } from "../../../core/schema.js";
import { conclude } from "../../../discover/findings.js";
import { findProducts } from "../../../discover/products/index.js";
import { workerSource } from "../../../generated/workers/pliable.js";
import { coded, prepareRegressors } from "../../../prepare/regressors.js";
import { Job } from "../../../run/job.js";
import { type DiscoverOptions, discoverOptions } from "../options.js";
import { checkData, problemOfRows } from "../problem.js";
import { relativesIn } from "../tree.js";
import type { Discovery, Finding } from "../types.js";
import { refit } from "./refit.js";

/** Finds the predictors of each response, and the modifiers that change their effects, at a false discovery rate. */
export async function discover(input: DiscoverOptions): Promise<Discovery> {
  const { options, coding, warnings } = prepareRegressors(checkOptions(discoverOptions, input, "pliable.discover"));
  const { x, y, fdr } = options;
  const problem = problemOfRows(checkData({ ...options, standardize: false }), options);
  const job = new Job(options, workerSource);
  job.warn(...warnings);
  const found = await findProducts({ ...problem, ...coding }, relativesIn(problem.tree, y.cols), fdr, job);
  const { variables, responses, tested, lines } = found;
  const findings = found.terms.map(
    ({ response, a, b, estimate, standardError, pValue, qValue, standardized }): Finding => {
      const names = [responses[response].name, ...(b ? [a, b] : [a]).map((j) => variables[j].name)];
      const modifier = b ? b - 1 - x.cols : null;
      return { response, predictor: a - 1, modifier, names, estimate, standardError, pValue, qValue, standardized };
    },
  );
  const fit = coded(refit(found, problem), coding);
  return { ...conclude(job, { findings, fit, fdr, tested }), ...(lines && { strongest: lines }) };
}
