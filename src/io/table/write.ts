import Papa from "papaparse";
import { isObject, type MatrixInput, readMatrix } from "../../core/convert.js";
import { mismatch } from "../../core/errors.js";
import { toRows } from "../../core/matrix.js";
import { choice } from "../../core/rules.js";
import { checkOptions, type Input, withDefault } from "../../core/schema.js";
import { FORMULA } from "./cells.js";

export type Value = string | number;

/** Words and numbers under named columns. */
export interface ResultTable {
  columns: string[];
  rows: Value[][];
}

const writeOptions = {
  /** What separates the cells. */
  delimiter: withDefault(choice(",", "\t", ";"), ","),
};

export type WriteOptions = Input<typeof writeOptions>;

type Lines = readonly (readonly unknown[])[];

function isResultTable(table: unknown): table is ResultTable {
  return isObject(table) && Array.isArray(table.columns) && Array.isArray(table.rows);
}

function isRecords(table: unknown): table is Record<string, unknown>[] {
  return (
    Array.isArray(table) && table.length > 0 && table.every((row) => isObject(row) && !(0 in row && "length" in row))
  );
}

/** The header, if there is one, and the rows. */
function linesOf(table: unknown): Lines {
  if (isResultTable(table)) {
    const ragged = table.rows.findIndex((row) => !Array.isArray(row) || row.length !== table.columns.length);
    if (ragged >= 0) throw mismatch(`Row ${ragged}`, `an array of length ${table.columns.length}`, table.rows[ragged]);
    return [table.columns, ...table.rows];
  }
  if (isRecords(table)) {
    const keys = [...new Set(table.flatMap(Object.keys))];
    return [keys, ...table.map((record) => keys.map((key) => record[key]))];
  }
  const matrix = readMatrix(table, "The table");
  const { rowNames, colNames } = matrix;
  const rows = toRows(matrix);
  if (!rowNames) return colNames ? [colNames, ...rows] : rows;
  const names = colNames ?? Array.from({ length: matrix.cols }, (_, j) => `V${j + 1}`);
  return [["", ...names], ...rows.map((row, i) => [rowNames[i], ...row])];
}

function toCell(value: unknown): unknown {
  if (value === null || value === undefined || Number.isNaN(value)) return "NA";
  if (typeof value === "object" || typeof value === "function") throw mismatch("A cell", "a number or text", value);
  return value;
}

function spell(lines: Lines, delimiter: string): string {
  // A spreadsheet may cut at another delimiter than ours, and a reader may take "#" or "!" for a comment.
  const quotes = (value: unknown): boolean => typeof value === "string" && /[,;\t|]|^[#!]/.test(value);
  const cells = lines.map((line) => line.map(toCell));
  return lines.length === 0
    ? ""
    : `${Papa.unparse(cells, { delimiter, quotes, newline: "\n", escapeFormulae: FORMULA })}\n`;
}

const PIECE_CELLS = 2 ** 16;

/** The text of tables one under another, below the header of the first. */
export function* tablePieces(tables: Iterable<ResultTable>, delimiter: string): Generator<string> {
  let headed = false;
  for (const { columns, rows } of tables) {
    if (!headed) yield spell([columns], delimiter);
    headed = true;
    const step = Math.ceil(PIECE_CELLS / columns.length);
    for (let at = 0; at < rows.length; at += step) yield spell(rows.slice(at, at + step), delimiter);
  }
}

/**
 * Writes a matrix, an array of records or the output of `resultTable` as CSV. Numbers keep every digit, a missing value
 * is NA, and text that a spreadsheet would run as a formula gets an apostrophe, which `readTable` takes off again.
 */
export function writeTable(table: ResultTable | MatrixInput, options: WriteOptions = {}): string {
  const { delimiter } = checkOptions(writeOptions, options, "writeTable");
  return spell(linesOf(table), delimiter);
}
