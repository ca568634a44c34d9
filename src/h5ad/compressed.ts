// The three arrays of a CSR or CSC matrix. A line is a row of the one and a column of the other.
import type { Dataset, Group } from "h5wasm";
import { READ_ENTRIES, wholeUnits } from "./blocks.js";
import { asNumbers, attribute, child, malformed, type Numbers, readNumbers } from "./element.js";
import type { Root } from "./hdf5.js";

export interface Compressed {
  rows: number;
  cols: number;
  /** Line k holds the entries [offsets[k], offsets[k + 1]). Within it, they may be in any order, and repeats add. */
  offsets: Numbers;
  /** Cuts the entries [from, to) into reads of a fair size, at the edges of chunks. */
  pieces(from: number, to: number): Iterable<[number, number]>;
  indices(piece: [number, number]): Numbers;
  values(piece: [number, number]): Numbers;
}

function readOffsets(root: Root, group: Group, lines: number, entries: number): Numbers {
  const array = asNumbers(root, child(root, group, "indptr"));
  if (array.shape[0] !== lines + 1)
    throw malformed(root, array, `has ${array.shape[0]} offsets, and needs ${lines + 1}`);
  const offsets = readNumbers(array);
  if (offsets[0] !== 0) throw malformed(root, array, `must begin at 0, but begins at ${offsets[0]}`);
  for (let k = 1; k <= lines; k++) {
    if (offsets[k] >= offsets[k - 1]) continue;
    throw malformed(root, array, `has offsets that decrease, from ${offsets[k - 1]} to ${offsets[k]} at position ${k}`);
  }
  if (offsets[lines] > entries)
    throw malformed(root, array, `ends at ${offsets[lines]}, but there are ${entries} entries`);
  return offsets;
}

/** The position of the first index that is not below `limit`, or −1. */
function firstStray(indices: Numbers, limit: number): number {
  for (let k = 0; k < indices.length; k++) if (indices[k] >>> 0 !== indices[k] || indices[k] >= limit) return k;
  return -1;
}

const chunkOf = (array: Dataset): number => array.metadata.chunks?.[0] ?? 1;

export function openCompressed(root: Root, group: Group, byRow: boolean): Compressed {
  const shape = attribute(group, "shape");
  if (!Array.isArray(shape) || shape.length !== 2 || !shape.every((size) => Number.isInteger(size) && size >= 0)) {
    throw malformed(root, group, "needs a shape of two whole numbers");
  }
  const [rows, cols]: number[] = shape;
  const [lines, across] = byRow ? [rows, cols] : [cols, rows];
  const [indices, data] = ["indices", "data"].map((key) => asNumbers(root, child(root, group, key)));
  const step = wholeUnits(READ_ENTRIES, Math.max(chunkOf(indices), chunkOf(data)));
  return {
    rows,
    cols,
    offsets: readOffsets(root, group, lines, Math.min(indices.shape[0], data.shape[0])),
    *pieces(from, to) {
      for (let edge = from - (from % step); edge < to; edge += step)
        yield [Math.max(edge, from), Math.min(edge + step, to)];
    },
    indices(piece) {
      const found = readNumbers(indices, piece);
      const stray = firstStray(found, across);
      if (stray < 0) return found;
      throw malformed(
        root,
        indices,
        `has ${found[stray]} at position ${piece[0] + stray}, which is outside 0 to ${across - 1}`,
      );
    },
    values: (piece) => readNumbers(data, piece),
  };
}
