// Every accepted form of a matrix or vector, copied into ours. Other libraries' types are recognised by shape.
import { describe, InputError, mismatch } from "./errors.js";
import { cellLabel, type Matrix, shapeOf, withNames } from "./matrix.js";

/** A number. `null` and NaN mean missing. */
export type Cell = number | bigint | null | undefined;

export interface MlMatrix {
  readonly rows: number;
  readonly columns: number;
  get(row: number, column: number): number;
}

export interface ArrowTable {
  readonly numRows: number;
  readonly schema: { readonly fields: readonly { readonly name: string }[] };
  getChildAt(index: number): { get(index: number): unknown } | null;
}

/** A Matrix, an array of rows, an array of records, an ml-matrix or an Arrow table. */
export type MatrixInput = Matrix | readonly ArrayLike<Cell>[] | readonly object[] | MlMatrix | ArrowTable;

export interface ArrowVector<T> extends Iterable<T | bigint | null> {
  readonly length: number;
  get(index: number): unknown;
}

/** Values in an array-like or an Arrow vector, or the one column of a Matrix, an ml-matrix or an Arrow table. */
export type Sequence<T> = ArrayLike<T> | ArrowVector<T> | Matrix | MlMatrix | ArrowTable;

/** Numbers in an array-like or an Arrow vector, or the one column of a Matrix, an ml-matrix or an Arrow table. */
export type VectorInput = Sequence<Cell>;

const FORMS = "a matrix (an array of rows or records, a Matrix, an ml-matrix or an Arrow table)";
const VECTOR_FORMS = "an array of numbers, an Arrow vector, or one column as a Matrix, an ml-matrix or an Arrow table";

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null;
}

export function isArrayLike(value: unknown): value is ArrayLike<unknown> {
  if (Array.isArray(value)) return true;
  if (!isObject(value) || !isCount(value.length)) return false;
  return ArrayBuffer.isView(value) || value.length === 0 || 0 in value;
}

function isCount(value: unknown): value is number {
  return Number.isSafeInteger(value) && (value as number) >= 0;
}

/** The number that a cell holds, or undefined if it holds something else. */
function toNumber(cell: unknown): number | undefined {
  if (typeof cell === "number") return cell;
  if (typeof cell === "bigint") return Number(cell);
  return cell === null || cell === undefined ? Number.NaN : undefined;
}

type Outline = Omit<Matrix, "data">;

function build(name: string, outline: Outline, cell: (i: number, j: number) => unknown): Matrix {
  const { rows, cols } = outline;
  if (rows * cols >= 2 ** 31) throw new InputError(`${name} is ${shapeOf(outline)}, which is too large to hold.`);
  const data = new Float64Array(rows * cols);
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < cols; j++) {
      const value = toNumber(cell(i, j));
      if (value === undefined) throw mismatch(`${name} at ${cellLabel(outline, i, j)}`, "a number", cell(i, j));
      data[i * cols + j] = value;
    }
  }
  return withNames({ rows, cols, data }, outline.rowNames, outline.colNames);
}

function fromRows(name: string, rows: readonly unknown[]): Matrix {
  const cols = (rows[0] as ArrayLike<unknown>).length;
  const checked = Array.from(rows, (row, i) => {
    if (isArrayLike(row) && row.length === cols) return row;
    throw mismatch(`${name} at row ${i}`, `an array of length ${cols}, as row 0 is`, row);
  });
  return build(name, { rows: rows.length, cols }, (i, j) => checked[i][j]);
}

/** The columns are all the keys that occur, in order of appearance. An absent key is a missing value. */
function fromRecords(name: string, rows: readonly unknown[]): Matrix {
  const keys = new Set<string>();
  const records = Array.from(rows, (row, i) => {
    if (!isObject(row) || isArrayLike(row)) throw mismatch(`${name} at row ${i}`, "a record, as row 0 is", row);
    for (const key of Object.keys(row)) keys.add(key);
    return row;
  });
  const colNames = [...keys];
  return build(name, { rows: rows.length, cols: keys.size, colNames }, (i, j) => records[i][colNames[j]]);
}

function checkNames(name: string, names: unknown, count: number): string[] | undefined {
  if (names === undefined) return undefined;
  if (Array.isArray(names) && names.length === count && names.every((each) => typeof each === "string")) return names;
  throw mismatch(name, `an array of ${count} strings`, names);
}

