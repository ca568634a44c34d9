// The surveys of a genome → its regions, with p-values from their pooled null.
import { controlRate } from "../../../discover/findings.js";
import { jadeDiscoverWasm } from "../../../generated/modules/jade-discover.js";
import { withArena } from "../../../wasm/arena.js";
import type { Discovery, Finding } from "../types.js";
import type { Design } from "./design.js";
import { doubts } from "./doubts.js";
import { comparePlaces, strongestProfiles } from "./profiles.js";
import type { Nominee, Survey } from "./survey.js";

/** Neighbours in the order of the means are parted beyond this many standard errors: 1% of equal ones are. */
const PARTING = 2.58;

function pool(surveys: readonly Survey[]): Survey {
  const add = (count: (survey: Survey) => number): number => surveys.reduce((sum, each) => sum + count(each), 0);
  const [{ histogram, intervals, hasShared }] = surveys;
  return {
    nominees: surveys.flatMap(({ nominees }) => nominees).sort(comparePlaces),
    histogram: histogram.map((_, bin) => add((each) => each.histogram[bin])),
    intervals: intervals.map((_, scale) => add((each) => each.intervals[scale])),
    census: {
      sites: add(({ census }) => census.sites),
      complete: add(({ census }) => census.complete),
      searched: add(({ census }) => census.searched),
    },
    profiles: strongestProfiles(surveys.flatMap(({ profiles }) => profiles)),
    hasShared,
  };
}

/** For each nominee, the false ones that are expected to score as highly. */
function expectedFalse(whole: Survey, { groups, relabellings }: Design): { expected: Float64Array; permuted: boolean } {
  return withArena(jadeDiscoverWasm, (arena) => {
    const { wasm } = arena;
    const scores = arena.vector(whole.nominees.map(({ score }) => score));
    const permuted = wasm.expectedByDraws(arena.indices(whole.histogram), relabellings.length, scores);
    const expected = permuted || wasm.expectedByModel(arena.indices(whole.intervals), groups.length, scores);
    return { expected: arena.readVector(expected), permuted: permuted !== 0 };
  });
}

/** The groups in the order of their means, cut at the clearest step and at every other clear one. */
function partitionOf(ascending: readonly number[], { means, errors }: Nominee): number[][] {
  const steps = ascending.slice(1).map((g, k) => {
    const below = ascending[k];
    return (means[g] - means[below]) / Math.hypot(errors[g], errors[below]);
  });
  const threshold = Math.min(PARTING, Math.max(...steps));
  const sets = [[ascending[0]]];
  for (const [k, step] of steps.entries()) {
    if (step >= threshold) sets.push([]);
    sets[sets.length - 1].push(ascending[k + 1]);
  }
  return sets.map((set) => set.sort((a, b) => a - b)).sort((a, b) => a[0] - b[0]);
}

function describe({ nominee, pValue, qValue }: { nominee: Nominee; pValue: number; qValue: number }): Finding {
  const { chromosome, start, end, sites, means, errors } = nominee;
  const ascending = [...means.keys()].sort((a, b) => means[a] - means[b]);
  const [from, to] = means.length === 2 ? [0, 1] : [ascending[0], ascending[means.length - 1]];
  const [estimate, standardError] = [means[to] - means[from], Math.hypot(errors[from], errors[to])];
  const partition = partitionOf(ascending, nominee);
  return { chromosome, start, end, sites, means, partition, estimate, standardError, pValue, qValue };
}

/** The same result, to the last bit, however the genome was shared out among the surveys. */
export function concludeSurveys(surveys: readonly Survey[], design: Design, fdr: number): Discovery {
  const whole = pool(surveys);
  const tested = whole.nominees.length;
  const { expected, permuted } = expectedFalse(whole, design);
  const candidates = whole.nominees
    .map((nominee, k) => ({ nominee, pValue: Math.min(expected[k] / tested, 1) }))
    .filter(({ pValue }) => pValue <= fdr);
  const findings = controlRate(candidates, tested, fdr).map(describe);
  return {
    findings,
    fdr,
    tested,
    groups: design.groups,
    members: design.members,
    sites: whole.census.searched,
    // A q-value never rises with the score, so the strongest nominees are the findings.
    profiles: whole.profiles.slice(0, findings.length).map(({ profile }) => profile),
    warnings: doubts(whole, design, permuted),
  };
}
