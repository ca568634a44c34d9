import { checkOptions } from "../../../core/schema.js";
import { conclude, controlRate, strongestFirst } from "../../../discover/findings.js";
import { workerSource } from "../../../generated/workers/precision.js";
import { Job } from "../../../run/job.js";
import { type DiscoverOptions, discoverOptions } from "../options.js";
import type { Discovery } from "../types.js";
import { testPairs } from "./pairs.js";
import { prepare } from "./prepare.js";
import { refit } from "./refit.js";

/** Finds the pairs of variables that depend on each other given all the rest, at a false discovery rate. */
export async function discover(input: DiscoverOptions): Promise<Discovery> {
  const options = checkOptions(discoverOptions, input, "precision.discover");
  const { fdr, standardize } = options;
  const job = new Job(options, workerSource);
  const data = prepare(options, job);
  job.expect(2 * data.r.rows + 1);
  const { candidates, tested } = await job.drive(testPairs(data, fdr, job));
  const findings = strongestFirst(controlRate(candidates, tested, fdr));
  const fit = await job.drive(refit(data, findings, standardize));
  return conclude(job, { findings, fit, fdr, tested });
}
