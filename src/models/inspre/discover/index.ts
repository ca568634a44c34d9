import { checkOptions } from "../../../core/schema.js";
import { conclude, controlRate, strongestFirst } from "../../../discover/findings.js";
import { workerSource } from "../../../generated/workers/inspre.js";
import { Job } from "../../../run/job.js";
import { type DiscoverOptions, discoverOptions } from "../options.js";
import type { Discovery } from "../types.js";
import { testPairs } from "./pairs.js";
import { prepare } from "./prepare.js";
import { refit } from "./refit.js";

/** Finds the genes that act directly on each other in a screen of knock-downs, at a false discovery rate. */
export async function discover(input: DiscoverOptions): Promise<Discovery> {
  const options = checkOptions(discoverOptions, input, "inspre.discover");
  const { fdr } = options;
  const job = new Job(options, workerSource);
  const screen = await prepare(options, job);
  job.expect(2 * screen.effects.rows + 1);
  const { candidates, tested, instruments } = await job.drive(testPairs(screen, fdr, job));
  const findings = strongestFirst(controlRate(candidates, tested, fdr));
  const fit = await job.drive(refit(screen, findings, instruments));
  return { ...conclude(job, { findings, fit, fdr, tested }), ...screen.reading };
}
