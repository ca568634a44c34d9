/** A dense matrix. Entry (i, j) is `data[i * cols + j]`, and NaN means missing. */
export interface Matrix {
  rows: number;
  cols: number;
  data: Float64Array;
  rowNames?: string[];
  colNames?: string[];
}

/** A matrix in which some columns hold words. Such a column's entries are indices into its `levels`. */
export interface Categorical extends Matrix {
  /** For each column, its distinct words in order of appearance; absent for a column of numbers. */
  levels?: (string[] | undefined)[];
}

type Names = readonly string[] | undefined;

/** `matrix` with whichever names are given. The data is shared, and the names are copied. */
export function withNames({ rows, cols, data }: Matrix, rowNames: Names, colNames: Names): Matrix {
  return {
    rows,
    cols,
    data,
    ...(rowNames && { rowNames: [...rowNames] }),
    ...(colNames && { colNames: [...colNames] }),
  };
}

/** A copy of the chosen rows, in the order given. */
export function selectRows(matrix: Matrix, chosen: readonly number[]): Matrix {
  const { cols, rowNames } = matrix;
  const data = new Float64Array(chosen.length * cols);
  for (const [k, i] of chosen.entries()) data.set(matrix.data.subarray(i * cols, (i + 1) * cols), k * cols);
  return withNames({ rows: chosen.length, cols, data }, rowNames && chosen.map((i) => rowNames[i]), matrix.colNames);
}

/** The same for columns, without the names. */
export function selectColumns({ rows, cols, data }: Matrix, chosen: readonly number[]): Matrix {
  const width = chosen.length;
  const copy = new Float64Array(rows * width);
  for (let i = 0; i < rows; i++) for (let j = 0; j < width; j++) copy[i * width + j] = data[i * cols + chosen[j]];
  return { rows, cols: width, data: copy };
}

/** A copy of column `j`. */
export function column({ rows, cols, data }: Matrix, j: number): Float64Array {
  const values = new Float64Array(rows);
  for (let i = 0; i < rows; i++) values[i] = data[i * cols + j];
  return values;
}

/** The rows of a matrix, as plain arrays. */
export function toRows({ rows, cols, data }: Matrix): number[][] {
  return Array.from({ length: rows }, (_, i) => Array.from(data.subarray(i * cols, (i + 1) * cols)));
}

/** A row or column as a message shows it: by name if it has one. */
export function label(names: Names, index: number): string {
  return names ? JSON.stringify(names[index]) : String(index);
}

const MOST_LABELS = 10;

/** Several rows or columns as a message shows them: the first few, and a count of the rest. */
export function labelList(names: Names, indices: readonly number[]): string {
  const shown = indices.slice(0, MOST_LABELS).map((index) => label(names, index));
  const more = indices.length > MOST_LABELS ? ` and ${indices.length - MOST_LABELS} more` : "";
  return `${shown.join(", ")}${more}`;
}

/** A cell as a message shows it. */
export function cellLabel(matrix: Pick<Matrix, "rowNames" | "colNames">, i: number, j: number): string {
  return `row ${label(matrix.rowNames, i)}, column ${label(matrix.colNames, j)}`;
}

/** A shape as a message shows it. */
export function shapeOf({ rows, cols }: Pick<Matrix, "rows" | "cols">): string {
  return `${rows} × ${cols}`;
}
