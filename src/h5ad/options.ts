import { text } from "../core/rules.js";
import type { Input } from "../core/schema.js";

export const h5adOptions = {
  /** The layer to read, in place of X. */
  layer: text(),
  /** The column of var that names the genes, in place of its index. */
  geneColumn: text(),
};

export type H5adOptions = Input<typeof h5adOptions>;
