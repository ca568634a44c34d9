// An h5ad file: cells by genes, with annotations of the cells.
import { gunzipSync, strFromU8, strToU8 } from "fflate";
import { type H5ad, openH5ad } from "../../h5ad/index.js";
import { InputError } from "../../index.js";
import type { Column, Loaded } from "../protocol.js";
import { fieldsOf, literal } from "./code.js";
import { givenValues, levelsOf, type Opened, sizeOf } from "./opened.js";

/**
 * The HDF5 library is larger than all the rest of the page, so it stays packed until it is needed. The build resolves
 * the import of h5wasm to the global that this sets. `importScripts` would need a Blob.
 */
function unpackHdf5(packed: string): void {
  if ("h5wasm" in globalThis) return;
  const script = strFromU8(gunzipSync(strToU8(atob(packed), true)));
  Object.assign(globalThis, { h5wasm: new Function(`${script}\nreturn h5wasm;`)() });
}

/** An annotation that cannot be read is one fewer to choose from, and no reason to refuse the file. */
function annotations(cells: H5ad): Column[] {
  const genes = new Set(cells.colNames);
  return cells.obsColumns.flatMap((name): Column[] => {
    try {
      const words = levelsOf(cells.labels(name), genes);
      const holds = words.levels.every((level) => Number.isFinite(Number(level))) ? "numbers" : "categories";
      return [{ name, holds, dated: false, naming: false, rising: false, ...words }];
    } catch (error) {
      if (error instanceof InputError) return [];
      throw error;
    }
  });
}

async function requireReadable(file: File): Promise<void> {
  try {
    await file.slice(0, 1).arrayBuffer();
  } catch {
    throw new InputError(
      `${file.name} is over 256 MiB, and this browser cannot read it in pieces from a page on disk. ` +
        "Open the page from a web server or in another browser, or use the command line.",
    );
  }
}

export async function openCells(file: Loaded | File, hdf5: string): Promise<Opened> {
  if (file instanceof File) await requireReadable(file);
  unpackHdf5(hdf5);
  const content = file instanceof File ? file : file.bytes;
  return {
    async parts() {
      const { varColumns, layers } = await openH5ad(content);
      return { geneColumn: varColumns, layer: layers };
    },
    async outline(format) {
      const cells = await openH5ad(content, format);
      return { account: `${sizeOf({ cell: cells.rows, gene: cells.cols })}.`, columns: annotations(cells) };
    },
    async read({ format, inputs }) {
      const given = givenValues(inputs);
      const options = Object.keys(format).length > 0 ? `, ${literal(format)}` : "";
      return {
        values: { source: await openH5ad(content, format), ...given },
        warnings: [],
        script: {
          reader: ["openH5ad", "sparsefit/h5ad"],
          opening: [`const source = await openH5ad(${literal(file.name)}${options});`],
          fields: ["source", ...fieldsOf(given)],
        },
      };
    },
  };
}
