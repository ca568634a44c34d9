// Sites as the search takes them: tile by tile, so that a genome is never unpacked whole.
import type { Matrix } from "../../../core/matrix.js";

/** The positions that a tile spans. */
export const TILE = 2 ** 16;
/** The pilot, from which the noise is learnt, has about this many sites, and no more than `PILOT_CELLS` values. */
const PILOT_SITES = 2 ** 17;
const PILOT_CELLS = 2 ** 22;

/** The positions of a chromosome from `index` · TILE up to the next tile's. */
export interface Tile {
  chromosome: string;
  index: number;
  /** The sites that the first sample has there. */
  size: number;
}

/** Sites in ascending order. */
export interface Sites {
  positions: Float64Array;
  /** Sites × samples: the methylated reads, or continuous values. */
  values: Matrix;
  reads: Matrix | undefined;
}

export interface Genome {
  /** The tiles to search, in order. */
  tiles: readonly Tile[];
  /** The tiles from which the noise is learnt, in order. They are the same in every shard. */
  pilot: readonly Tile[];
  read(tile: Tile): Sites;
}

export function hasData({ values, reads }: Omit<Sites, "positions">, cell: number): boolean {
  return !Number.isNaN(values.data[cell]) && (!reads || reads.data[cell] > 0);
}

export function keyOf(chromosome: string, index: number): string {
  return `${index} ${chromosome}`;
}

/** Orders chr2 before chr10, and in the same way in every locale. */
export function compareChromosomes(a: string, b: string): number {
  if (a === b) return 0;
  const [left, right] = [a, b].map((name) => `${name.replace(/\d+/g, (digits) => digits.padStart(20, "0"))}\0${name}`);
  return left < right ? -1 : 1;
}

export function compareTiles(a: Tile, b: Tile): number {
  return compareChromosomes(a.chromosome, b.chromosome) || a.index - b.index;
}

/** Evenly spaced tiles. They depend on the first sample alone, so that a shard knows them before it reads the rest. */
export function choosePilot(tiles: readonly Tile[], samples: number): Tile[] {
  const covered = tiles.filter(({ size }) => size > 0);
  const sites = covered.reduce((sum, { size }) => sum + size, 0);
  const step = Math.ceil(sites / Math.min(PILOT_SITES, PILOT_CELLS / samples));
  return covered.filter((_, k) => k % step === 0);
}

/** The sites from `first` up to `end`, which share their memory with all of them. */
export function sliceSites({ positions, values, reads }: Sites, first: number, end: number): Sites {
  const slice = ({ cols, data }: Matrix): Matrix => ({
    rows: end - first,
    cols,
    data: data.subarray(first * cols, end * cols),
  });
  return { positions: positions.subarray(first, end), values: slice(values), reads: reads && slice(reads) };
}

/** A copy of one or more parts, one after another. */
export function joinSites(parts: readonly Sites[]): Sites {
  const rows = parts.reduce((sum, { positions }) => sum + positions.length, 0);
  const join = (cols: number, dataOf: (part: Sites) => Float64Array | undefined): Matrix => {
    const data = new Float64Array(rows * cols);
    let at = 0;
    for (const part of parts) {
      data.set(dataOf(part) ?? [], at);
      at += part.positions.length * cols;
    }
    return { rows, cols, data };
  };
  const [{ values, reads }] = parts;
  return {
    positions: join(1, (part) => part.positions).data,
    values: join(values.cols, (part) => part.values.data),
    reads: reads && join(values.cols, (part) => part.reads?.data),
  };
}