function fromMatrix(name: string, { rows, cols, data, ...names }: Record<string, unknown>): Matrix {
  if (!isCount(rows)) throw mismatch(`${name}.rows`, "a whole number", rows);
  if (!isCount(cols)) throw mismatch(`${name}.cols`, "a whole number", cols);
  if (!isArrayLike(data) || data.length !== rows * cols) {
    throw mismatch(`${name}.data`, `an array of length ${rows * cols} (${shapeOf({ rows, cols })})`, data);
  }
  const rowNames = checkNames(`${name}.rowNames`, names.rowNames, rows);
  const colNames = checkNames(`${name}.colNames`, names.colNames, cols);
  if (data instanceof Float64Array) return withNames({ rows, cols, data: data.slice() }, rowNames, colNames);
  return build(name, { rows, cols, rowNames, colNames }, (i, j) => data[i * cols + j]);
}

function fromArrow(name: string, table: ArrowTable): Matrix {
  const colNames = table.schema.fields.map((field) => field.name);
  const columns = colNames.map((_, j) => table.getChildAt(j));
  return build(name, { rows: table.numRows, cols: colNames.length, colNames }, (i, j) => columns[j]?.get(i));
}

function isArrow(input: object): input is ArrowTable {
  const { numRows, schema, getChildAt } = input as Partial<ArrowTable>;
  return isCount(numRows) && Array.isArray(schema?.fields) && typeof getChildAt === "function";
}

function isMlMatrix(input: object): input is MlMatrix {
  const { rows, columns, get } = input as Partial<MlMatrix>;
  return isCount(rows) && isCount(columns) && typeof get === "function";
}

/** A copy of the input as a Matrix. Errors call it `name`. */
export function readMatrix(input: unknown, name: string): Matrix {
  if (Array.isArray(input)) {
    if (input.length === 0) return { rows: 0, cols: 0, data: new Float64Array() };
    if (isArrayLike(input[0])) return fromRows(name, input);
    if (isObject(input[0])) return fromRecords(name, input);
    throw new InputError(`${name} must be ${FORMS}, but its first row is ${describe(input[0])}.`);
  }
  if (isObject(input)) {
    if (isMlMatrix(input)) return build(name, { rows: input.rows, cols: input.columns }, (i, j) => input.get(i, j));
    if (isArrow(input)) return fromArrow(name, input);
    if ("data" in input && "cols" in input) return fromMatrix(name, input);
  }
  throw mismatch(name, FORMS, input);
}

/** Copies an array of rows, an array of records, an ml-matrix or an Arrow table into a Matrix. */
export function toMatrix(input: MatrixInput): Matrix {
  return readMatrix(input, "the matrix");
}

/** The number of columns, if the input is a Matrix, an ml-matrix or an Arrow table. */
export function widthOf(input: unknown): number | undefined {
  if (!isObject(input)) return undefined;
  if (isMlMatrix(input)) return input.columns;
  if (isArrow(input)) return input.schema.fields.length;
  return "data" in input && isCount(input.cols) ? input.cols : undefined;
}

/** Arrow's usual integer has 64 bits, and arrives as a bigint. */
const narrow = (cell: unknown): unknown => (typeof cell === "bigint" ? Number(cell) : cell);

/** The values of any `Sequence`, which may be the caller's own array; or undefined if the input is none. */
export function cellsOf(input: unknown, name: string): ArrayLike<unknown> | undefined {
  if (isArrayLike(input)) return input;
  if (!isObject(input)) return undefined;
  const width = widthOf(input);
  if (width !== undefined && width !== 1) throw new InputError(`${name} needs one column, but has ${width}.`);
  if (isArrow(input)) {
    const column = input.getChildAt(0);
    return Array.from({ length: input.numRows }, (_, i) => narrow(column?.get(i)));
  }
  if (width === 1) return readMatrix(input, name).data;
  if (!isCount(input.length) || !(Symbol.iterator in input)) return undefined;
  return Array.from(input as Iterable<unknown>, narrow);
}

/** A copy of the input's numbers. Errors call it `name`. */
export function readVector(input: unknown, name: string): Float64Array {
  const cells = cellsOf(input, name);
  if (cells instanceof Float64Array) return cells.slice();
  if (!cells) throw mismatch(name, VECTOR_FORMS, input);
  const values = new Float64Array(cells.length);
  for (let i = 0; i < values.length; i++) {
    const value = toNumber(cells[i]);
    if (value === undefined) throw mismatch(`${name}[${i}]`, "a number", cells[i]);
    values[i] = value;
  }
  return values;
}
