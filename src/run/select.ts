// From scores to a chosen setting.
import type { Grid } from "../core/grid.js";
import type { GridRow } from "./results.js";

/** A setting's row. `folded` is false for a criterion that is scored once, on all the data. */
export function gridRow<Setting>(setting: Setting, scores: number[], folded: boolean): GridRow<Setting> {
  const count = scores.length;
  const score = scores.reduce((sum, each) => sum + each, 0) / count;
  if (!folded || count < 2) return { ...setting, score, se: 0, foldScores: folded ? scores : [] };
  const squares = scores.reduce((sum, each) => sum + (each - score) ** 2, 0);
  const se = Number.isFinite(score) ? Math.sqrt(squares / (count - 1) / count) : Infinity;
  return { ...setting, score, se, foldScores: scores };
}

export interface Selection {
  best: number;
  oneSE: number;
  /** The chain that holds both. */
  chain: number[];
  /** The end of that chain on which `best` lies, if the search could have gone further. */
  edge: "largest" | "smallest" | undefined;
}

/** Which penalty wins among equal scores. */
export type Ties = "strongest" | "weakest";

export function select(
  rows: readonly GridRow<unknown>[],
  { chains, strengths, saturated }: Grid<unknown>,
  ties: Ties = "strongest",
): Selection {
  const direction = ties === "strongest" ? 1 : -1;
  let best = 0;
  for (const [index, { score }] of rows.entries()) {
    if ((rows[best].score - score || direction * (strengths[index] - strengths[best])) > 0) best = index;
  }
  const chain = chains.find((indices) => indices.includes(best)) ?? [best];
  let oneSE = best;
  for (const index of chain) {
    if (rows[index].score <= rows[best].score + rows[best].se && strengths[index] > strengths[oneSE]) oneSE = index;
  }
  const stronger = chain.some((index) => strengths[index] > strengths[best]);
  const weaker = chain.some((index) => strengths[index] < strengths[best]);
  const atLargest = weaker && !stronger && !saturated;
  const atSmallest = stronger && !weaker && strengths[best] > 0;
  const edge = atLargest ? "largest" : atSmallest ? "smallest" : undefined;
  return { best, oneSE, chain, edge };
}
