// A sheet with its variables in rows, such as genes or taxa, turned so that they are columns.
import { InputError } from "../../core/errors.js";
import { INTEGER, SUMMARY, toName } from "./cells.js";
import { holdsWords, setAside } from "./contents.js";
import type { Row } from "./lines.js";
import { findColumns, lookUp } from "./select.js";
import { type Column, type Sheet, sampleRows } from "./sheet.js";

/** No text holds it. */
const JOINT = "\0";
/** Cells are joined this many rows at a time, since a string for each would take several times the file's size. */
const BATCH = 256;
const IDENTIFIER = /(?:^|[^a-z])(?:id|gene|probe|otu|name)s?(?:$|[^a-z])|(?:gene|probe|entrez|otu)id/i;

/** The column that names the variables. */
function findNames(sheet: Sheet): Column | undefined {
  const { columns, settings, kindOf } = sheet;
  const [first] = columns;
  if (typeof settings.rowNames === "string") return findColumns(sheet, [settings.rowNames], "rowNames")[0];
  if (settings.rowNames !== undefined) return settings.rowNames ? first : undefined;
  const words = first.sample.filter((cell) => kindOf(cell) === "text");
  if (first.index || IDENTIFIER.test(first.name) || 2 * words.length > first.sample.length) return first;
  if (!first.sample.every((cell) => INTEGER.test(cell)) || new Set(first.sample).size < first.sample.length)
    return undefined;
  throw new InputError(
    `Column "${first.name}" may hold the names of the rows, or data. Say which with the option rowNames.`,
  );
}

/** `exclude` may name columns of the file, which are left out here, as well as its rows. */
export function transposed(sheet: Sheet, exclude: readonly string[] = []): Sheet {
  const names = findNames(sheet);
  const excluded = new Set(exclude.flatMap((word) => lookUp(sheet, word) ?? []));
  const others = sheet.columns.filter((column) => column !== names && !excluded.has(column));
  const isNote = (column: Column): boolean =>
    !column.sample.some((cell) => sheet.kindOf(cell) === "number") && holdsWords(column, sheet);
  const [notes, kept] = [others.filter(isNote), others.filter((column) => !isNote(column))];
  if (kept.length === 0) throw new InputError("The file has no columns of numbers.");

  const stored = kept.map(({ name }) => [name]);
  const variables: { name: string; line: number }[] = [];
  const batch: string[][] = [];
  const flush = (): void => {
    for (const [i, { at }] of kept.entries()) stored[i].push(batch.map((cells) => cells[at]).join(JOINT));
    batch.length = 0;
  };
  for (const { cells, line } of sheet.rows()) {
    if (batch.length === BATCH) flush();
    batch.push(cells);
    variables.push({ name: (names && toName(cells[names.at])) || `V${variables.length + 1}`, line });
  }
  flush();

  function* rows(): Generator<Row> {
    for (const [i, parts] of stored.entries()) {
      yield { line: i + 1, text: parts[0], cells: parts.join(JOINT).split(JOINT), hashed: false };
    }
  }
  const sample = sampleRows(rows());
  const columnAt = (at: number, name: string): Column => ({
    name,
    at,
    sample: sample.map(({ cells }) => cells[at]),
    index: at === 0,
  });
  const totals = [...kept.slice(-1), ...variables.slice(-1)]
    .filter(({ name }) => SUMMARY.test(name) && !exclude.includes(name))
    .map(
      ({ name }) => `"${name}" may sum up the others, but is read as data. List it in the option exclude if it does.`,
    );
  return {
    ...sheet,
    columns: [...(sheet.hasHeader ? [columnAt(0, "")] : []), ...variables.map(({ name }, j) => columnAt(j + 1, name))],
    hasHeader: names !== undefined,
    settings: { ...sheet.settings, rowNames: sheet.hasHeader, skipLast: 0 },
    absent: exclude.filter((word) => lookUp(sheet, word)),
    warnings: [...sheet.warnings, ...setAside(notes), ...totals],
    place: (line, { at }) => sheet.place(variables[at - 1].line, kept[line - 1]),
    capacity: () => kept.length,
    rows,
  };
}
