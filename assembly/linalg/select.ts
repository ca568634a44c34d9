// Copies of chosen rows and entries, as new matrices.
import { Matrix, scratchMatrix } from "../memory/matrix";
import { Indices, newSpan } from "../memory/vector";
import { gather, transpose } from "./rearrange";
import { copy } from "./vector";

/** `count` indices, from position `from`. */
export function sliceOf(indices: Indices, from: i32, count: i32): Indices {
  const slice = newSpan<i32>(count, false);
  memory.copy(slice.data, indices.at(from), usize(count) << 2);
  return slice;
}

/** A[rows, ·]. */
export function selectRows(a: Matrix, rows: Indices): Matrix {
  const b = scratchMatrix(rows.length, a.cols);
  for (let i = 0; i < b.rows; i++) copy(b.row(i), a.row(rows[i]), a.cols);
  return b;
}

/** A[rows, cols]. */
export function selectEntries(a: Matrix, rows: Indices, cols: Indices): Matrix {
  const b = scratchMatrix(rows.length, cols.length);
  for (let i = 0; i < b.rows; i++) gather(b.row(i), a.row(rows[i]), cols, b.cols);
  return b;
}

export function transposed(a: Matrix): Matrix {
  const b = scratchMatrix(a.cols, a.rows);
  transpose(b, a);
  return b;
}
