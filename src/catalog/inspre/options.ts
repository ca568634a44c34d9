import { h5adOptions } from "../../h5ad/options.js";
import { cellOptions } from "../../models/inspre/options.js";

export const extraOptions = {
  ...h5adOptions,
  /** The column that holds each cell's target or guide: of FILE, of an h5ad file's obs, or of the file `targets`. */
  targetColumn: cellOptions.targetColumn,
};
