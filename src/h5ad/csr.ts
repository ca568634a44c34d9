// A matrix compressed by row. Its entries are read once, from first to last.
import type { Matrix } from "../core/matrix.js";
import { blockMaker, placesOf, READ_ENTRIES } from "./blocks.js";
import type { Compressed } from "./compressed.js";
import type { Numbers } from "./element.js";

/** The entries [from, to), in memory. */
interface Piece {
  from: number;
  to: number;
  indices: Numbers;
  values: Numbers;
}

/** Adds the piece's entries [from, to) to a row. */
function addEntries(row: Float64Array, places: Int32Array, piece: Piece, from: number, to: number): void {
  const { indices, values } = piece;
  for (let k = from - piece.from, end = to - piece.from; k < end; k++) {
    const place = places[indices[k]];
    if (place >= 0) row[place] += values[k];
  }
}

export function* csrBlocks(matrix: Compressed, columns: readonly number[]): Generator<Matrix, void, void> {
  const { rows, offsets } = matrix;
  const width = columns.length;
  const places = placesOf(columns, matrix.cols);
  const makeBlock = blockMaker(width);
  const height = Math.ceil(READ_ENTRIES / Math.max(width, offsets[rows] / rows, 1));
  const pieces = matrix.pieces(0, offsets[rows])[Symbol.iterator]();
  let piece: Piece = { from: 0, to: 0, indices: [], values: [] };
  for (let top = 0; top < rows; top += height) {
    const block = makeBlock(Math.min(height, rows - top));
    for (let i = 0; i < block.rows; i++) {
      const row = block.data.subarray(i * width, (i + 1) * width);
      for (let from = offsets[top + i], end = offsets[top + i + 1]; from < end; from = Math.min(end, piece.to)) {
        if (from === piece.to) {
          const range: [number, number] = pieces.next().value;
          piece = { from, to: range[1], indices: matrix.indices(range), values: matrix.values(range) };
          yield makeBlock(0);
        }
        addEntries(row, places, piece, from, Math.min(end, piece.to));
      }
    }
    yield block;
  }
}
