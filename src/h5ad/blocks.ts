// What the readers of the three layouts share.
import type { Matrix } from "../core/matrix.js";

/** The stored entries in one read, and the entries in one block where the layout allows so few. */
export const READ_ENTRIES = 2 ** 19;
/** The most entries in a block: 128 MiB. */
export const MAX_BLOCK_ENTRIES = 2 ** 24;

/** A matrix on disk, with a row for each cell. */
export interface Stored {
  rows: number;
  cols: number;
  blocks(columns: readonly number[]): Iterable<Matrix>;
}

/** Makes blocks of zeros that share one buffer, which grows to the largest. */
export function blockMaker(cols: number): (rows: number) => Matrix {
  let buffer = new Float64Array();
  return (rows) => {
    if (buffer.length < rows * cols) buffer = new Float64Array(rows * cols);
    else buffer.fill(0, 0, rows * cols);
    return { rows, cols, data: buffer.subarray(0, rows * cols) };
  };
}

/** For each column of the file, its place among those chosen, or −1. */
export function placesOf(columns: readonly number[], cols: number): Int32Array {
  const places = new Int32Array(cols).fill(-1);
  for (const [place, j] of columns.entries()) places[j] = place;
  return places;
}

/** The largest multiple of `unit` within `limit`, or `unit` itself. */
export function wholeUnits(limit: number, unit: number): number {
  return Math.max(1, Math.floor(limit / unit)) * unit;
}
