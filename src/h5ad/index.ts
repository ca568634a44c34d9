// `sparsefit/h5ad`: AnnData files, read a block at a time.
import { mismatch } from "../core/errors.js";
import { checkOptions } from "../core/schema.js";
import type { CellSource } from "../models/inspre/types.js";
import { bytesOf } from "./bytes.js";
import { columnsOf, readColumn, readIndex } from "./frame.js";
import { fileOpener } from "./hdf5.js";
import { type Layout, layersOf, openMatrix } from "./matrix.js";
import { type H5adOptions, h5adOptions } from "./options.js";

export type { H5adOptions };

/** An AnnData file. It is open only while it is being read, so there is nothing to close. */
export interface H5ad extends CellSource {
  /** The number of genes. */
  readonly cols: number;
  /** The columns of `obs`, any of which `labels` reads. */
  readonly obsColumns: readonly string[];
  /** The columns of `var`, any of which may be the `geneColumn`. */
  readonly varColumns: readonly string[];
  readonly layers: readonly string[];
  /** How the matrix is stored. */
  readonly layout: Layout;
  /** A column of `var` as text, with null where a gene has no value. */
  varLabels(column: string): (string | null)[];
}

/**
 * Opens an h5ad file for `inspre`: a path in Node, Deno or Bun, a `File` in a browser's worker, or its bytes anywhere.
 * It reads the genes' names and checks the matrix's layout, but none of its values.
 */
export async function openH5ad(
  file: string | URL | Blob | Uint8Array | ArrayBuffer,
  input: H5adOptions = {},
): Promise<H5ad> {
  const { layer, geneColumn } = checkOptions(h5adOptions, input, "openH5ad");
  const opener = await fileOpener(await bytesOf(file));
  return opener.once((root) => {
    const { rows, cols, layout } = openMatrix(root, layer);
    const index = readIndex(root, "var", cols);
    const chosen = geneColumn === undefined ? index : readColumn(root, "var", geneColumn, cols);
    return {
      rows,
      cols,
      colNames: chosen.map((name, j) => name ?? index[j] ?? String(j)),
      obsColumns: columnsOf(root, "obs"),
      varColumns: columnsOf(root, "var"),
      layers: layersOf(root),
      layout,
      varLabels: (column) => opener.once((reopened) => readColumn(reopened, "var", String(column), cols)),
      labels: (column) => opener.once((reopened) => readColumn(reopened, "obs", String(column), rows)),
      blocks(columns = [...index.keys()]) {
        const valid = (j: number): boolean => Number.isInteger(j) && j >= 0 && j < cols;
        if (!Array.isArray(columns) || !columns.every(valid) || new Set(columns).size < columns.length) {
          throw mismatch("columns", `an array of distinct column numbers below ${cols}`, columns);
        }
        return opener.stream((reopened) => openMatrix(reopened, layer, [rows, cols]).blocks(columns));
      },
    };
  });
}
