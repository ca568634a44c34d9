// A word for each row, from a file of its own.
import { InputError } from "../core/errors.js";
import { readColumns } from "../io/table/columns.js";
import type { SheetSettings } from "../io/table/options.js";
import { assignRoles, findColumns } from "../io/table/select.js";
import type { Sheet } from "../io/table/sheet.js";
import { openSource, type Source } from "../io/table/source.js";
import { shortList } from "./format.js";

export interface Labels {
  labels: (string | null)[];
  rowNames: string[] | undefined;
}

/** Fewer words than mean a missing number, because controls may well be labelled "none". */
const UNLABELLED = ["", "NA", "NaN", "nan", "N/A", "#N/A", "<NA>"];

export function withMissing(words: readonly string[], { settings }: Sheet): (string | null)[] {
  const missing = new Set([...UNLABELLED, ...(settings.missing ?? [])]);
  return words.map((word) => (missing.has(word) ? null : word));
}

function readLabelColumn(sheet: Sheet, name: string | undefined): Labels & { heading: string } {
  const named = name === undefined ? [] : findColumns(sheet, [name], "targetColumn");
  const { main, rowNames } = assignRoles(sheet, { columns: undefined, exclude: undefined }, named);
  const [column, ...others] = named.length > 0 ? named : main;
  if (others.length > 0) {
    throw new InputError(
      `It has ${shortList(main.map((each) => each.name))}. Choose one with the option targetColumn.`,
    );
  }
  const read = readColumns(sheet, { matrices: [], texts: [column], rowNames });
  return { labels: withMissing(read.texts[0], sheet), rowNames: read.rowNames, heading: column.name };
}

/** A header looks like any other word, so it is told by the number of `rows`, or by coming again below. */
export function readLabels(source: Source, settings: SheetSettings, column: string | undefined, rows: number): Labels {
  const sheet = openSource(source, settings);
  const { heading, ...found } = readLabelColumn(sheet, column);
  const isLabel = found.labels.length === rows - 1 || found.labels.includes(heading);
  if (!sheet.hasHeader || column !== undefined || !isLabel) return found;
  return readLabelColumn(openSource(source, { ...settings, header: false }), undefined);
}
