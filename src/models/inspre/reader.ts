// Reads the chosen genes' values in slices, with each cell's size, and notices whether they are counts.
import { InputError } from "../../core/errors.js";
import { type Matrix, selectColumns } from "../../core/matrix.js";
import type { Cells } from "./cells.js";

/** Some cells, from row `from` of the source on. A slice may have no rows, so that a long read can pause. */
export interface Slice {
  block: Matrix;
  from: number;
}

/** The entries that are read between pauses. */
const SLICE_ENTRIES = 2 ** 16;
/** The entries in the columns that are read together, from a source that is stored by column. */
const BAND_ENTRIES = 2 ** 22;

/** The sum of the values; NaN unless all are finite and none is negative. `seen.fraction` is set if one is not whole. */
function totalOf(values: Float64Array, seen: { fraction: boolean }): number {
  let [total, least, fraction] = [0, 0, false];
  for (let j = 0; j < values.length; j++) {
    const value = values[j];
    total += value;
    if (value < least) least = value;
    if (value > Math.floor(value)) fraction = true;
  }
  seen.fraction ||= fraction;
  return least < 0 || total === Infinity ? Number.NaN : total;
}

export class Reader {
  /** Each cell's size: 1 unless the values are counts. It is complete once the cell's slice has come. */
  readonly sizes: Float64Array;
  /** A value so far, in a cell that is used, was not whole. */
  fraction = false;
  /** The first that was negative or not finite. */
  improper: { value: number; gene: string } | undefined;
  private readonly totalled: boolean;

  constructor(
    private readonly cells: Cells,
    private readonly asCounts: boolean,
  ) {
    this.totalled = asCounts && !cells.sizes;
    this.sizes = new Float64Array(cells.source.rows).fill(asCounts ? 0 : 1);
    if (asCounts && cells.sizes) this.sizes.set(cells.sizes.map((size) => size || 0));
  }

  /** Every value so far was a non-negative integer. */
  get whole(): boolean {
    return !this.fraction && !this.improper;
  }

  *slices(): Generator<Slice, void, void> {
    const { source, columns } = this.cells;
    const all = [...source.colNames.keys()];
    if (!this.totalled) return yield* this.read(columns, false);
    if (source.layout !== "csc") {
      for (const { block, from } of this.read(all, true)) yield { block: selectColumns(block, columns), from };
      return;
    }
    const width = Math.ceil(BAND_ENTRIES / source.rows);
    const pause = { block: { rows: 0, cols: columns.length, data: new Float64Array() }, from: 0 };
    for (let j = 0; j < all.length; j += width) for (const _ of this.read(all.slice(j, j + width), true)) yield pause;
    yield* this.read(columns, false);
  }

  /** Refuses values that cannot be counts. */
  requireProper(): void {
    if (!this.improper) return;
    const { value, gene } = this.improper;
    const remedy =
      value < 0 ? 'Set the option normalize to "none".' : "Mend it, or give the option sizes and leave the gene out.";
    throw new InputError(
      `Counts must be finite and at least 0, but "${gene}" has ${Number.isNaN(value) ? "a blank" : value}. ${remedy}`,
    );
  }

  private *read(columns: readonly number[], addToSizes: boolean): Generator<Slice, void, void> {
    const cols = columns.length;
    const step = Math.ceil(SLICE_ENTRIES / cols);
    let from = 0;
    for (const { rows, data } of this.cells.source.blocks(columns)) {
      for (let top = 0; top === 0 || top < rows; top += step) {
        const height = Math.min(step, rows - top);
        const slice = { block: { rows: height, cols, data: data.subarray(top * cols, (top + height) * cols) }, from };
        if (this.asCounts || this.whole) this.inspect(slice, columns, addToSizes);
        yield slice;
        from += height;
      }
    }
  }

  private inspect({ block: { rows, cols, data }, from }: Slice, columns: readonly number[], addToSizes: boolean): void {
    for (let i = 0; i < rows; i++) {
      if (this.cells.targets[from + i] < 0) continue;
      const values = data.subarray(i * cols, (i + 1) * cols);
      const total = totalOf(values, this);
      if (addToSizes) this.sizes[from + i] += total;
      const j = Number.isNaN(total) ? values.findIndex((value) => !(value >= 0 && value < Infinity)) : -1;
      if (j >= 0) this.improper ??= { value: values[j], gene: this.cells.source.colNames[columns[j]] };
    }
  }
}
