// The groups of cells that share a target, a fold and a batch, as assembly/models/inspre/adjustment.ts takes them.
import type { Matrix } from "../../core/matrix.js";
import type { Cells } from "./cells.js";

/** A row of `table` for each group that has cells, and each cell's row; −1 for one that is skipped. */
export function groupCells(
  { targets, batches, batchCount }: Cells,
  { folds, count }: { folds: Int32Array; count: number },
): { table: Matrix; ofCells: Int32Array } {
  const keys = Array.from(targets, (target, row) =>
    target < 0 ? -1 : (target * count + folds[row]) * batchCount + batches[row],
  );
  const distinct = [...new Set(keys)].filter((key) => key >= 0).sort((a, b) => a - b);
  const rows = new Map(distinct.map((key, group) => [key, group]));
  const columns = (key: number): number[] => [
    Math.floor(key / batchCount / count),
    Math.floor(key / batchCount) % count,
    key % batchCount,
  ];
  return {
    table: { rows: distinct.length, cols: 3, data: Float64Array.from(distinct.flatMap(columns)) },
    ofCells: Int32Array.from(keys, (key) => rows.get(key) ?? -1),
  };
}
