import type { Categorical } from "../../core/matrix.js";
import { type Checked, checkOptions } from "../../core/schema.js";
import { type Content, toBytes } from "../bytes.js";
import { openText } from "../text.js";
import { datesOf, readColumns } from "./columns.js";
import { holdsCategories, holdsDates, holdsText, holdsWords } from "./contents.js";
import { type Dates, toDates } from "./dates.js";
import { type ReadOptions, readOptions } from "./options.js";
import { assignRoles, findColumns } from "./select.js";
import type { Column } from "./sheet.js";
import { openSource, type Source } from "./source.js";
import { readWorksheets, worksheetSource } from "./workbook.js";

/** A file's numbers, which any model accepts as a matrix. */
export interface Table extends Categorical {
  /** The columns that the option `text` asked for, by name. */
  text?: Record<string, string[]>;
  /** The columns that the option `dates` asked for, by name: ISO strings, and null where one is missing. */
  dates?: Record<string, Dates>;
  /** The lines under the header that were passed over, counting from 1, if any were. */
  skipped?: number[];
  /** What was doubtful in the file, if anything was. */
  warnings?: string[];
}

export function tableIn(source: Source, settings: Checked<typeof readOptions>): Table {
  const sheet = openSource(source, settings, settings.exclude);
  const named = (option: "text" | "dates"): Column[] => {
    const names = settings[option];
    return Array.isArray(names) ? findColumns(sheet, names, option) : [];
  };
  const { main, rowNames } = assignRoles(sheet, settings, [...named("text"), ...named("dates")]);
  const dated =
    settings.dates === true
      ? [...(rowNames ? [rowNames] : []), ...main].filter((column) => holdsDates(column, sheet))
      : named("dates");
  const undated = main.filter((column) => !dated.includes(column));
  const isCoded = settings.columns ? holdsWords : holdsCategories;
  const categories = settings.categories ? undated.filter((column) => isCoded(column, sheet)) : [];
  const found = undated.filter(
    (column) => settings.text === true && !categories.includes(column) && holdsText(column, sheet),
  );
  const worded = [...named("text"), ...found];
  const { matrices, texts, warnings } = readColumns(sheet, {
    matrices: [undated.filter((column) => !found.includes(column))],
    categories,
    texts: [...worded, ...dated],
    rowNames,
  });
  const dates = dated.map((column, k) => [column.name, datesOf(sheet, column, texts[worded.length + k], toDates)]);
  return {
    ...matrices[0],
    ...(settings.text && { text: Object.fromEntries(worded.map(({ name }, k) => [name, texts[k]])) }),
    ...(settings.dates && { dates: Object.fromEntries(dates) }),
    ...(sheet.skipped.length > 0 && { skipped: sheet.skipped }),
    ...(warnings.length > 0 && { warnings }),
  };
}

/**
 * Reads a table of numbers from a CSV, TSV or similar file, which may be gzipped. The encoding, delimiter, decimal
 * mark, header and row names are detected; where the file is ambiguous, an InputError names the option that settles it.
 */
export function readTable(content: Content, options: ReadOptions = {}): Table {
  const settings = checkOptions(readOptions, options, "readTable");
  return tableIn({ text: openText(content, settings.encoding) }, settings);
}

/** Reads a sheet of an Excel workbook (.xlsx) as `readTable` reads text. The result also names every sheet. */
export async function readWorkbook(
  content: Uint8Array | ArrayBuffer,
  options: ReadOptions = {},
): Promise<Table & { sheet: string; sheets: string[] }> {
  const settings = checkOptions(readOptions, options, "readWorkbook");
  const sheets = await readWorksheets(toBytes(content));
  const source = worksheetSource(sheets, settings);
  return { ...tableIn(source, settings), sheet: source.sheet, sheets: sheets.map(({ sheet }) => sheet) };
}
