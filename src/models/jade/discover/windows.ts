// Tiles → windows: runs of sites at which every group has data, with no wide gap.
import { type Genome, hasData, joinSites, type Sites, sliceSites, type Tile } from "./genome.js";

/** The shortest interval that is searched. */
export const FEWEST_SITES = 4;
/** A longer run is cut at its widest gap, which bounds the memory that a window takes. */
const MOST_SITES = 8192;

export interface Window extends Sites {
  chromosome: string;
}

export interface Cutting {
  /** Each group's samples. */
  members: readonly (readonly number[])[];
  maxGap: number;
}

/** What became of the sites that were read. */
export interface Census {
  sites: number;
  /** Those at which every group has data. */
  complete: number;
  /** Those of them that lie in a window. */
  searched: number;
}

export const emptyCensus = (): Census => ({ sites: 0, complete: 0, searched: 0 });

function isComplete(sites: Sites, site: number, { members }: Cutting): boolean {
  const row = site * sites.values.cols;
  for (const samples of members) {
    let present = false;
    for (let k = 0; k < samples.length && !present; k++) present = hasData(sites, row + samples[k]);
    if (!present) return false;
  }
  return true;
}

/** Moves the complete sites to the front. */
function keepComplete(sites: Sites, cutting: Cutting): Sites {
  const { positions, values, reads } = sites;
  const { cols } = values;
  let kept = 0;
  for (let site = 0; site < positions.length; site++) {
    if (!isComplete(sites, site, cutting)) continue;
    if (kept < site) {
      positions[kept] = positions[site];
      for (let k = 0; k < cols; k++) {
        values.data[kept * cols + k] = values.data[site * cols + k];
        if (reads) reads.data[kept * cols + k] = reads.data[site * cols + k];
      }
    }
    kept++;
  }
  return sliceSites(sites, 0, kept);
}

/** Where the window that begins at `first` ends, which is with the sites if nothing cuts it. */
function endOf(positions: Float64Array, first: number, maxGap: number): number {
  const gapBefore = (site: number): number => positions[site] - positions[site - 1];
  let widest = first + MOST_SITES / 2;
  for (let site = first + 1; site < positions.length; site++) {
    if (gapBefore(site) > maxGap) return site;
    if (site > widest && gapBefore(site) > gapBefore(widest)) widest = site;
    if (site === first + MOST_SITES) return widest;
  }
  return positions.length;
}

/** For each tile, the windows that it finishes. */
export function* cutWindows(
  genome: Genome,
  tiles: readonly Tile[],
  cutting: Cutting,
  census = emptyCensus(),
): Generator<Window[]> {
  let waiting: Sites[] = [];
  let size = 0;
  for (const [k, tile] of tiles.entries()) {
    const { chromosome } = tile;
    const all = genome.read(tile);
    const complete = keepComplete(all, cutting);
    census.sites += all.positions.length;
    census.complete += complete.positions.length;
    waiting.push(complete);
    size += complete.positions.length;

    const isLast = tiles[k + 1]?.chromosome !== chromosome;
    const windows: Window[] = [];
    if (isLast || size > MOST_SITES) {
      const sites = joinSites(waiting);
      let first = 0;
      while (first < size) {
        const end = endOf(sites.positions, first, cutting.maxGap);
        if (end === size && !isLast) break;
        if (end - first >= FEWEST_SITES) windows.push({ chromosome, ...sliceSites(sites, first, end) });
        first = end;
      }
      waiting = [sliceSites(sites, first, size)];
      size -= first;
    }
    for (const { positions } of windows) census.searched += positions.length;
    yield windows;
  }
}
