import { choice, either, flag, integer, list, text } from "../../core/rules.js";
import type { Checked, Input } from "../../core/schema.js";

/** How the text is spelt. Each of these is detected unless the file is ambiguous. */
export const spellingOptions = {
  /** The decimal mark. The other one may then separate thousands. */
  decimal: choice(".", ","),
  /** The order of day, month and year in dates such as 01/02/2024. "ymd" also makes dates of numbers such as 20240131. */
  dateOrder: choice("dmy", "mdy", "ymd"),
  /** The text encoding, such as "shift_jis". By default UTF-8, UTF-16 or Windows-1252 is detected. */
  encoding: text(),
  /** More words that mean a missing value, besides NA, NaN, N/A, null and an empty cell. */
  missing: list(text()),
  /** What a blank line means in a file of one column. */
  blankLines: choice("skip", "missing"),
};

/** Where the table lies in the text. */
export const layoutOptions = {
  /** The sheet of an Excel workbook, by its name or by its place from 1. By default, the first that has numbers. */
  sheet: either(text(), integer(1)),
  /** What separates cells: one character, "tab", or "space" for any run of blanks. By default it is detected. */
  delimiter: text(),
  /** The number of lines to ignore at the top. */
  skip: integer(0),
  /** The number of rows to ignore under the header, such as units. By default, rows of words there are found. */
  skipAfterHeader: integer(0),
  /** The number of rows to ignore at the bottom, such as totals or notes. */
  skipLast: integer(0),
  /** Whether the first row holds the columns' names. By default it is detected. */
  header: flag(),
  /** The column that holds the rows' names, if any. By default, the first column of distinct words. */
  rowNames: either(text(), flag()),
  /** The variables are in rows, as genes or taxa often are, and each column is an observation. */
  transpose: flag(),
};

export const selectionOptions = {
  /** The columns to use, in this order. "a:c" is a range, and a file with no header has V1, V2 and so on. */
  columns: list(text()),
  /** The columns to leave out. */
  exclude: list(text()),
};

export const readOptions = {
  ...selectionOptions,
  ...layoutOptions,
  ...spellingOptions,
  /** Columns to return as text, in `text`, and not as numbers; or true for every column of words. */
  text: either(list(text()), flag()),
  /** Columns to return as ISO strings, in `dates`; or true for every column of dates. */
  dates: either(list(text()), flag()),
  /** Keep columns of repeated words, or of TRUE and FALSE, in the matrix, as indices into their `levels`. */
  categories: flag(),
};

export type ReadOptions = Input<typeof readOptions>;
export type SheetSettings = Checked<typeof layoutOptions & typeof spellingOptions>;
export type Selection = Checked<typeof selectionOptions>;
