import { InputError } from "../../core/errors.js";
import { type Matrix, withNames } from "../../core/matrix.js";
import { checkOptions } from "../../core/schema.js";
import type { Content } from "../bytes.js";
import { openText } from "../text.js";
import { toName } from "./cells.js";
import { holdsText, numberReader } from "./numbers.js";
import { type ReadOptions, readOptions } from "./options.js";
import { assignRoles, findColumns } from "./select.js";
import { type Column, openSheet, type Sheet } from "./sheet.js";

/** Two gigabytes of doubles, which is half of what WASM can address. */
const MAX_CELLS = 250e6;
/** Up to this many cells, room left over is given back at the cost of a copy. */
const SMALL = 1e6;
const SUMMARY = /^(?:(?:grand )?totals?|sum|mean|average):?$/i;

/** A file's numbers, which any model accepts as a matrix. */
export interface Table extends Matrix {
  /** The columns that the option `text` asked for, by name. */
  text?: Record<string, string[]>;
}

/** What to take from a sheet. */
export interface Order {
  matrices: readonly (readonly Column[])[];
  texts: readonly Column[];
  rowNames: Column | undefined;
}

export interface Contents {
  matrices: Matrix[];
  texts: string[][];
  rows: number;
  rowNames: string[] | undefined;
}

/** A spreadsheet's last row may sum the others up. In a square table, a variable may have such a name. */
function refuseTotals({ columns }: Sheet, rowNames: readonly string[], line: number): void {
  const last = rowNames[rowNames.length - 1];
  if (!SUMMARY.test(last) || columns.some(({ name }) => name === last)) return;
  throw new InputError(
    `Line ${line} ("${last}") may sum up the rows above. Set the option skipLast to 1 if it does, or to 0 if it is data.`,
  );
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
  const toNumber = numberReader(sheet, numeric);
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
  const matrices = order.matrices.map((columns, k) => {
    const size = rows * columns.length;
    const data = size <= SMALL ? buffers[k].slice(0, size) : buffers[k].subarray(0, size);
    const colNames = sheet.hasHeader ? columns.map(({ name }) => name) : undefined;
    return withNames({ rows, cols: columns.length, data }, rowNames, colNames);
  });
  return { matrices, texts, rows, rowNames };
}

/**
 * Reads a table of numbers from a CSV, TSV or similar file, which may be gzipped. The encoding, delimiter, decimal
 * mark, header and row names are detected; where the file is ambiguous, an InputError names the option that settles it.
 */
export function readTable(content: Content, options: ReadOptions = {}): Table {
  const settings = checkOptions(readOptions, options, "readTable");
  const sheet = openSheet(openText(content, settings.encoding), settings);
  const named = findColumns(sheet, Array.isArray(settings.text) ? settings.text : [], "text");
  const { main, rowNames } = assignRoles(sheet, settings, named);
  const found = settings.text === true ? main.filter((column) => holdsText(column, sheet)) : [];
  const [numeric, worded] = [main.filter((column) => !found.includes(column)), [...named, ...found]];
  const { matrices, texts } = readColumns(sheet, { matrices: [numeric], texts: worded, rowNames });
  if (!settings.text) return matrices[0];
  return { ...matrices[0], text: Object.fromEntries(worded.map(({ name }, k) => [name, texts[k]])) };
}
