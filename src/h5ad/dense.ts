// A dense matrix, read in tiles that follow its chunks so that each is decompressed once.
import type { Matrix } from "../core/matrix.js";
import { blockMaker, MAX_BLOCK_ENTRIES, READ_ENTRIES, type Stored, wholeUnits } from "./blocks.js";
import { asNumbers, type Element, type Numbers, readNumbers } from "./element.js";
import type { Root } from "./hdf5.js";

/** Some of the file's columns, [from, to), and the places in a block of those that were chosen. */
interface Span {
  from: number;
  to: number;
  places: number[];
}

function spansOf(columns: readonly number[], width: number, cols: number): Span[] {
  const spans = new Map<number, Span>();
  for (const [place, j] of columns.entries()) {
    const from = j - (j % width);
    const span = spans.get(from) ?? { from, to: Math.min(from + width, cols), places: [] };
    span.places.push(place);
    spans.set(from, span);
  }
  return [...spans.values()];
}

function copyTile(
  { rows, cols, data }: Matrix,
  tile: Numbers,
  { from, to, places }: Span,
  columns: readonly number[],
): void {
  for (let i = 0; i < rows; i++) {
    const offset = i * (to - from) - from;
    for (const place of places) data[i * cols + place] = tile[offset + columns[place]];
  }
}

export function openDense(root: Root, element: Element): Stored {
  const array = asNumbers(root, element, 2);
  const [rows, cols] = array.shape;
  const [chunkRows, chunkCols] = array.metadata.chunks ?? [1, cols];
  return {
    rows,
    cols,
    *blocks(columns) {
      const makeBlock = blockMaker(columns.length);
      const tallest = Math.ceil(MAX_BLOCK_ENTRIES / Math.max(columns.length, chunkCols));
      const height = Math.min(wholeUnits(READ_ENTRIES / cols, chunkRows), tallest);
      const spans = spansOf(columns, wholeUnits(READ_ENTRIES / height, chunkCols), cols);
      for (let top = 0; top < rows; top += height) {
        const block = makeBlock(Math.min(height, rows - top));
        for (const span of spans) {
          copyTile(block, readNumbers(array, [top, top + block.rows], [span.from, span.to]), span, columns);
          yield makeBlock(0);
        }
        yield block;
      }
    },
  };
}
