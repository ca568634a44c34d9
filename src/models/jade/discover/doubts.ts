// What was left out of a discovery, and what its error rate does not cover.
import { listed } from "../../../core/listed.js";
import type { Design } from "./design.js";
import type { Survey } from "./survey.js";
import { FEWEST_SITES } from "./windows.js";

/** Every experiment loses some sites. A warning is for one that loses more than this share. */
const LOST = 0.5;

function lostSites({ census: { sites, complete, searched } }: Survey): string[] {
  const uncovered =
    `${sites - complete} of ${sites} sites were left out, because some group has no data there. ` +
    "If that is more than low coverage explains, check that the samples share an assembly and count positions alike.";
  const isolated =
    `${complete - searched} of ${complete} sites were left out, because they lie in runs of fewer than ` +
    `${FEWEST_SITES}. Raise the option maxGap to search them.`;
  return [...(complete < LOST * sites ? [uncovered] : []), ...(searched < LOST * complete ? [isolated] : [])];
}

function weakNull({ hasShared }: Survey, { groups, members }: Design, permuted: boolean): string[] {
  const alone = groups.filter((_, g) => members[g].length === 1);
  if (alone.length === groups.length) {
    const basis = hasShared
      ? "A region is one where these samples differ by more than they usually do"
      : "The null allows for noise from site to site alone, so a region is one where these samples differ";
    return [`Each group has one sample. ${basis}, which need not hold for their groups. Add replicates to test that.`];
  }
  const lone = `A group of one sample (${listed(alone)}) is taken to vary as the others do. Add replicates to check that.`;
  const modelled =
    "There are too few sites or samples for a null from relabelling, so the p-values come from the fitted noise " +
    "model. Give more of the genome, or more samples, for p-values that do not rest on it.";
  return [...(alone.length > 0 ? [lone] : []), ...(permuted ? [] : [modelled])];
}

export function doubts(whole: Survey, design: Design, permuted: boolean): string[] {
  return [...lostSites(whole), ...weakNull(whole, design, permuted)];
}
