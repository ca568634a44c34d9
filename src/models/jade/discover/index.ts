import { checkOptions } from "../../../core/schema.js";
import { workerSource } from "../../../generated/workers/jade.js";
import { Job } from "../../../run/job.js";
import { type DiscoverOptions, discoverOptions } from "../options.js";
import type { Discovery } from "../types.js";
import { makeDesign } from "./design.js";
import { concludeSurveys } from "./findings.js";
import { prepare } from "./prepare.js";
import { survey } from "./survey.js";

/** Finds the regions in which groups of samples differ, at a false discovery rate. */
export async function discover(input: DiscoverOptions): Promise<Discovery> {
  const options = checkOptions(discoverOptions, input, "jade.discover");
  const { groups, maxGap, fdr, seed } = options;
  const job = new Job(options, workerSource);
  const { genome, samples } = prepare(options);
  const design = makeDesign(groups, samples, seed);
  job.expect(genome.tiles.length);
  return concludeSurveys([await job.drive(survey(genome, design, maxGap))], design, fdr);
}
