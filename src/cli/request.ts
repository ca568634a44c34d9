// What was asked for on the command line, and what reading it gives.
import type { Schema } from "../core/schema.js";
import type { Dates } from "../io/table/dates.js";
import type { Selection, SheetSettings } from "../io/table/options.js";
import type { Words } from "./flags.js";

/** Options by their names in the library. */
export type Values = Record<string, unknown>;

export interface Request {
  model: string;
  schema: Schema;
  words: Words;
  file: string | undefined;
  /** The files after the first, for a verb that takes several. */
  moreFiles?: readonly string[];
  /** The option that FILE is. */
  main: string;
  selection: Selection;
  settings: SheetSettings;
  /** The columns of FILE to use for an option that was not given, if FILE has them all. */
  usual?: Record<string, readonly string[] | undefined>;
  /** The option that takes FILE's one column of dates unless it is given, and for which 20240131 is a date. */
  datesFor?: string | undefined;
  /** The number of rows, where the data was opened by other means. */
  rows?: number;
  /** The column to take from a file of labels that has several. */
  labelColumn?: string | undefined;
}

export interface Inputs {
  values: Values;
  /**
   * The columns of FILE that hold dates and that no option took, by name, if one could have. They serve for warnings,
   * so where day and month could be swapped they are read in whichever way spaces them more evenly.
   */
  spareDates?: Record<string, Dates>;
  /** What was doubtful in the reading. */
  warnings?: string[];
  /** How FILE was read, in words. */
  account: string[];
  /** A message about a row of FILE, with the row's line in place of its index. */
  locate(message: string): string;
}
