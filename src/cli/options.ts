// The options that only the command line has.

import { flag, text } from "../core/rules.js";
import { type Checked, withDefault } from "../core/schema.js";

export const outputOptions = {
  /** Print the saved form of the result, and not a summary. */
  json: withDefault(flag(), false),
  /** Save the result as JSON, to predict from, to start from or to load in code. */
  out: text(),
  /** Write the result's table as CSV, or with tabs if the name ends in .tsv. */
  table: text(),
  /** Draw the result as SVG. */
  plot: text(),
};

export const predictionOptions = {
  /** Write the predictions to a file, and not to standard output. */
  table: text(),
};

export type Outputs = Checked<typeof outputOptions>;
