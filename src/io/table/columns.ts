// A sheet's cells, read into arrays.
import { describe, InputError } from "../../core/errors.js";
import { type Categorical, withNames } from "../../core/matrix.js";
import { SUMMARY, toName } from "./cells.js";
import { holdsDates, isAbsentDate, isAbsentWord } from "./contents.js";
import type { Place } from "./dates.js";
import { Levels } from "./levels.js";
import { type NumberReader, numberReader } from "./numbers.js";
import type { Column, Sheet } from "./sheet.js";

/** Two gigabytes of doubles, which is half of what WASM can address. */
const MAX_CELLS = 250e6;
/** Up to this many cells, room left over is given back at the cost of a copy. */
const SMALL = 1e6;

/** What to take from a sheet. */
export interface Order {
  matrices: readonly (readonly Column[])[];
  /** Those of their columns whose words are to be coded. */
  categories?: readonly Column[];
  texts: readonly Column[];
  rowNames: Column | undefined;
}

export interface Contents {
  matrices: Categorical[];
  texts: string[][];
  rows: number;
  rowNames: string[] | undefined;
  /** What was doubtful in the layout or in the cells. */
  warnings: string[];
}

/** A spreadsheet's last row may sum the others up. In a square table, a variable may have such a name. */
function refuseTotals({ columns }: Sheet, rowNames: readonly string[], line: number): void {
  const last = rowNames[rowNames.length - 1];
  if (!SUMMARY.test(last) || columns.some(({ name }) => name === last)) return;
  throw new InputError(
    `Line ${line} ("${last}") may sum up the rows above. Set the option skipLast to 1 if it does, or to 0 if it is data.`,
  );
}

/** Among rows that dates name, one that a word names is not an observation, unless an option has said that it is. */
function refuseUndated(sheet: Sheet, column: Column, names: readonly string[]): void {
  const { skipAfterHeader, skipLast } = sheet.settings;
  const isVouched = (row: number): boolean =>
    (row === 0 && skipAfterHeader === 0) || (row === names.length - 1 && skipLast === 0);
  const row = names.findIndex((name, i) => !/\d\d/.test(name) && !isAbsentDate(name, sheet) && !isVouched(i));
  if (row < 0) return;
  throw new InputError(
    `${sheet.place(lineOf(sheet, row), column)}: ${describe(names[row])} is not a date, as the other rows have. ` +
      'Put "# " before a row that is not data, or list the word in the option missing if only the date is unknown.',
  );
}

/** Codes the words of the columns that `levels` has, which it fills as it goes, and reads the others as numbers. */
function cellReader(sheet: Sheet, columns: readonly Column[], levels: Map<Column, Levels>): NumberReader {
  const toNumber = numberReader(
    sheet,
    columns.filter((column) => !levels.has(column)),
  );
  if (levels.size === 0) return toNumber;
  return (cell, column, line) => {
    const codes = levels.get(column);
    if (!codes) return toNumber(cell, column, line);
    return isAbsentWord(cell, sheet) ? Number.NaN : codes.codeOf(cell);
  };
}

/** Reads everything in one pass, straight into arrays of the final size. */
export function readColumns(sheet: Sheet, order: Order): Contents {
  const numeric = order.matrices.flat();
  const capacity = sheet.capacity();
  if (capacity * numeric.length > MAX_CELLS) {
    throw new InputError(
      `The table is ${capacity} × ${numeric.length}, over the limit of ${MAX_CELLS / 1e6} million numbers.`,
    );
  }
  const codes = new Map(order.categories?.map((column) => [column, new Levels()]));
  const toNumber = cellReader(sheet, numeric, codes);
  const buffers = order.matrices.map((columns) => new Float64Array(capacity * columns.length));
  const worded = order.rowNames ? [...order.texts, order.rowNames] : order.texts;
  const texts = worded.map((): string[] => []);
  let [rows, lastLine] = [0, 0];
  for (const { cells, line } of sheet.rows()) {
    for (const [k, columns] of order.matrices.entries()) {
      const data = buffers[k];
      let next = rows * columns.length;
      for (const column of columns) data[next++] = toNumber(cells[column.at], column, line);
    }
    for (const [k, { at }] of worded.entries()) texts[k].push(toName(cells[at]));
    rows++;
    lastLine = line;
  }

  const rowNames = order.rowNames && texts.pop();
  if (rowNames && sheet.settings.skipLast === undefined) refuseTotals(sheet, rowNames, lastLine);
  if (rowNames && order.rowNames && holdsDates(order.rowNames, sheet)) refuseUndated(sheet, order.rowNames, rowNames);
  const matrices = order.matrices.map((columns, k) => {
    const size = rows * columns.length;
    const data = size <= SMALL ? buffers[k].slice(0, size) : buffers[k].subarray(0, size);
    const colNames = sheet.hasHeader ? columns.map(({ name }) => name) : undefined;
    const matrix = withNames({ rows, cols: columns.length, data }, rowNames, colNames);
    const levels = columns.map((column) => codes.get(column)?.words);
    return levels.some(Boolean) ? { ...matrix, levels } : matrix;
  });
  const warnings = [...sheet.warnings, ...[...codes].flatMap(([{ name }, levels]) => levels.doubts(name))];
  return { matrices, texts, rows, rowNames, warnings };
}

/** The line of the file that holds a row of data. */
export function lineOf(sheet: Sheet, row: number): number {
  let index = 0;
  for (const { line } of sheet.rows()) if (index++ === row) return line;
  throw new RangeError(`The table has no row ${row}.`);
}

/** A column's cells as dates, or as whatever else `read` makes of them. */
export function datesOf<T>(
  sheet: Sheet,
  column: Column,
  cells: readonly string[],
  read: (cells: (string | null)[], order: Sheet["settings"]["dateOrder"], place: Place) => T,
): T {
  const present = cells.map((cell) => (isAbsentDate(cell, sheet) ? null : cell));
  return read(present, sheet.settings.dateOrder, (row) => sheet.place(lineOf(sheet, row), column));
}
