import { isObject } from "../../../core/convert.js";
import { checkOptions } from "../../../core/schema.js";
import { conclude } from "../../../discover/findings.js";
import { findProducts } from "../../../discover/products/index.js";
import { workerSource } from "../../../generated/workers/pie.js";
import { coded, prepareRegressors } from "../../../prepare/regressors.js";
import { Job } from "../../../run/job.js";
import { unused } from "../../../run/unused.js";
import { type DiscoverOptions, discoverOptions } from "../options.js";
import { checkData } from "../problem.js";
import type { Discovery, Finding } from "../types.js";
import { refit } from "./refit.js";

/** A response that is given as a column of a table has that column's name. */
function responseName(y: unknown): string {
  return isObject(y) && Array.isArray(y.colNames) && y.colNames.length === 1 ? String(y.colNames[0]) : "y";
}

/** Finds the predictors that act on y, and the pairs of them that act together, at a false discovery rate. */
export async function discover(input: DiscoverOptions): Promise<Discovery> {
  const { options, coding, warnings } = prepareRegressors(checkOptions(discoverOptions, input, "pie.discover"));
  const { x, fdr, standardize } = options;
  const { y } = checkData({ ...options, standardize: false });
  const data = { x, y: { ...y, colNames: [responseName(input.y)] }, ...coding };
  const job = new Job(options, workerSource);
  job.warn(...warnings, ...unused(input, "on discover, which always tests the main effects", "mainEffects"));
  const found = await findProducts(data, [[]], fdr, job);
  const { variables, tested, lines } = found;
  const findings = found.terms.map(({ a, b, estimate, standardError, pValue, qValue, standardized }): Finding => {
    const names = (b ? [a, b] : [a]).map((j) => variables[j].name);
    return { i: a - 1, j: b ? b - 1 : null, names, estimate, standardError, pValue, qValue, standardized };
  });
  const fit = coded(refit(found, x.colNames, standardize), coding);
  return { ...conclude(job, { findings, fit, fdr, tested }), ...(lines && { strongest: lines }) };
}
