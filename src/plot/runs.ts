// Where the groups of a JADE fit differ.
import type { Fit } from "../models/jade/types.js";

/** Neighbouring sites at which some pair is separated. It reaches halfway to the sites on either side. */
export interface Run {
  from: number;
  to: number;
  /** The number of distinct positions. */
  sites: number;
}

export function isSeparated({ separated: { cols, data } }: Fit, row: number): boolean {
  return data.subarray(row * cols, (row + 1) * cols).includes(1);
}

/** `rows` are the fit's rows from left to right. */
export function runsOf(fit: Fit, rows: readonly number[]): Run[] {
  const { positions } = fit;
  const sites = rows.filter((row, k) => k === 0 || positions[row] !== positions[rows[k - 1]]);
  const halfway = (k: number, side: number): number =>
    positions[sites[k]] / 2 + positions[sites[k + side] ?? sites[k]] / 2;
  const runs: Run[] = [];
  let open: Run | undefined;
  for (const [k, row] of sites.entries()) {
    if (!isSeparated(fit, row)) open = undefined;
    else if (open) Object.assign(open, { to: halfway(k, 1), sites: open.sites + 1 });
    else {
      open = { from: halfway(k, -1), to: halfway(k, 1), sites: 1 };
      runs.push(open);
    }
  }
  return runs;
}

export function sitesIn(runs: readonly Run[]): number {
  return runs.reduce((sum, { sites }) => sum + sites, 0);
}

/** The runs in pixels, each at least one wide. Those that then touch are joined. */
export function spansOf(runs: readonly Run[], pixel: (position: number) => number): [low: number, high: number][] {
  const spans = runs.map(({ from, to }) => [pixel(from), pixel(to)].sort((a, b) => a - b)).sort(([a], [b]) => a - b);
  const joined: [number, number][] = [];
  for (const [low, high] of spans) {
    const last = joined.at(-1);
    if (last && low <= last[1]) last[1] = Math.max(last[1], high);
    else joined.push([low, Math.max(high, low + 1)]);
  }
  return joined;
}
