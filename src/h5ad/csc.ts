// A matrix compressed by column. Only the chosen columns are read, into as tall a band of rows as
// memory allows. If that takes several bands, their indices are surveyed first for where each band's
// entries lie; when they are sorted, as is usual, every value is then read once.
import type { Matrix } from "../core/matrix.js";
import { blockMaker, MAX_BLOCK_ENTRIES } from "./blocks.js";
import type { Compressed } from "./compressed.js";
import type { Numbers } from "./element.js";

/** For each band, the entries [from, to) of a column outside which it has none. */
interface Extents {
  from: Float64Array;
  to: Float64Array;
}

function extend({ from, to }: Extents, indices: Numbers, first: number, height: number): void {
  for (let k = 0; k < indices.length; k++) {
    const band = Math.floor(indices[k] / height);
    if (to[band] === 0) from[band] = first + k;
    to[band] = first + k + 1;
  }
}

function survey(matrix: Compressed, j: number, height: number): Extents {
  const bands = Math.ceil(matrix.rows / height);
  const [first, end] = [matrix.offsets[j], matrix.offsets[j + 1]];
  if (bands === 1) return { from: Float64Array.of(first), to: Float64Array.of(end) };
  const extents = { from: new Float64Array(bands), to: new Float64Array(bands) };
  for (const piece of matrix.pieces(first, end)) extend(extents, matrix.indices(piece), piece[0], height);
  return extents;
}

/** Adds to one column of a block, whose first row is `top`, the entries that fall in it. */
function addEntries({ rows, cols, data }: Matrix, top: number, place: number, indices: Numbers, values: Numbers): void {
  for (let k = 0; k < indices.length; k++) {
    const i = indices[k] - top;
    if (i >= 0 && i < rows) data[i * cols + place] += values[k];
  }
}

export function* cscBlocks(matrix: Compressed, columns: readonly number[]): Generator<Matrix, void, void> {
  const makeBlock = blockMaker(columns.length);
  const height = Math.ceil(MAX_BLOCK_ENTRIES / Math.max(columns.length, 1));
  const extents: Extents[] = [];
  for (let top = 0, band = 0; top < matrix.rows; top += height, band++) {
    const block = makeBlock(Math.min(height, matrix.rows - top));
    for (const [place, j] of columns.entries()) {
      extents[place] ??= survey(matrix, j, height);
      for (const piece of matrix.pieces(extents[place].from[band], extents[place].to[band])) {
        addEntries(block, top, place, matrix.indices(piece), matrix.values(piece));
      }
      yield makeBlock(0);
    }
    yield block;
  }
}
