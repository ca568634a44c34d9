// The data around the strongest regions, which a result keeps so that it can be drawn without its files.
import { selectRows } from "../../../core/matrix.js";
import type { Profile } from "../types.js";
import { compareChromosomes } from "./genome.js";
import type { Window } from "./windows.js";

const KEPT = 6;
/** A profile reaches this many sites beyond each end, or as many as the region has. */
const FLANK = 10;
/** It takes no site that lies more than this many of the region's widths away, which would leave the region a sliver. */
const WIDTHS = 3;
/** A longer profile is thinned evenly. */
const MOST_SITES = 300;

type Place = Pick<Profile, "chromosome" | "start" | "end">;

export interface ScoredProfile {
  score: number;
  profile: Profile;
}

export function comparePlaces(a: Place, b: Place): number {
  return compareChromosomes(a.chromosome, b.chromosome) || a.start - b.start;
}

/** The strongest first. The order does not depend on that in which they come. */
export function strongestProfiles(profiles: readonly ScoredProfile[]): ScoredProfile[] {
  return [...profiles].sort((a, b) => b.score - a.score || comparePlaces(a.profile, b.profile)).slice(0, KEPT);
}

function profileOf({ chromosome, start, end }: Place, { positions, values, reads }: Window): Profile {
  const [first, last] = [positions.indexOf(start), positions.indexOf(end)];
  const flank = Math.max(FLANK, last - first + 1);
  const reach = WIDTHS * (end - start);
  let [from, to] = [first, last];
  while (from > first - flank && start - positions[from - 1] <= reach) from--;
  while (to < last + flank && positions[to + 1] - end <= reach) to++;
  const length = Math.min(to - from + 1, MOST_SITES);
  const rows = Array.from({ length }, (_, k) => from + Math.round((k * (to - from)) / (length - 1)));
  const chosen = selectRows(values, rows);
  const depths = reads && selectRows(reads, rows);
  return {
    chromosome,
    start,
    end,
    positions: Float64Array.from(rows, (row) => positions[row]),
    levels: { ...chosen, data: chosen.data.map((value, cell) => value / (depths?.data[cell] ?? 1)) },
    ...(depths && { reads: depths }),
  };
}

/** `kept`, with the profile of a region of `window` if it may be among the strongest. */
export function offerProfile(
  kept: ScoredProfile[],
  region: Place & { score: number },
  window: Window,
): ScoredProfile[] {
  if (kept.length === KEPT && region.score < kept[KEPT - 1].score) return kept;
  return strongestProfiles([...kept, { score: region.score, profile: profileOf(region, window) }]);
}
