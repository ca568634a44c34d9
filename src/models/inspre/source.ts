// From checked options to a source of cells, and what is known of each cell.
import { InputError } from "../../core/errors.js";
import { type Matrix, selectColumns } from "../../core/matrix.js";
import { atMostOne, type Checked } from "../../core/schema.js";
import { requireCount } from "../../core/shapes.js";
import { cellOptions } from "./options.js";
import type { CellSource } from "./types.js";

export type CellSettings = Checked<typeof cellOptions>;
export type Source = Omit<CellSource, "labels">;
type Labels = readonly (string | null | undefined)[];

export interface Annotated {
  source: Source;
  labels: Labels;
  batches: Labels | undefined;
  sizes: Float64Array | undefined;
}

/** The entries in a block of cells that are already in memory. */
const BLOCK_ENTRIES = 2 ** 16;

function sourceOfMatrix({ rows, cols, data, colNames }: Matrix): Source {
  if (!colNames) throw new InputError("x needs the genes' names: give it as records, or as a Matrix with colNames.");
  return {
    rows,
    colNames,
    *blocks(columns = []) {
      const step = Math.ceil(BLOCK_ENTRIES / columns.length);
      for (let top = 0; top < rows; top += step) {
        const some = data.subarray(top * cols, (top + step) * cols);
        yield selectColumns({ rows: some.length / cols, cols, data: some }, columns);
      }
    },
  };
}

function readSizes(words: Labels, column: string): Float64Array {
  const bad = words.find((word) => word && Number.isNaN(Number(word)));
  if (bad) throw new InputError(`The option sizeColumn needs numbers, but "${column}" holds "${bad}".`);
  return cellOptions.sizes.check(
    words.map((word) => (word ? Number(word) : null)),
    column,
  );
}

export function annotatedSource(options: CellSettings): Annotated {
  atMostOne(options, "x", "source");
  const source = options.x ? sourceOfMatrix(options.x) : options.source;
  if (!source) throw new InputError("Give the cells as x, or as source.");

  /** The option `list`, or else the column of the source that the option `column` names. */
  const perCell = <List extends "targets" | "batches" | "sizes">(
    list: List,
    column: "targetColumn" | "batchColumn" | "sizeColumn",
    read: (words: Labels, name: string) => NonNullable<CellSettings[List]>,
  ): CellSettings[List] => {
    atMostOne(options, list, column);
    const name = options[column];
    if (name !== undefined && !options.source)
      throw new InputError(`x needs ${list}, with one for each cell. ${column} is for a source.`);
    const values = name !== undefined && options.source ? read(options.source.labels(name), name) : options[list];
    if (values) requireCount(list, values.length, source.rows, "cells");
    return values;
  };
  const labels = perCell("targets", "targetColumn", (words) => [...words]);
  if (!labels)
    throw new InputError(options.x ? "x needs targets, with one label for each cell." : "source needs targetColumn.");
  const batches = perCell("batches", "batchColumn", (words) => words.map((word) => word ?? null));
  return { source, labels, batches, sizes: perCell("sizes", "sizeColumn", readSizes) };
}

/** The column of a file's `var` that holds the most of `wanted`, as the genes' names, if its own hold none. */
export function otherNames(
  source: Source,
  wanted: ReadonlySet<unknown>,
): { column: string; names: string[] } | undefined {
  const matches = (names: readonly string[]): number => new Set(names.filter((name) => wanted.has(name))).size;
  if (matches(source.colNames) > 0) return undefined;
  const [best] = (source.varColumns ?? [])
    .flatMap((column) => {
      const names = source.varLabels?.(column).map((name, j) => name ?? source.colNames[j]) ?? [];
      return matches(names) > 0 ? [{ column, names }] : [];
    })
    .sort((a, b) => matches(b.names) - matches(a.names));
  return best;
}
