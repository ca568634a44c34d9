import type { Holdout as HeldOutCells } from "../trend/score.js";
import type { Layout } from "../trend/sites.js";
import type { Fit } from "./types.js";

/** A fit is scored on held-out cells, or for a permutation test by its number of separated sites. */
export type Holdout = HeldOutCells | "sites";

/** The distinct positions at which some pair is separated. */
export function countSeparated({ separated }: Fit, { siteOf }: Layout): number {
  const sites = new Set<number>();
  for (let k = 0; k < separated.data.length; k++) {
    if (separated.data[k]) sites.add(siteOf[Math.floor(k / separated.cols)]);
  }
  return sites.size;
}
