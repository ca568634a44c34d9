// Rows of data, placed on sorted distinct positions.

export interface Layout {
  /** Each row's position. */
  positions: Float64Array;
  /** The distinct positions, ascending. */
  sites: Float64Array;
  /** Each row's index in `sites`. */
  siteOf: Int32Array;
}

/** The number of `sorted` values that are below `value`. */
export function countBelow(sorted: Float64Array, value: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function makeLayout(positions: Float64Array): Layout {
  const siteOf = new Int32Array(positions.length);
  let rising = 0;
  for (; rising < positions.length && !(positions[rising] <= positions[rising - 1]); rising++) siteOf[rising] = rising;
  if (rising === positions.length) return { positions, sites: positions, siteOf };
  const sites = positions
    .slice()
    .sort()
    .filter((value, i, sorted) => value !== sorted[i - 1]);
  return { positions, sites, siteOf: siteOf.map((_, row) => countBelow(sites, positions[row])) };
}

/** For each site, one of its rows. */
export function rowsOfSites({ sites, siteOf }: Layout): Int32Array {
  const rows = new Int32Array(sites.length);
  for (let row = siteOf.length - 1; row >= 0; row--) rows[siteOf[row]] = row;
  return rows;
}
